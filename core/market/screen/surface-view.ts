/** A surface's grid as flat or caplet vols, in normal or Black terms, whichever it was quoted in. */
import { tenorYears } from '../../dates/tenor';
import { attempt, InputError } from '../../errors';
import { range } from '../../math/arrays';
import type { VolModel } from '../../schema';
import { flatVol, timeValueOn } from '../flat-vol';
import type { Market } from '../market';
import { lastCapletOf, quotedCap, quotedIndex } from '../quoted-cap';
import type { SurfaceData } from '../schema';
import { quotedInstruments } from '../strip';
import { spoils, volAt } from '../surface';
import { isVolOutlier } from './outliers';

export interface SurfaceTerms {
  kind: SurfaceData['kind'];
  model: VolModel;
  shift: number;
}

export interface VolCell {
  vol: number | null;
  state: 'quoted' | 'filled' | 'outlier' | 'bad';
  why: string | null;
}

export interface SurfaceView extends SurfaceTerms {
  /** Whether these are the terms that it was quoted in, so that its cells are the quotes themselves. */
  asQuoted: boolean;
  error: string | null;
  strikes: number[];
  /** `cells` has one per strike and then the at-the-money one. */
  rows: {
    tenor: string;
    years: number;
    index: string;
    atmStrike: number | null;
    fitError: number | null;
    cells: VolCell[];
  }[];
}

export function surfaceView(data: SurfaceData, wanted: SurfaceTerms | undefined, market: Market): SurfaceView {
  const quoted: SurfaceTerms = { kind: data.kind, model: data.model, shift: data.shift ?? 0 };
  const terms = wanted ?? quoted;
  const sameModel = terms.model === quoted.model && (terms.model === 'normal' || terms.shift === quoted.shift);
  const asQuoted = sameModel && terms.kind === quoted.kind;
  const built = attempt(() => ({
    surface: market.surfaceFor(data.index).surface,
    instruments: quotedInstruments(data, market),
  }));
  const atm = data.tenors.map((_, row) => [data.atm?.[row] ?? null]);

  const rows = data.tenors.map((tenor, row) => {
    const quoteAt = (column: number): number | null =>
      column < data.strikes.length ? data.vols[row][column] : atm[row][0];
    const columns = range(data.strikes.length + 1);
    const head = { tenor, years: tenorYears(tenor), index: quotedIndex(data, tenor) };
    if (built instanceof InputError) {
      return {
        ...head,
        atmStrike: null,
        fitError: null,
        cells: columns.map((column): VolCell => ({
          vol: asQuoted ? quoteAt(column) : null,
          state: 'quoted',
          why: null,
        })),
      };
    }
    const { surface, instruments } = built;
    const { lastFixing } = instruments[row];
    const cap =
      terms.kind === data.kind
        ? instruments[row]
        : terms.kind === 'cap'
          ? quotedCap(head.index, tenor, market)
          : lastCapletOf(instruments[row], market);
    const cells = columns.map((column): VolCell => {
      const onGrid = column < data.strikes.length;
      const strike = onGrid ? data.strikes[column] : cap.atmStrike;
      const quote = quoteAt(column);
      const derived = (): number | null =>
        sameModel && terms.kind === 'caplet'
          ? volAt(surface, lastFixing, strike)
          : flatVol(cap.batch, strike, timeValueOn(surface, cap.batch, strike), terms.model, terms.shift);
      const own = surface.faults.find((fault) => fault.row === row && fault.column === (onGrid ? column : null));
      const fault =
        own ??
        (asQuoted && quote !== null ? undefined : surface.faults.find((other) => spoils(other, lastFixing, strike)));
      if (fault) return { vol: asQuoted ? quote : null, state: 'bad', why: fault.message };
      if (quote === null) return { vol: derived(), state: 'filled', why: 'No quote: filled from its neighbours.' };
      const outlier = onGrid ? isVolOutlier(data.vols, row, column) : isVolOutlier(atm, row, 0);
      return {
        vol: asQuoted ? quote : derived(),
        state: outlier ? 'outlier' : 'quoted',
        why: outlier ? 'This quote is out of line with its neighbours. It is still used.' : null,
      };
    });
    return {
      ...head,
      atmStrike: cap.batch.count > 0 ? cap.atmStrike : null,
      fitError: surface.fitErrors?.[surface.days.indexOf(lastFixing)] ?? null,
      cells,
    };
  });
  return { ...terms, asQuoted, error: built instanceof InputError ? built.message : null, strikes: data.strikes, rows };
}
