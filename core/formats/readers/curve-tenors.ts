/** Tenors that are laid out some other way, rewritten as one column of labels such as 5Y. */
import { quoted } from '../../basics/text';
import { cellAt, findColumn, findLayout, headingWord, isNumeric } from '../table/layout';
import { isDate } from '../table/notation';
import { AmbiguityError, TENOR_UNITS, type ReadOptions } from '../table/read-options';
import type { RowLog, TableRow } from '../table/row-log';
import { tenorIn } from '../text/date-text';
import { isInstrument } from './curve-labels';
import { START } from './curve-value-kind';

/** Tenors across the page, with their rates below, transposed into a column. */
export function transposeTenors(rows: TableRow[], rowLog: RowLog): TableRow[] | undefined {
  const at = rows.findIndex(({ cells }) => cells.filter((cell) => tenorIn(cell)).length >= 3 && !cells.some(isNumeric));
  const valueRows = at < 0 ? [] : rows.slice(at + 1).filter(({ cells }) => cells.some(isNumeric));
  if (valueRows.length === 0 || valueRows.length > 3) return undefined;
  for (const row of rows.slice(at + 1)) if (!valueRows.includes(row)) rowLog.skip(row, 'text, not data');
  rowLog.notes.push('The tenors run across the page, so each column counts as a row.');
  const transposed = rows[at].cells
    .map((head, n) => [head, ...valueRows.map((row) => cellAt(row, n))])
    .filter((cells) => cells.some(Boolean));
  return [...rows.slice(0, at), ...transposed.map((cells) => ({ line: valueRows[0].line, cells, raw: cells }))];
}

const TERM =
  /^(tenor|term|maturity|mat|period|length|time(tomaturity)?|t|ttm|laufzeit)?(in)?(y(ea)?rs?|months?|mths|days|weeks|jahre|monate)?$/;
const isCount = (cell: string): boolean => /^\d{1,5}([.,]\d+)?$/.test(cell);
const unitIn = (text: string): string | undefined =>
  /(?<!\d[ -]?)\b(y(?:ea)?rs?|y|months?|mths|m|days|weeks|jahre|monate)\b/i.exec(text.replaceAll('_', ' '))?.[1];

/** A count of years that is no whole number of months, such as 0.0192, is one of days. */
function tenorFrom(count: string, unit: string): string {
  const exact = tenorIn(`${count} ${unit}`);
  const monthsInUnit = { '1Y': 12, '1M': 1 }[tenorIn(`1 ${unit}`) ?? ''];
  if (exact || !monthsInUnit) return exact ?? count;
  const months = monthsInUnit * Number(count.replace(',', '.'));
  const whole = Math.round(months);
  return whole > 0 && Math.abs(months - whole) < 0.045 ? `${whole}M` : `${Math.round((months * 365) / 12)}D`;
}

/** Bare counts, with their unit in the heading, the title or a column of its own. */
export function withTenors(rows: TableRow[], options: ReadOptions, rowLog: RowLog): TableRow[] {
  if (findLayout(rows, isInstrument)) return rows;
  for (const [at, header] of rows.slice(0, 30).entries()) {
    if (header.cells.length < 2 || findColumn(header, START) >= 0) continue;
    const body = rows.slice(at + 1);
    const filled = (n: number, test: (cell: string) => boolean): boolean =>
      2 * body.filter((row) => test(cellAt(row, n))).length >=
      Math.max(1, body.filter((row) => row.cells.length > 1).length);
    const term = header.cells.findIndex(
      (cell, n) =>
        headingWord(cell) !== '' &&
        TERM.test(headingWord(cell)) &&
        filled(n, (count) => isCount(count) && !isDate(count)),
    );
    if (term < 0) continue;
    const units = header.cells.findIndex((_, n) =>
      filled(n, (cell) => /^[a-z]/i.test(cell) && tenorIn(`1 ${cell}`) !== undefined),
    );
    const title = rows
      .slice(0, at)
      .flatMap(({ cells }) => cells)
      .join(' ');
    const unit = options.tenorUnit ?? unitIn(header.cells[term]) ?? /\bin (years|months|days)\b/i.exec(title)?.[1];
    if (units < 0 && !unit) {
      if (findLayout(rows, isDate)) return rows;
      throw new AmbiguityError(
        `The tenors under ${quoted(header.cells[term])} have no unit.`,
        'tenorUnit',
        TENOR_UNITS,
      );
    }
    rowLog.recordColumn(header.cells[term], units < 0 ? `tenors, in ${unit?.toLowerCase() ?? ''}` : 'tenors');
    if (units >= 0) rowLog.recordColumn(header.cells[units], 'the unit of each tenor');
    const labelled = (row: TableRow): TableRow =>
      isCount(cellAt(row, term))
        ? { ...row, cells: row.cells.with(term, tenorFrom(row.cells[term], cellAt(row, units) || (unit ?? ''))) }
        : row;
    return [...rows.slice(0, at + 1), ...body.map(labelled)];
  }
  return rows;
}
