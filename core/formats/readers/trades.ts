/** Trades from a table with one on each row. */
import { attempt, InputError } from '../../basics/errors';
import { shiftDecimal, type Unit } from '../../basics/numbers';
import { quoted } from '../../basics/text';
import type { Indices } from '../../indices/indices';
import { PRODUCTS } from '../../trades/products';
import { parseTrade, type Trade } from '../../trades/schema';
import { unescapeCell } from '../table/formula-escape';
import { cellAt, findLayout, headingWord, isMissing, isSummary, isUnitsRow } from '../table/layout';
import { inferDateOrder, inferDecimalMark, inferRateUnit, isDate } from '../table/notation';
import { indicesFor, type ReadOptions } from '../table/read-options';
import type { RowLog, TableRow } from '../table/row-log';
import { cellsIn } from '../table/value-column';
import { indexNamed, normaliseName, readIndex, readIndexOfTenor } from '../text/names';
import { splitList, TRADE_FIELD_NAMES, TRADE_FIELDS, type Codec, type Notation } from '../text/trade-fields';
import { basisOfHeadings, inferStrikeBasis, withoutBasis } from './strike-basis';

type Column = keyof Trade | 'strike' | 'currency' | 'tenor' | 'indexTenor';

const COLUMN_ALIASES: Partial<Record<Column, string>> = {
  id: 'tradeid dealid ref reference traderef dealref tradeno dealno trade deal',
  counterparty: 'cpty cp client customer counterpartyname',
  note: 'notes comment comments remark remarks',
  product: 'type instrument producttype tradetype capfloor',
  side: 'buysell bs direction position',
  index: 'underlying floatingindex rateindex referencerate benchmark floatingrateindex floatingrateoption',
  indexTenor: 'indextenor designatedmaturity ratetenor',
  notional: 'amount nominal principal notionalamount size',
  start: 'startdate effective effectivedate from',
  end: 'enddate maturity maturitydate termination terminationdate expiry to',
  tenor: 'tenor term',
  capStrike: 'cap caprate',
  floorStrike: 'floor floorrate',
  fixedRate: 'fixed swaprate',
  strike: 'strike strikerate rate',
  margin: 'loanmargin creditmargin loanspread',
  gearing: 'multiplier indexmultiplier ratemultiplier',
  strikeOn: 'strikebasis',
  frequency: 'freq resetfrequency',
  dayCount: 'daycountfraction dcf basis',
  premium: 'upfront premiumamount',
  currency: 'currency ccy',
};

const COLUMNS = new Map<string, Column>([
  ...Object.entries(COLUMN_ALIASES).flatMap(([column, names]) =>
    names.split(' ').map((name): [string, Column] => [name, column as Column]),
  ),
  ...TRADE_FIELD_NAMES.map((field): [string, Column] => [normaliseName(field), field]),
]);

const isStrike = (column: Column | undefined): boolean => /strike$|^fixedRate$/i.test(column ?? '');

/** A strike's heading may also say what it is on: "All-in floor". The loan's own "All-in rate" is no strike. */
export function columnNamed(heading: string): Column | undefined {
  const word = headingWord(heading);
  const known = COLUMNS.get(word);
  if (known) return known;
  const bare = withoutBasis(word);
  return bare !== 'rate' && isStrike(COLUMNS.get(bare)) ? COLUMNS.get(bare) : undefined;
}

/** Whether the Damerau-Levenshtein distance from `a` to `b` is at most 1. */
function isOneEditApart(a: string, b: string): boolean {
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  const same = (i: number, j: number): boolean => a.slice(at + i) === b.slice(at + j);
  return same(1, 1) || same(1, 0) || same(0, 1) || (a[at] === b[at + 1] && a[at + 1] === b[at] && same(2, 2));
}

export const findTradeHeader = (rows: TableRow[]): number =>
  rows
    .slice(0, 200)
    .findIndex(
      ({ cells }) =>
        new Set(cells.map(columnNamed).filter(Boolean)).size >= 3 &&
        cells.some((cell) => columnNamed(cell) === 'notional'),
    );

/** Terms that would change what a trade pays, and that no trade here has. */
const PAYOFF_TERM =
  /spread|gearing|leverage|multipl|participation|knock|barrier|trigger|rebate|amorti[sz]|accret|step(up|down)|callable|cancell?able|extend[ai]ble|ratchet|arrears|digital|binary|quanto|deductible|payoutcap|max(imum)?pay|^(ko|ki|cas|factor)(level|rate)?$/;
