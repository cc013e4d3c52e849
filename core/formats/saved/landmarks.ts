/** What a saved mapping finds its table by in another file: the header, the title, and the row that ends it. */
import type { Indices } from '../../indices/indices';
import { blocksOf, listUnrecognised, statedScale } from '../mapping/propose';
import { emptyDraft } from '../mapping/read-table';
import { cellAt, indexIn, isMissing, isNumeric } from '../table/layout';
import type { Mapping } from '../table/mapping';
import { inferDateOrder, isDate, statedUnit } from '../table/notation';
import type { TableRow } from '../table/row-log';
import { dateCandidates } from '../text/date-text';
import { rateNamed } from '../text/rate-names';
import { MAX_HEADING, MAX_TITLE } from './schema';

export const isSameText = (a: string, b: string): boolean =>
  a.slice(0, MAX_HEADING).toLowerCase() === b.slice(0, MAX_HEADING).toLowerCase();

export const hasHeadings = ({ cells }: TableRow, headings: string[]): boolean =>
  cells.length === headings.length && cells.every((cell, n) => isSameText(cell, headings[n]));

export const hasFigures = ({ cells }: TableRow): boolean => cells.length > 1 && cells.some(isNumeric);

/** A row less its figures, which change from day to day. */
export const labelsOf = ({ cells }: TableRow): string =>
  (cells.filter((cell) => !isNumeric(cell) && !isMissing(cell)).join(' | ') || cells[0] || '-').slice(0, MAX_HEADING);

/** The last row before a blank one. */
export function endOfRun(rows: TableRow[], firstRow: number): number {
  const body = rows.filter(({ line }) => line >= firstRow);
  return body.find(({ line }, n) => body.at(n + 1)?.line !== line + 1)?.line ?? firstRow;
}

/** The cell of the latest date in that column of the table, as it is written. */
export function latestDateIn(
  rows: TableRow[],
  { firstRow, lastRow, options }: Mapping,
  column: number,
): string | undefined {
  const body = rows.filter(({ line }) => line >= firstRow && line <= (lastRow ?? Infinity));
  const cells = [...new Set(body.map((row) => cellAt(row, column)))].filter(isDate);
  const order = inferDateOrder(cells, '', options);
  const dayOf = (cell: string): string => dateCandidates(cell)[order] ?? '';
  return cells.sort((a, b) => dayOf(a).localeCompare(dayOf(b))).at(-1);
}

const FOOTER_ROWS = 5;

/** The comments, the sheet's opening rows, the table's own title, any units under its header, and the closing notes. */
export function titleOf(rows: TableRow[], comments: string[], headerRow: number | null, firstRow: number): string {
  const above = rows.filter(({ line }) => line < firstRow && line !== headerRow);
  // One row of figures is a setting, such as "Multiplier, 1000", and no table.
  const earlier = blocksOf(above).filter((block) => block.lastRow > block.firstRow);
  const opens = earlier.at(0);
  const isTitle = ({ line }: TableRow): boolean =>
    !opens || line < (opens.headerRow ?? opens.firstRow) || line > (earlier.at(-1)?.lastRow ?? 0);
  const closing = rows.slice(-FOOTER_ROWS).filter(({ line }) => line > firstRow);
  const notes = closing.slice(closing.findLastIndex(({ cells }) => cells.length > 1) + 1);
  const lines = [...above.filter(isTitle), ...notes].map(({ cells }) => cells.filter(Boolean).join(' '));
  return [...comments, ...lines].join('\n').slice(0, MAX_TITLE);
}

const CONVENTIONS =
  /\b(par|black|lognormal|normal|caplets?|floor(let)?s?|premiums?|swaptions?|continuous|(semi-?)?annual|simple|all-in|act\/\w+|30e?\/360|(shift|mult\w*|scale)\W+[\d.,]+)/g;

/** All in a title that bears on the figures, line by line. Its dates and its other words may change. */
export function statementsIn(title: string, indices: Indices): string[] {
  const stated = title.split('\n').flatMap((line) => {
    const draft = emptyDraft('curve');
    listUnrecognised(draft, [line], []);
    const scale = statedScale(line);
    const rate = rateNamed(line, indices, (words) => indexIn(words, indices));
    return [
      statedUnit(line),
      scale && `times ${scale}`,
      rate && (rate.indices.join(' or ') || 'another rate'),
      ...draft.unrecognised.map((word) => word.toLowerCase()),
      ...(line.toLowerCase().match(CONVENTIONS) ?? []),
    ];
  });
  return [...new Set(stated.filter((word) => typeof word === 'string'))];
}
