/** Rejects what only looks like a grid of cap vols: a swaption matrix, premiums, daily vols or ATM strikes. */
import { InputError } from '../../basics/errors';
import { quoted } from '../../basics/text';
import { tenorYears } from '../../dates/tenor';
import { cellAt, headingWord, isNumeric } from '../table/layout';
import { surveyMagnitudes } from '../table/notation';
import type { ReadOptions } from '../table/read-options';
import type { RowLog, TableRow } from '../table/row-log';
import { tenorIn } from '../text/date-text';
import { allEntries, isAtm, layoutByTenor, type GridShape } from './grid';

const isTenor = (cell: string): boolean => tenorIn(cell) !== undefined;

/** By its words, or by its shape: expiries one way, and swap tenors the other. */
export function rejectSwaptionMatrix(rows: TableRow[], options: ReadOptions): void {
  const layout = layoutByTenor(rows);
  const top = layout ? [...layout.above, ...rows.filter((row) => row.line < layout.body[0].line)] : rows.slice(0, 6);
  const words = top.flatMap(({ cells }) => cells).join(' ');
  const ofCaps = /\b(cap|floor)/i.test(words);
  const after = (row: TableRow | undefined): string[] => row?.cells.slice((layout?.key ?? 0) + 1) ?? [];
  const bothTenors = layout && top.some((row) => after(row).filter(isTenor).length > 1);
  const heads = after(layout?.header);
  const years = heads.length > 2 && heads.every((cell) => /^[1-9]\d?$/.test(cell)) ? heads.map(Number) : [];
  const byYears =
    !options.strikeUnit &&
    !/strike/i.test(words) &&
    years[0] <= 2 &&
    (years.some((year) => year >= 20) ||
      /\bswap\b|underlying/i.test(words) ||
      (/expir|option/i.test(words) && years.includes(10) && !years.includes(6) && !years.includes(4)));
  const longTenors = (column: number): boolean =>
    layout?.body.some((row) => tenorYears(tenorIn(cellAt(row, column)) ?? '1D') > 1) ?? false;
  const listed = layout && /expir|option/i.test(words) && heads.some((_, n) => longTenors(layout.key + 1 + n));
  const paired = rows
    .slice(0, 20)
    .some(
      ({ cells }) => /^(\d+[my] ?(x|into) ?\d+y|SWAPTION\/.*)$/i.test(cells[0]) || /^SWAPTION\//.test(cells[1] ?? ''),
    );
  if (bothTenors || (!ofCaps && (/swaption|swptn/i.test(words) || byYears || listed || paired)))
    throw new InputError(
      'it looks like a swaption matrix, of expiries against swap tenors; a cap grid has tenors against strikes',
    );
}

const sizeOf = (cell: string): number => {
  const { typical, suffixed } = surveyMagnitudes([cell]);
  return typical ?? suffixed?.typical ?? 0;
};

/** The median ratio of the values under `heading` to the nearest vol of the same tenor; 1 within the vols' range. */
function ratioToVols(shape: GridShape, heading: string): number {
  const entries = allEntries(shape).filter(({ cell }) => isNumeric(cell));
  const ratios = entries
    .filter(({ strike }) => strike === heading)
    .slice(0, 30)
    .flatMap(({ tenor, cell }) => {
      const beside = entries.filter((entry) => entry.tenor === tenor && !isAtm(entry.strike)).slice(0, 200);
      if (beside.length === 0) return [];
      const sizes = beside.map((entry) => sizeOf(entry.cell));
      const ratio = (size: number): number => size / Math.min(Math.max(size, Math.min(...sizes)), Math.max(...sizes));
      // A vol may be written 0.7% beside others of 70bp or 0.007.
      const rescaled = cell.endsWith('%') !== beside[0].cell.endsWith('%') ? [100, 0.01] : [];
      return [
        rescaled.map((scale) => ratio(sizeOf(cell) * scale)).find((r) => r > 0.7 && r < 1.4) ?? ratio(sizeOf(cell)),
      ];
    })
    .filter(Number.isFinite)
    .sort((a, b) => a - b);
  return ratios.at(ratios.length >> 1) ?? 1;
}

/** Brokers head both the at-the-money vol and the at-the-money strike "ATM". Only a vol lies among the vols beside it. */
export function withoutAtmStrikes(shape: GridShape, rowLog: RowLog): GridShape {
  const bare = new Set(
    allEntries(shape)
      .map(({ strike }) => strike)
      .filter((strike) => isAtm(strike) && !/vol/.test(headingWord(strike))),
  );
  const strikes = [...bare].filter((heading) => {
    const ratio = ratioToVols(shape, heading);
    if (ratio > 1.5 && ratio <= 2.5)
      throw new InputError(`${quoted(heading)} could hold strikes or vols; head it "ATM strike" or "ATM vol"`);
    return ratio < 1 / 3 || ratio > 2.5;
  });
  for (const heading of strikes) {
    rowLog.recordColumn(heading, 'at-the-money strikes, which are not used');
    rowLog.notes.push(`${quoted(heading)} is far from the vols beside it, so it was taken as strikes and left out.`);
  }
  return {
    ...shape,
    words: strikes.reduce((words, heading) => words.replace(heading, ' '), shape.words),
    entries: (row) => shape.entries(row).filter(({ strike }) => !strikes.includes(strike)),
  };
}

/** A grid whose own words say that it does not hold annualised vols. */
export function rejectNonVols({ words }: GridShape): void {
  if (/premium|prämie/i.test(words) && !/vol|normal|black|bachelier/i.test(words))
    throw new InputError('it is headed as premiums, not vols; read it as premiums');
  if (/\bbps? ?(\/|per |a )day\b|\bdaily (bp|basis point)/i.test(words))
    throw new InputError('its vols are for a day; multiply them by 15.87, the root of 252, to make them annual');
  if (/\bvol\w* (change|chg)s?\b|\bchanges? in (\w+ ){0,2}vol/i.test(words))
    throw new InputError('it is headed as changes in vols, not the vols themselves');
}
