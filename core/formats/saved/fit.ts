/** Finds a saved mapping's table in a sheet, or says why the mapping is not this sheet's. */
import { InputError } from '../../basics/errors';
import { quoted } from '../../basics/text';
import type { Indices } from '../../indices/indices';
import { range } from '../../math/arrays';
import { cellAt } from '../table/layout';
import type { Mapping } from '../table/mapping';
import type { TableRow } from '../table/row-log';
import { endOfRun, hasFigures, isSameText, labelsOf, latestDateIn, statementsIn, titleOf } from './landmarks';
import type { SavedMapping } from './schema';
import { rowsAsMapped } from './source-table';

/** Of a header that is repeated on each page, only so many are tried. */
const MAX_HEADERS = 50;

/** Each column that is to be checked, with the heading that it must have. */
function expectedHeadings({ headings, columns }: SavedMapping, row: TableRow): [number, string][] {
  const all = range(headings ? Math.max(headings.length, row.cells.length) : 0);
  return [
    ...all.map((n): [number, string] => [n, headings?.at(n) ?? '']),
    ...columns.map(({ column, heading }): [number, string] => [column, heading]),
  ];
}

function headerRowsOf(saved: SavedMapping, rows: TableRow[]): number[] {
  const differences = (row: TableRow): [number, string][] =>
    expectedHeadings(saved, row).filter(([n, heading]) => !isSameText(cellAt(row, n), heading));
  const wanted = new Set([...(saved.headings ?? []), ...saved.columns.map(({ heading }) => heading)]);
  const lowered = new Set([...wanted].filter(Boolean).map((heading) => heading.toLowerCase()));
  const likeness = ({ cells }: TableRow): number => cells.filter((cell) => lowered.has(cell.toLowerCase())).length;
  const similar = rows.filter((row) => likeness(row) > 0 || row.line === saved.headerRow);
  const found = similar.filter((row) => differences(row).length === 0);
  if (found.length > 0) return found.slice(0, MAX_HEADERS).map(({ line }) => line);
  const nearest = similar.toSorted((a, b) => likeness(b) - likeness(a)).at(0) ?? rows.at(0);
  const difference = nearest && differences(nearest).at(0);
  if (!difference) throw new InputError('it has no header row, and the layout has one');
  const [column, heading] = difference;
  const name = (text: string): string => (text ? quoted(text) : 'no heading');
  throw new InputError(
    `column ${column + 1} of row ${nearest.line} has ${name(cellAt(nearest, column))}, where the layout has ${name(heading)}`,
  );
}

export function requireSameStatements(what: string, saved: string, found: string, indices: Indices): void {
  const [before, now] = [saved, found].map((text) => statementsIn(text, indices));
  if (before.join() === now.join()) return;
  const describe = (own: string[], other: string[]): string =>
    own.filter((word) => !other.includes(word)).join(', ') || own.join(', ') || 'no scale, unit or index';
  throw new InputError(
    `its ${what} states ${describe(now, before)}, where the layout’s states ${describe(before, now)}`,
  );
}

const withoutDigits = (text: string): string => text.replace(/\d+/g, '0').toLowerCase();

function lastRowOf(
  { lastRow, endsBefore }: SavedMapping,
  rows: TableRow[],
  firstRow: number,
  shift: number,
): number | null {
  if (lastRow !== null) return Math.min(lastRow + shift, rows.at(-1)?.line ?? 0);
  if (endsBefore === undefined) return null;
  const runEnd = endOfRun(rows, firstRow);
  if (endsBefore === '') return runEnd;
  const body = rows.filter(({ line }) => line >= firstRow);
  // A footer or the next table's title may hold the day's date.
  const end =
    body.find((row) => labelsOf(row) === endsBefore) ??
    body.find(
      (row) =>
        !hasFigures(row) && /\p{L}{4}/u.test(endsBefore) && withoutDigits(labelsOf(row)) === withoutDigits(endsBefore),
    );
  if (!end) throw new InputError(`it has no row ${quoted(endsBefore)}, above which the layout’s table ends`);
  return end.line - 1;
}

export function fitMapping(saved: SavedMapping, sheet: TableRow[], comments: string[], indices: Indices): Mapping {
  const rows = rowsAsMapped(sheet, saved);
  const shifts =
    saved.headerRow === null ? [0] : headerRowsOf(saved, rows).map((line) => line - (saved.headerRow ?? 0));
  const places = shifts.map((shift) => {
    const headerRow = saved.headerRow === null ? null : saved.headerRow + shift;
    const firstRow = saved.firstRow + shift;
    return { shift, headerRow, firstRow, title: titleOf(rows, comments, headerRow, firstRow) };
  });
  const titled = places.filter(({ title }) => withoutDigits(title) === withoutDigits(saved.title ?? '\0'));
  const isOneOfSeveral = saved.occurrence !== undefined;
  const place = isOneOfSeveral && titled.length === 1 ? titled[0] : places.at((saved.occurrence ?? 1) - 1);
  if (!place) throw new InputError('it has fewer tables with these headings than the layout’s file had');
  if (places.length > 1 && !isOneOfSeveral && saved.headings)
    throw new InputError('it has several tables with these headings, and the layout’s file had one');
  const { shift, headerRow, firstRow, title } = place;
  if (saved.title !== undefined) requireSameStatements('title', saved.title, title, indices);
  const { as, transposed, columns, constants, options, keepLatest } = saved;
  const lastRow = lastRowOf(saved, rows, firstRow, shift);
  const mapping = { as, transposed, headerRow, firstRow, lastRow, columns, constants, options };
  const latest = keepLatest === undefined ? undefined : latestDateIn(rows, mapping, keepLatest);
  if (latest === undefined) return mapping;
  return { ...mapping, columns: columns.map((one) => (one.column === keepLatest ? { ...one, keep: [latest] } : one)) };
}
