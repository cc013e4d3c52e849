/** Values by tenor and strike: a grid either way round, or one quote a row. What the values mean is the caller's. */
import { attempt, InputError } from '../../basics/errors';
import type { Unit } from '../../basics/numbers';
import { percent, quoted } from '../../basics/text';
import { check } from '../../checks/check';
import { tenorSchema } from '../../checks/fields';
import { tenorYears } from '../../dates/tenor';
import { range } from '../../math/arrays';
import { MAX_GRID_SIDE } from '../../vols/schema';
import {
  cellAt,
  eachDataRow,
  findColumn,
  findLayout,
  headingWord,
  isMissing,
  isNumeric,
  widthOf,
  type TableLayout,
} from '../table/layout';
import { midOf, plausibleRate, readQuoteValue } from '../table/notation';
import type { ReadOptions } from '../table/read-options';
import { NO_QUOTE, type RowLog, type TableRow } from '../table/row-log';
import { ASK, BID, rejectExtraCells, valueColumns } from '../table/value-column';
import { tenorIn } from '../text/date-text';
import { normaliseName } from '../text/names';
import { normaliseText } from '../text/numbers';

/** One cell of the file, with its tenor and strike as written. */
interface GridCell {
  tenor: string;
  strike: string;
  cell: string;
  /** Half of a bid and an ask. */
  sided: boolean;
}

export interface GridShape {
  layout: TableLayout;
  isKey(cell: string): boolean;
  wanted: string;
  entries(row: TableRow): GridCell[];
  /** The title and headings that speak of the figures, and those that speak of the strikes. */
  words: string;
  strikeWords: string;
  /** In a list, the headings of its figures. */
  listed?: string[];
}

export interface ParsedGrid {
  tenors: string[];
  strikes: number[];
  values: (number | null)[][];
  atm: (number | null)[] | undefined;
}

const isTenor = (cell: string): boolean => tenorIn(cell) !== undefined;
export const isAtm = (cell: string): boolean =>
  /^(atm|atmf|atthemoney)(vols?|volatility|premium)?$/.test(headingWord(cell)) && !/[+-] ?\d/.test(cell);
const withoutSide = (heading: string): string =>
  heading.replace(/\b(bid|ask|offer|mid)\b|^(k|strike) ?=? ?(?=[-\d])/gi, '').trim();
const isSided = (heading: string): boolean => BID.test(normaliseName(heading)) || ASK.test(normaliseName(heading));
const isStrike = (cell: string): boolean =>
  [withoutSide(cell)].some(
    (text) => isAtm(text) || /^atmf? ?[+-]/i.test(text) || (isNumeric(text) && !text.includes('/')),
  );
/** Columns that brokers print beside a grid, and that hold no quote. */
const NON_QUOTE_COLUMNS = /^(stk|strike|atm[fk]?(strike|rate|stk|k)|fwd|forward|swap(rate)?|index|freq(uency)?|vs)$/;
const STRIKE_ASIDE = /(?:strike offsets?|strikes?|offsets?)\s*(in\s+|\(|\[)?\s*(%|percent|bps?\b)?[)\]]?/gi;

function shapeOf(
  layout: TableLayout,
  headings: string[],
  rest: Pick<GridShape, 'isKey' | 'wanted' | 'entries' | 'listed'>,
): GridShape {
  // A label beside the headings stands alone in its column.
  const labels = range(layout.key)
    .map((column) =>
      [...(layout.header ? [layout.header] : []), ...layout.body].map((row) => cellAt(row, column)).filter(Boolean),
    )
    .filter((cells) => cells.length === 1);
  const words = [layout.title, ...labels.flat(), ...headings].join(' ');
  return {
    layout,
    ...rest,
    words: words.replace(STRIKE_ASIDE, ' '),
    strikeWords: words.match(STRIKE_ASIDE)?.join(' ') ?? '',
  };
}

/** The header, with a row of "bid" and "ask" joined to the row above it. */
function columnHeads(layout: TableLayout): string[] {
  const cells = layout.header?.cells ?? [];
  const upper = layout.above.at(-1)?.cells;
  if (
    !upper ||
    !cells.some(isSided) ||
    cells.some((cell) => /\d/.test(cell)) ||
    !upper.some((cell) => isStrike(cell) || isTenor(cell))
  )
    return cells;
  return cells.map((cell, n) => (isSided(cell) ? `${upper.slice(0, n + 1).findLast(Boolean) ?? ''} ${cell}` : cell));
}

