/** Trades as JSON, CSV or xlsx. Each reads back to the very same trades, or is refused if one of them was unreadable. */
import Papa from 'papaparse';
import { InputError, quoted, writeNumber } from '../../../core/api/basics';
import { isIsoDate } from '../../../core/api/dates';
import {
  escapeForCsv,
  escapeForXlsx,
  NEUTRAL_LOCALE,
  TRADE_FIELD_NAMES,
  TRADE_FIELDS,
  writeField,
} from '../../../core/api/text';
import { unreadableOf, type Trade } from '../../../core/api/trades';
import { tryParseJson } from '../../../db/stored-json';
import { amountCell, dateCell, headCell, rateCell, textCell, workbookOf, type SheetCell } from './workbook';

export const EXPORT_FORMATS = ['json', 'csv', 'xlsx'] as const;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];

const ALWAYS: (keyof Trade)[] = ['id', 'product', 'index', 'notional', 'end'];
const BATCH_SIZE = 500;

/** A fourth decimal keeps 1.234 from looking like a thousand and more. */
const formatField = (trade: Trade, field: keyof Trade): string => {
  const value = trade[field];
  if (TRADE_FIELDS[field].holds !== 'amount') return writeField(trade, field, NEUTRAL_LOCALE);
  return (typeof value === 'number' ? writeNumber(value, '.') : writeField(trade, field, NEUTRAL_LOCALE)).replace(
    /\.\d{3}(?!\d)/g,
    '$&0',
  );
};

function checkForCsv(trade: Trade): void {
  for (const [field, value] of Object.entries(trade))
    if (typeof value === 'string' && /[\0\p{Cs}]/u.test(value))
      throw new InputError(
        `trade ${quoted(trade.id ?? '')}: its ${field} holds a character that CSV cannot carry; export as JSON or xlsx`,
      );
}

function csvCell(trade: Trade, field: keyof Trade): string {
  const value = trade[field];
  if (value === undefined) return '';
  return typeof value === 'number' ? formatField(trade, field) : escapeForCsv(formatField(trade, field));
}

function xlsxCell(trade: Trade, field: keyof Trade): SheetCell {
  const value = trade[field];
  const { holds } = TRADE_FIELDS[field];
  if (value === undefined) return null;
  if (typeof value === 'number' && holds === 'rate') return rateCell(value);
  if (typeof value === 'number') return holds === 'amount' ? amountCell(value) : { type: Number, value };
  if (holds === 'date' && typeof value === 'string' && isIsoDate(value)) return dateCell(value);
  return textCell(escapeForXlsx(formatField(trade, field)));
}

/** A row that names an unreadable deal and holds none of its terms. No import or command accepts its product. */
function placeholderFor(trade: Trade): Trade {
  const error = unreadableOf(trade)?.error;
  if (!error) return trade;
  const { id, counterparty, index } = trade;
  return { id, counterparty, product: error.code, index, note: error.message } as unknown as Trade;
}

/** Unreadable terms go out as they are stored, for the release that wrote them to read. */
function jsonOf(trade: Trade): string {
  const text = unreadableOf(trade)?.text;
  return text?.startsWith('{') && tryParseJson(text) ? text : JSON.stringify(placeholderFor(trade));
}

/** Each deal's book, by the deal's id. */
type BookNames = ReadonlyMap<string, string>;

const bookOf = ({ id = '' }: Trade, books?: BookNames): string[] => (books ? [books.get(id) ?? ''] : []);

function* batches(trades: Trade[]): Generator<Trade[]> {
  for (let from = 0; from < trades.length; from += BATCH_SIZE) yield trades.slice(from, from + BATCH_SIZE);
}

function* jsonChunks(trades: Trade[]): Generator<string> {
  let separator = '';
  yield '[';
  for (const batch of batches(trades)) {
    yield separator + batch.map((trade) => `\n${jsonOf(trade)}`).join(',');
    separator = ',';
  }
  yield '\n]\n';
}

// The byte-order mark makes Excel read it as UTF-8; the quotes keep a list whole where the separator is a semicolon.
function* csvChunks(trades: Trade[], fields: (keyof Trade)[], books?: BookNames): Generator<string> {
  yield `\ufeff${[...fields, ...(books ? ['book'] : [])].join(',')}\r\n`;
  for (const batch of batches(trades)) {
    const rows = batch.map((trade) => [
      ...fields.map((field) => csvCell(trade, field)),
      ...bookOf(trade, books).map(escapeForCsv),
    ]);
    yield `${Papa.unparse(rows, { quotes: (cell: string) => /[;|\t]/.test(cell) })}\r\n`;
  }
}

/** The file in pieces, made as they are asked for. Any refusal comes before the first. `books` adds a last column to a table. */
export async function exportChunks(
  held: Trade[],
  format: ExportFormat,
  books?: BookNames,
): Promise<Iterable<Uint8Array | string>> {
  if (format === 'json') return jsonChunks(held);
  const trades = held.map(placeholderFor);
  const isUsed = (field: keyof Trade): boolean => trades.some((trade) => trade[field] !== undefined);
  // Even a blank strikeOn column tells a reader that a floor beside a margin is on the index.
  const isPaired = (field: keyof Trade): boolean =>
    (field === 'margin' || field === 'strikeOn') && (isUsed('margin') || isUsed('strikeOn'));
  const fields = TRADE_FIELD_NAMES.filter((field) => ALWAYS.includes(field) || isUsed(field) || isPaired(field));
  if (format === 'xlsx') {
    const rows = trades.map((trade) => [
      ...fields.map((field) => xlsxCell(trade, field)),
      ...bookOf(trade, books).map((name) => textCell(escapeForXlsx(name))),
    ]);
    return [await workbookOf('Trades', [[...fields, ...(books ? ['book'] : [])].map(headCell), ...rows])];
  }
  trades.forEach(checkForCsv);
  return csvChunks(trades, fields, books);
}

/** What a file of these trades lacks, for each that cannot be read. */
export function exportWarnings(trades: Trade[], format: ExportFormat): string[] {
  const consequence =
    format === 'json' ? 'The file holds it unchecked.' : 'Its row holds no terms; an export as JSON keeps them.';
  return trades
    .flatMap((trade) => unreadableOf(trade)?.error.message ?? [])
    .map((message) => `${message}. ${consequence}`);
}

export async function exportTrades(trades: Trade[], format: ExportFormat, books?: BookNames): Promise<Buffer> {
  return Buffer.concat(Array.from(await exportChunks(trades, format, books), (piece) => Buffer.from(piece)));
}
