/** The one reader behind `caplet read`, `caplet import`, paste, drag and drop, and linked files. */
import { attempt, InputError } from '../basics/errors';
import { counted, quoted } from '../basics/text';
import type { Definitions } from '../indices/user-defined';
import { parseMarket } from '../market/schema';
import { boeCurvesIn, isBoeWorkbook } from './public/boe';
import { boeReading, readPublic, type PublicOptions } from './public/read-public';
import type { PublicDay } from './public/reports';
import type { Contents } from './readers/contents';
import { readCurve } from './readers/curve';
import { readFpml } from './readers/fpml';
import { readJsonAs } from './readers/json';
import { setLoanAside } from './readers/loan-schedule';
import { isStraddleRun } from './readers/straddles';
import { readPremiums, readSurface } from './readers/surface';
import { readFixings, readHistory } from './readers/time-series';
import { findTradeHeader, readTrades, type TradeCheck } from './readers/trades';
import { hasVolKeys } from './readers/vol-keys';
import { isZip, tableInZip } from './table/archive';
import { decodeText } from './table/decode';
import { delimitedRows } from './table/delimited';
import { filledRows, findLayout, isFigure } from './table/layout';
import { isDate } from './table/notation';
import { Ambiguity, Ledger, type FileKind, type ReadOptions, type Row } from './table/read-options';
import { refuseCutExport } from './table/truncated-export';
import { isXls, workbookSheets, type Sheet } from './table/workbook';
import { tenorIn } from './text/date-text';
import { checkSize } from './text/unicode';

export type Reading = Contents & { ledger: Ledger; publicDay?: PublicDay; published?: true };

/** For a paste or a drop. The preview shows the guess, and it can be changed there. */
function likelyKind(rows: Row[]): FileKind {
  const top = rows.slice(0, 6);
  const words = top.flatMap(({ cells }) => cells).join(' ');
  const manyIn = (test: (cell: string) => unknown): boolean => top.some(({ cells }) => cells.filter(test).length > 1);
  if (findTradeHeader(rows) >= 0) return 'trades';
  if (isStraddleRun(rows, {}) || hasVolKeys(rows) || /swaption/i.test(words)) return 'surface';
  if (/premium|prämie/i.test(words)) return 'premiums';
  if (/\bvol|\batm\b|strike/i.test(words.replace(/volume/gi, ''))) return 'surface';
  if (/\b(rate type|obs_value|BBIG1)\b/i.test(words) && findLayout(rows, isDate) && !/tenor|maturity/i.test(words))
    return 'fixings';
  const byTenor = findLayout(rows, (cell) => tenorIn(cell) !== undefined);
  if (byTenor) return byTenor.header?.cells.some(isFigure) ? 'surface' : 'curve';
  if (findLayout(rows, isDate) && !/discount|\b(df|start|zero|forwards?|fwd)\b/i.test(words))
    return manyIn(tenorIn) ? 'history' : 'fixings';
  return manyIn(tenorIn) && rows.length > 4 ? 'surface' : 'curve';
}

function readTable(sheet: string[][], options: ReadOptions, ledger: Ledger, accept: TradeCheck): Contents {
  const rows = filledRows(sheet, ledger);
  if (rows.length === 0) throw new InputError('it is empty');
  setLoanAside(rows, options);
  const as = options.as ?? likelyKind(rows);
  try {
    switch (as) {
      case 'curve':
        return { as, value: readCurve(rows, options, ledger) };
      case 'surface':
        return { as, value: readSurface(rows, options, ledger) };
      case 'premiums':
        if (isStraddleRun(rows, options)) return { as: 'surface', value: readSurface(rows, options, ledger) };
        return { as, value: readPremiums(rows, options, ledger) };
      case 'fixings': {
        const { index, rates } = readFixings(rows, options, ledger);
        return { as, index, value: rates };
      }
      case 'history':
        return { as, value: readHistory(rows, options, ledger) };
      case 'trades':
        return { as, value: readTrades(rows, options, ledger, accept) };
      case 'market':
        throw new InputError('a whole market must be JSON; a table can be read as a curve, a surface or fixings');
    }
  } catch (error) {
    if (error instanceof Ambiguity) error.about = as;
    throw error;
  }
}