function gridShape(layout: TableLayout, tenorsDown: boolean): GridShape | undefined {
  const { key, body } = layout;
  const heads = columnHeads(layout);
  // A header with no corner cell is one short.
  const shift =
    heads.length === widthOf(body.slice(0, 5)) - 1 && (tenorsDown ? isStrike : isTenor)(heads[key] ?? '') ? 1 : 0;
  const head = (column: number): string => heads[column - shift] ?? '';
  const columns = range(heads.length + shift).filter(
    (column) => column !== key && (tenorsDown ? isStrike(head(column)) : isTenor(withoutSide(head(column)))),
  );
  if (columns.length === 0) return undefined;
  const others = range(widthOf(body)).filter(
    (column) => column !== key && !columns.includes(column) && !NON_QUOTE_COLUMNS.test(headingWord(head(column))),
  );
  const entries = (row: TableRow): GridCell[] => {
    const unexpectedColumn = others.find((column) => isNumeric(cellAt(row, column)));
    if (unexpectedColumn !== undefined)
      throw new InputError(
        `${quoted(cellAt(row, unexpectedColumn))} stands under ${head(unexpectedColumn) ? quoted(head(unexpectedColumn)) : 'no heading'}, which is not a ${tenorsDown ? 'strike' : 'tenor'}`,
      );
    return columns.map((column) => {
      const across = withoutSide(head(column));
      const down = withoutSide(cellAt(row, key));
      return {
        tenor: tenorsDown ? down : across,
        strike: tenorsDown ? across : down,
        cell: cellAt(row, column),
        sided: isSided(head(column)) || isSided(cellAt(row, key)),
      };
    });
  };
  const headings = [shift ? '' : head(key), ...columns.map(head).filter(isAtm)];
  return shapeOf(
    layout,
    headings,
    tenorsDown ? { isKey: isTenor, wanted: 'a tenor', entries } : { isKey: isStrike, wanted: 'a strike', entries },
  );
}

/** One quote a row; with no strike column, each is at the money. */
function listShape(layout: TableLayout, options: ReadOptions): GridShape {
  const { header, key } = layout;
  const strike = findColumn(header, /^(strikes?|k|stk|strikerate)$/);
  if (!header && widthOf(layout.body) > 2) throw new InputError('it has no header row of strikes');
  const columns = valueColumns(layout, undefined, options, [strike]);
  const entries = (row: TableRow): GridCell[] => {
    rejectExtraCells(row, header);
    return columns.map((column) => ({
      tenor: cellAt(row, key),
      strike: strike < 0 ? 'ATM' : cellAt(row, strike),
      cell: cellAt(row, column),
      sided: columns.length > 1,
    }));
  };
  return shapeOf(
    layout,
    [strike, ...columns].map((column) => cellAt(header, column)),
    {
      isKey: isTenor,
      wanted: 'a tenor',
      entries,
      listed: columns.map((column) => cellAt(header, column) || `column ${column + 1}`),
    },
  );
}

/** A corner cell such as "Euribor 6M vols" has a digit, so its row is at first taken for a malformed row of quotes. */
export function layoutByTenor(rows: TableRow[]): TableLayout | undefined {
  const layout = findLayout(rows, isTenor);
  if (!layout || layout.header) return layout;
  const [first, ...body] = layout.body;
  const heads = first.cells.slice(layout.key + 1).filter(Boolean);
  const strikes = heads.filter(isNumeric).map((cell) => parseFloat(normaliseText(cell).replace(',', '.')));
  const isHeader =
    /ibor|sofr|bbsw|\bvols?\b/i.test(cellAt(first, layout.key)) &&
    heads.length > 2 &&
    heads.every(isStrike) &&
    strikes.every((strike, n) => n === 0 || strike > strikes[n - 1]);
  return isHeader ? { ...layout, header: first, body } : layout;
}

export function findGrid(rows: TableRow[], options: ReadOptions): GridShape {
  const down = layoutByTenor(rows);
  const across = rows.findIndex(
    ({ cells }) => cells.filter((cell) => isTenor(withoutSide(cell))).length > 1 && !cells.some(isNumeric),
  );
  const lone = down ? -1 : rows.findIndex(({ cells }) => cells.slice(1).some(isTenor));
  const at = across >= 0 ? across : lone;
  if (at >= 0 && rows.length > at + 1) {
    const above = rows.slice(0, at);
    const body = rows.slice(at + 1);
    const key = range(widthOf(body)).find((column) => body.some((row) => isStrike(cellAt(row, column)))) ?? 0;
    const shape = gridShape(
      { title: above.flatMap(({ cells }) => cells).join(' '), header: rows[at], above, body, key },
      false,
    );
    if (shape) return shape;
  }
  if (!down) throw new InputError('it has no tenors such as 5Y, down the side or across the top');
  return gridShape(down, true) ?? listShape(down, options);
}

