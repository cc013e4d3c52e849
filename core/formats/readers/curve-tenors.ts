/** Tenors that are laid out some other way, rewritten as one column of labels such as 5Y. */
import { quoted } from '../../basics/text';
import { cellAt, findColumn, findLayout, headingWord, isFigure } from '../table/layout';
import { isDate } from '../table/notation';
import { Ambiguity, TENOR_UNITS, type Ledger, type ReadOptions, type Row } from '../table/read-options';
import { tenorIn } from '../text/date-text';
import { isInstrument } from './curve-labels';
import { START } from './curve-value-kind';

/** Tenors across the page, with their rates below, turned upright. */
export function upright(rows: Row[], ledger: Ledger): Row[] | undefined {
  const at = rows.findIndex(({ cells }) => cells.filter((cell) => tenorIn(cell)).length >= 3 && !cells.some(isFigure));
  const figures = at < 0 ? [] : rows.slice(at + 1).filter(({ cells }) => cells.some(isFigure));
  if (figures.length === 0 || figures.length > 3) return undefined;
  for (const row of rows.slice(at + 1)) if (!figures.includes(row)) ledger.skip(row, 'text, not data');
  ledger.notes.push('The tenors run across the page, so each column counts as a row.');
  const turned = rows[at].cells
    .map((head, n) => [head, ...figures.map((row) => cellAt(row, n))])
    .filter((cells) => cells.some(Boolean));
  return [...rows.slice(0, at), ...turned.map((cells) => ({ line: figures[0].line, cells, raw: cells }))];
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
export function withTenors(rows: Row[], options: ReadOptions, ledger: Ledger): Row[] {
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
      throw new Ambiguity(`The tenors under ${quoted(header.cells[term])} have no unit.`, 'tenorUnit', TENOR_UNITS);
    }
    ledger.took(header.cells[term], units < 0 ? `tenors, in ${unit?.toLowerCase() ?? ''}` : 'tenors');
    if (units >= 0) ledger.took(header.cells[units], 'the unit of each tenor');
    const labelled = (row: Row): Row =>
      isCount(cellAt(row, term))
        ? { ...row, cells: row.cells.with(term, tenorFrom(row.cells[term], cellAt(row, units) || (unit ?? ''))) }
        : row;
    return [...rows.slice(0, at + 1), ...body.map(labelled)];
  }
  return rows;
}