/** Of several sheets, the one that can be read; if more can, the user is asked. */
function readWorkbook(sheets: Sheet[], options: ReadOptions, accept: TradeCheck): Reading {
  if (isBoeWorkbook(sheets)) return boeReading(boeCurvesIn(sheets), options);
  const filled = sheets.filter(({ rows }) => rows.some((row) => row.some(Boolean)));
  const wanted =
    options.sheet === undefined
      ? filled
      : sheets.filter(({ name }) => name.toLowerCase() === options.sheet?.toLowerCase());
  if (wanted.length === 0)
    throw new InputError(
      options.sheet
        ? `it has no sheet ${quoted(options.sheet)}; its sheets are ${sheets.map(({ name }) => quoted(name)).join(', ')}`
        : 'it is empty',
    );
  const read = ({ rows }: Sheet, check: TradeCheck): Reading => {
    const ledger = new Ledger();
    return { ...readTable(rows, options, ledger, check), ledger };
  };
  if (wanted.length === 1) return read(wanted[0], accept);
  const readable = wanted.filter((sheet) =>
    [attempt(() => read(sheet, () => undefined))].some((result) =>
      result instanceof InputError ? result instanceof Ambiguity : result.ledger.used > 0,
    ),
  );
  if (readable.length > 1)
    throw new Ambiguity(
      'More than one sheet could be meant.',
      'sheet',
      readable.map(({ name }) => name),
    );
  return read(readable.at(0) ?? wanted[0], accept);
}

/**
 * What the file holds, and what became of each row. Refused rows are in the ledger: see `requireClean`.
 * `accept` may refuse a trade for reasons of the caller's own.
 */
export async function readFile(
  bytes: Uint8Array,
  options: PublicOptions,
  accept: TradeCheck = () => undefined,
): Promise<Reading> {
  checkSize(bytes.length);
  const published = await readPublic(bytes, options);
  if (published) return published;
  const member = isZip(bytes) ? tableInZip(bytes) : undefined;
  if (member) {
    if (isZip(member.bytes) && tableInZip(member.bytes))
      throw new InputError('it is an archive inside an archive; unpack it');
    const reading = await readFile(member.bytes, options, accept);
    reading.ledger.notes.push(`${quoted(member.name)} was read from the archive.`);
    return reading;
  }
  if (isZip(bytes) || isXls(bytes)) return readWorkbook(await workbookSheets(bytes), options, accept);
  refuseCutExport(bytes);
  const ledger = new Ledger();
  const text = decodeText(bytes, options.encoding, ledger.notes);
  const opening = text.slice(0, 1000).trimStart();
  if (opening.startsWith('<')) {
    if (/^<(!doctype html|html)/i.test(opening))
      throw new InputError('it is a web page, not a file of data; the download may have failed');
    if ((options.as ?? 'trades') !== 'trades') throw new InputError('it is XML, which is read only as FpML trades');
    return { as: 'trades', value: readFpml(text, options, ledger, accept), ledger };
  }
  const isJson = /^(\{|\[\s*([{\]]|$))/.test(opening) || options.as === 'market';
  return {
    ...(isJson ? readJsonAs(text, options, ledger, accept) : readTable(delimitedRows(text), options, ledger, accept)),
    ledger,
  };
}

export const rowCounts = (ledger: Ledger): string =>
  `${counted(ledger.used, 'row')} used, ${ledger.with('skipped').length} skipped, ${ledger.with('refused').length} refused`;

const REFUSALS_SHOWN = 20;

/** All or nothing: one refused row refuses the file. */
export function requireClean({ as, value, ledger }: Reading, { calendars, indices }: Definitions = {}): void {
  const refused = ledger.with('refused');
  const lines = refused.slice(0, REFUSALS_SHOWN).map(({ row, why }) => `\n  row ${row}: ${why}`);
  if (refused.length > 0)
    throw new InputError(
      `${rowCounts(ledger)}, so nothing was taken:${lines.join('')}${refused.length > REFUSALS_SHOWN ? '\n  and more' : ''}`,
    );
  if (ledger.used === 0 && as !== 'trades') throw new InputError(`it holds nothing to use: ${rowCounts(ledger)}`);
  if (as === 'surface') parseMarket({ asOf: '2000-01-01', curves: [], surfaces: [value], calendars, indices });
}