/** Every entry of the rows that can be read, for inferring units before any row is judged. */
export function allEntries({ layout, isKey, entries }: GridShape): GridCell[] {
  return layout.body.flatMap((row) => {
    const found = isKey(cellAt(row, layout.key)) ? attempt(() => entries(row)) : [];
    return found instanceof InputError ? [] : found;
  });
}

/** Says what each column was taken as; `valueLabel` is what the cells hold. */
export function recordColumns({ layout, isKey, listed = [] }: GridShape, valueLabel: string, rowLog: RowLog): void {
  const { header, key } = layout;
  const isShort = header !== undefined && (isStrike(cellAt(header, key)) || isTenor(cellAt(header, key)));
  rowLog.recordColumn(
    (!isShort && cellAt(header, key)) || `column ${key + 1}`,
    isKey === isTenor ? 'tenors' : 'strikes',
  );
  for (const heading of columnHeads(layout)) {
    if (!heading || rowLog.columns.has(heading)) continue;
    if (isAtm(withoutSide(heading))) rowLog.recordColumn(heading, `${valueLabel}, at the money`);
    else if (isStrike(heading)) rowLog.recordColumn(heading, `${valueLabel}, at this strike`);
    else if (isTenor(withoutSide(heading))) rowLog.recordColumn(heading, `${valueLabel}, at this tenor`);
    else if (/^(strikes?|k|stk|strikerate)$/.test(headingWord(heading))) rowLog.recordColumn(heading, 'strikes');
  }
  for (const heading of listed) rowLog.recordColumn(heading, valueLabel);
}

/** `read` turns a cell into its value, or throws why it cannot be one. */
export function readGrid(
  shape: GridShape,
  strikeUnit: Unit,
  rowLog: RowLog,
  read: (cell: string) => number,
): ParsedGrid {
  const tenors = new Map<number, string>();
  const strikes = new Set<number>();
  const quotes = new Map<string, { values: number[]; sided: boolean; row: TableRow }>();
  eachDataRow(shape.layout, shape.isKey, shape.wanted, rowLog, (row) => {
    let used = false;
    for (const { tenor: tenorText, strike: strikeText, cell, sided } of shape.entries(row)) {
      const tenor = check(tenorSchema, tenorIn(tenorText));
      const strike = isAtm(strikeText) ? 'atm' : plausibleRate(readQuoteValue(strikeText, strikeUnit));
      if (!tenors.has(tenorYears(tenor))) tenors.set(tenorYears(tenor), tenor);
      if (strike !== 'atm') strikes.add(strike);
      if (tenors.size > MAX_GRID_SIDE || strikes.size > MAX_GRID_SIDE)
        throw new InputError(`a grid takes at most ${MAX_GRID_SIDE} tenors and as many strikes`);
      if (isMissing(cell)) continue;
      const location = `${tenor} at ${strike === 'atm' ? 'the money' : percent(strike)}`;
      const value = attempt(() => read(cell));
      if (value instanceof InputError) throw new InputError(`${location}: ${value.message}`);
      const key = `${tenorYears(tenor)}|${strike}`;
      const earlier = quotes.get(key);
      if (!earlier) quotes.set(key, { values: [value], sided, row });
      else if (sided && earlier.sided && earlier.values.length === 1) earlier.values.push(value);
      else if (!earlier.values.includes(value))
        throw new InputError(`${location} is there twice, with different figures`);
      used = true;
    }
    return used ? undefined : NO_QUOTE;
  });
  const oneSided = new Set(
    [...quotes.values()].filter(({ sided, values }) => sided && values.length === 1).map(({ row }) => row),
  );
  for (const row of oneSided)
    if (!rowLog.outcomes.some((fate) => fate.row === row.line))
      rowLog.refuseUsed(row, 'it has only one side of a bid and ask');
  const years = [...tenors.keys()].sort((a, b) => a - b);
  const sortedStrikes = [...strikes].sort((a, b) => a - b);
  const at = (length: number, strike: number | 'atm'): number | null =>
    [quotes.get(`${length}|${strike}`)].map((quote) => (quote ? midOf(quote.values) : null))[0];
  const atm = years.map((length) => at(length, 'atm'));
  return {
    tenors: years.map((length) => tenors.get(length) ?? ''),
    strikes: sortedStrikes,
    values: years.map((length) => sortedStrikes.map((strike) => at(length, strike))),
    atm: atm.some((value) => value !== null) ? atm : undefined,
  };
}