const NOT_PAYOFF = /(vol|bidask|bidoffer)spread|amorti[sz]ed(cost|premium)|premiumamorti/;
const OTHER_MARGIN = /(initial|variation|sales|profit|dealer)margin|margin(call|account|agreement)/;
const changesPayoff = (heading: string): boolean =>
  PAYOFF_TERM.test(headingWord(heading)) && !NOT_PAYOFF.test(headingWord(heading));

/** Whether the cell leaves the payoff as it is: blank, no, a margin of nothing or a gearing of one. */
function isNeutral(heading: string, cell: string): boolean {
  if (isMissing(cell) || /^(no?|false|nil|bullet)$/i.test(cell)) return true;
  return /gearing|leverage|multipl|participation|factor/i.test(heading)
    ? /^(1([.,]0+)?x?|100([.,]0+)? ?%)$/i.test(cell) || (heading.includes('%') && cell === '100')
    : /^[+-]?0*[.,]?0+ ?(%|bps?)?$/i.test(cell);
}

/** A loan's schedule is part of a trade, and is often offered as a file of its own. */
export function rejectLoanSchedule(rows: TableRow[]): void {
  const layout =
    findTradeHeader(rows) < 0 || !rows.some(({ cells }) => cells.some((cell) => columnNamed(cell) === 'product'))
      ? findLayout(rows, isDate)
      : undefined;
  if (!layout) return;
  const headings = layout.header?.cells ?? [];
  if (
    headings.some(
      (cell) =>
        /^(product|index|capStrike|floorStrike|strike)$/.test(columnNamed(cell) ?? '') ||
        /rate|fixing|sofr|sonia|ibor|discount|\bdf\b|forward|zero|%/i.test(cell),
    )
  )
    return;
  const isAmount = (cell: string): boolean =>
    /^\D{0,4}\d{6,}/.test(cell.replace(/[,.' ](?=\d{3}(\D|$))/g, '')) && !/^\D*0/.test(cell) && !isDate(cell);
  if (
    headings.some((cell) => /balance|outstanding|notional|principal|nominal|saldo/i.test(cell)) ||
    (layout.body[0].cells.length === 2 && layout.body[0].cells.some(isAmount))
  )
    throw new InputError(
      "it holds a loan's dates and balances, with no product, index or strike; set those on the ticket, and paste these columns into its caplet table",
    );
}

const isBook = (heading: string): boolean => headingWord(heading) === 'book';

/** A column that is none of ours is left out with a note, unless it looks like a term: that must not price silently. */
function columnsOf(header: TableRow, rowLog: RowLog): (Column | undefined)[] {
  const columns = header.cells.map(columnNamed);
  const twice = columns.findIndex((column, n) => column && columns.indexOf(column) !== n);
  if (twice >= 0)
    throw new InputError(
      `two columns give ${columns[twice]}: ${quoted(header.cells[columns.indexOf(columns[twice])])} and ${quoted(header.cells[twice])}`,
    );
  const unknown = header.cells.filter((cell, n) => cell && !columns[n] && !changesPayoff(cell) && !isBook(cell));
  header.cells.forEach((cell, n) => {
    const other = changesPayoff(cell)
      ? 'a term that cannot be priced; a row that uses it is refused'
      : 'no term of a trade, and left out';
    if (isBook(cell)) rowLog.recordColumn(cell, 'the book, unless another is named');
    else if (cell)
      rowLog.recordColumn(cell, columns[n]?.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`) ?? other);
  });
  for (const heading of unknown) {
    const word = headingWord(heading);
    const meant = [...COLUMNS].find(
      ([name]) => name.length > 4 && isOneEditApart(word, name) && word !== 'trader',
    )?.[1];
    const mayBeMargin = word.includes('margin') && !OTHER_MARGIN.test(word);
    if (meant || mayBeMargin || /strike|notional|allin.*(cap|floor)|(cap|floor).*allin/.test(word))
      throw new InputError(
        `unknown column ${quoted(heading)}${meant ? `: if it is ${meant}, spell it so` : ''}; otherwise remove it`,
      );
  }
  if (unknown.length > 0)
    rowLog.notes.push(`These columns are not terms of a trade, and were left out: ${unknown.map(quoted).join(', ')}.`);
  for (const needed of ['product', 'index'] as const)
    if (!columns.includes(needed)) throw new InputError(`it has no ${needed} column`);
  return columns;
}

const INDEX_TENOR: Codec<string> = {
  ...TRADE_FIELDS.frequency,
  read: (text, notation) => (/^(o\/?n|overnight)$/i.test(text) ? '1D' : TRADE_FIELDS.frequency.read(text, notation)),
};

/** A name with no tenor, such as ISDA's USD-SOFR CME Term, has the row's index tenor or else its frequency. */
function indexOfRow({ index, indexTenor, frequency }: Partial<Record<Column, unknown>>, indices: Indices): unknown {
  if (typeof index !== 'string') return index;
  if (typeof indexTenor === 'string') return readIndexOfTenor(index, indexTenor, indices);
  const withFrequency = (): string | undefined =>
    typeof frequency === 'string' ? indexNamed(`${index} ${frequency}`, indices) : undefined;
  const found = indexNamed(index, indices) ?? withFrequency();
  if (!found && indexNamed(`${index} 3M`, indices) && frequency === undefined)
    throw new InputError(
      `${quoted(index)} needs a tenor: add it to the name, or add an index tenor or frequency column`,
    );
  return found ?? readIndex(index, indices);
}

function codecOf(column: Column): Codec<unknown> {
  if (column === 'strike') return TRADE_FIELDS.capStrike;
  if (column === 'tenor') return TRADE_FIELDS.end;
  if (column === 'indexTenor') return INDEX_TENOR;
  // The index is read with the rest of its row, which may hold its tenor.
  if (column === 'index') return { ...TRADE_FIELDS.note, holds: 'word' };
  return TRADE_FIELDS[column === 'currency' ? 'note' : column];
}

export const columnsHolding = (columns: (Column | undefined)[], kind: Codec<unknown>['holds']): number[] =>
  columns.flatMap((column, n) => (column && codecOf(column).holds === kind ? [n] : []));

/** The power of ten in a heading such as "Notional (m)". */
export function headingScale(heading: string): number {
  if (/[([][^)\]]*?(?<![a-z])(m|mm|mn|mio|millions?)[)\]]/i.test(heading)) return 6;
  return /[([][^)\]]*?(?<![a-z])(k|000s?|thousands?)[)\]]/i.test(heading) ? 3 : 0;
}

/** Moves the catch-all columns to the terms that they stand for in this product. */
function tradeFromTerms(
  { strike, currency, tenor, ...terms }: Partial<Record<Column, unknown>>,
  options: ReadOptions,
): Trade {
  const indices = indicesFor(options);
  delete terms.indexTenor;
  const missing =
    PRODUCTS[terms.product as Trade['product']]?.strikes.filter((name) => terms[name] === undefined) ?? [];
  const field = missing.find((name) => name !== options.solvingFor) ?? missing.at(0);
  if (strike !== undefined && terms.product && !field)
    throw new InputError('strike: its strikes are already given in their own columns');
  if (strike !== undefined && field) terms[field] = strike;
  if (tenor !== undefined) terms.end ??= tenor;
  const trade = parseTrade(terms, indices, options.solvingFor);
  if (typeof currency === 'string' && currency.toUpperCase() !== indices.currencyOf(trade.index))
    throw new InputError(`currency: ${quoted(currency)} is not that of ${trade.index}`);
  return trade;
}

export type TradeCheck = (trade: Trade) => void;

export function readTrades(rows: TableRow[], options: ReadOptions, rowLog: RowLog, accept: TradeCheck): Trade[] {
  const at = findTradeHeader(rows);
  if (at < 0) throw new InputError('it has no header row with product, index, notional, end and a strike');
  const header = rows[at];
  const body = rows.slice(at + 1);
  rows.slice(0, at + 1).forEach((row, n) => rowLog.skip(row, n < at ? 'a title' : 'the header'));
  const columns = columnsOf(header, rowLog);
  const holding = (kind: Codec<unknown>['holds']): number[] => columnsHolding(columns, kind);
  const items = (positions: number[]): string[] => [...new Set(cellsIn(body, positions))].flatMap(splitList);
  const file = {
    dateOrder: inferDateOrder(items(holding('date')), header.cells.join(' '), options),
    decimal: inferDecimalMark(items(holding('amount')), items(holding('rate')), options),
    inFile: true,
  };
  const unitOf = (n: number): Unit => {
    // Strike columns share a unit unless their headings differ, so a column of zero floors takes its neighbour's.
    const isMargin = columns[n] === 'margin';
    const strikes = holding('rate').filter((place) => columns[place] !== 'margin');
    const positions = isMargin || /[%(]/.test(header.cells[n]) ? [n] : strikes;
    return inferRateUnit(
      {
        cells: items(positions),
        texts: [header.cells[n]],
        given: options.unit,
        option: 'unit',
        maxDecimal: 0.15,
        what: isMargin ? 'Margins' : 'Strikes',
      },
      rowLog.notes,
    );
  };
  const notations = columns.map((column, n): Notation => {
    if (column === 'gearing' && header.cells[n].includes('%')) return { ...file, unit: 'percent' };
    return holding('rate').includes(n) ? { ...file, unit: unitOf(n) } : file;
  });
  const scales = header.cells.map(headingScale);

  function cellValue(row: TableRow, column: Column, n: number): unknown {
    const codec = codecOf(column);
    const cell = cellAt(row, n);
    if (codec.holds === 'text') return unescapeCell(row.raw[n] ?? '');
    if (isMissing(cell) && cell.toLowerCase() !== 'none') return undefined;
    const value = attempt(() => codec.read(cell.replace(/^'/, ''), { ...notations[n], indices: options.indices }));
    if (value instanceof InputError) throw new InputError(`${header.cells[n]}: ${value.message}`);
    const scale = codec.holds === 'amount' && !/[a-z]$/i.test(cell) ? scales[n] : 0;
    if (scale === 0) return value;
    return Array.isArray(value)
      ? value.map((item) => shiftDecimal(Number(item), scale))
      : shiftDecimal(Number(value), scale);
  }

  const trades: Trade[] = [];
  const heading = header.cells.join();
  const essentials = [columns.indexOf('product'), columns.indexOf('index')];
  const bookAt = header.cells.findIndex(isBook);
  const unpriced = header.cells.flatMap((cell, n) => (!columns[n] && changesPayoff(cell) ? [n] : []));
  const idAt = columns.indexOf('id');
  for (const row of body) {
    const id = unescapeCell(row.raw[idAt] ?? '');
    if (id !== undefined) rowLog.ids.set(row.line, id);
    rowLog.processRow(row, () => {
      if (row.cells[0] === header.cells[0] && row.cells.join() === heading) return 'the header again';
      const filled = row.cells.filter(Boolean).length;
      if (filled === 1 || isUnitsRow(row) || (isSummary(row) && essentials.some((n) => !cellAt(row, n))))
        return 'text, not a trade';
      if (row.cells.length > header.raw.length)
        throw new InputError('it has more cells than the header; text that holds the separator must be in quotes');
      const term = unpriced.find((n) => !isNeutral(header.cells[n], cellAt(row, n)));
      if (term !== undefined)
        throw new InputError(
          `${quoted(header.cells[term])} is ${quoted(cellAt(row, term))}, which would change the payoff and cannot be priced; if it is no term of the trade, remove the column`,
        );
      const terms: Partial<Record<Column, unknown>> = {};
      columns.forEach((column, n) => {
        const value = column && row.raw[n] ? cellValue(row, column, n) : undefined;
        if (column && value !== undefined) terms[column] = value;
      });
      const index = attempt(() => indexOfRow(terms, indicesFor(options)));
      if (index instanceof InputError) throw new InputError(`${header.cells[essentials[1]]}: ${index.message}`);
      terms.index = index;
      const headings = header.cells.filter((_, n) => isStrike(columns[n]) && terms[columns[n] ?? 'id'] !== undefined);
      const trade = inferStrikeBasis(tradeFromTerms(terms, options), {
        heading: basisOfHeadings(headings),
        hasColumn: columns.includes('strikeOn'),
        hasMargins: columns.includes('margin'),
        answer: options.strikeOn,
      });
      accept(trade);
      trades.push(trade);
      const book = unescapeCell(row.raw[bookAt] ?? '');
      if (book?.trim()) rowLog.books.set(trade, book.trim());
      return undefined;
    });
  }
  return trades;
}
