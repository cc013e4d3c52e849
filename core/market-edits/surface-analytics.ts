/** A surface's grid as flat or caplet vols, in normal or Black terms, whichever it was quoted in. */
import { attempt, InputError } from '../basics/errors';
import type { VolModel } from '../checks/fields';
import { tenorYears } from '../dates/tenor';
import type { Market } from '../market/market';
import { range } from '../math/arrays';
import { arbitrageIn } from '../vols/arbitrage';
import { flatVol, timeValueOn } from '../vols/flat-vol';
import { lastCapletOf, quotedCap, quotedIndex } from '../vols/quoted-cap';
import { capletVolOn, residualOf, QUOTE_ROUNDING } from '../vols/residuals';
import { straddleName, type SurfaceData } from '../vols/schema';
import { straddleResidualNotes, straddleResidual } from '../vols/straddles';
import { failureAffects } from '../vols/surface';
import { isVolOutlier } from './outliers';

export interface SurfaceTerms {
  kind: SurfaceData['kind'];
  model: VolModel;
  shift: number;
}

export interface VolCell {
  vol: number | null;
  state: 'quoted' | 'filled' | 'outlier' | 'arbitrage' | 'bad';
  /** The residual: the surface's vol for this quote less the quote, in the quote's own terms. */
  miss: number | null;
  /** Whether it implies arbitrage, whatever else is wrong with it. */
  arbitrage?: boolean;
  why: string | null;
}

export interface SurfaceAnalytics extends SurfaceTerms {
  /** Whether these are the terms that it was quoted in, so that its cells are the quotes themselves. */
  asQuoted: boolean;
  error: string | null;
  /** The largest residual of any quote, and of those within 100 bp of the money; null if all are met. */
  misses: { largest: number; nearTheMoney: number } | null;
  strikes: number[];
  /** The strikes are offsets from each row's at-the-money strike. */
  relative: boolean;
  straddles: {
    name: string;
    premiumBp: number;
    strike: number | null;
    flatVol: number | null;
    missBp: number | null;
  }[];
  straddleResidualNotes: string[];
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

export function surfaceAnalytics(
  data: SurfaceData,
  wanted: SurfaceTerms | undefined,
  market: Market,
): SurfaceAnalytics {
  const quoted: SurfaceTerms = { kind: data.kind, model: data.model, shift: data.shift ?? 0 };
  const terms = wanted ?? quoted;
  const sameModel = terms.model === quoted.model && (terms.model === 'normal' || terms.shift === quoted.shift);
  const asQuoted = sameModel && terms.kind === quoted.kind;
  const surface = attempt(() => market.surfaceFor(data.index).surface);
  const arbitrage = surface instanceof InputError ? undefined : arbitrageIn(surface);
  const atm = data.tenors.map((_, row) => [data.atm?.[row] ?? null]);

  const rows = data.tenors.map((tenor, row) => {
    const quoteAt = (column: number): number | null =>
      column < data.strikes.length ? data.vols[row][column] : atm[row][0];
    const columns = range(data.strikes.length + 1);
    const head = { tenor, years: tenorYears(tenor), index: quotedIndex(data, tenor) };
    if (surface instanceof InputError) {
      return {
        ...head,
        atmStrike: null,
        fitError: null,
        cells: columns.map((column): VolCell => ({
          vol: asQuoted ? quoteAt(column) : null,
          state: 'quoted',
          miss: null,
          why: null,
        })),
      };
    }
    const instruments = surface.caps;
    const own = surface.quotes.filter((quote) => quote.row === row);
    const { lastDay } = instruments[row];
    let cap = instruments[row];
    if (terms.kind !== data.kind)
      cap = terms.kind === 'cap' ? quotedCap(head.index, tenor, market) : lastCapletOf(cap, market);
    const cells = columns.map((column): VolCell => {
      const onGrid = column < data.strikes.length;
      const origin = data.relative ? instruments[row].atmStrike : 0;
      const strike = onGrid ? origin + data.strikes[column] : cap.atmStrike;
      const quote = quoteAt(column);
      const derived = (): number | null =>
        sameModel && terms.kind === 'caplet'
          ? capletVolOn(surface, { cap: instruments[row], strike })
          : flatVol(cap.batch, strike, timeValueOn(surface, cap.batch, strike), terms.model, terms.shift);
      const gridColumn = onGrid ? column : null;
      const failure =
        surface.failures.find((other) => other.row === row && other.column === gridColumn) ??
        (asQuoted && quote !== null
          ? undefined
          : surface.failures.find((other) => failureAffects(other, lastDay, strike)));
      if (failure) return { vol: asQuoted ? quote : null, state: 'bad', miss: null, why: failure.message };
      const used = own.find((other) => other.column === gridColumn);
      if (!used)
        return {
          vol: derived(),
          state: 'filled',
          miss: null,
          why: 'No quote: filled from its own row and its neighbours.',
        };
      const cell = {
        vol: asQuoted ? quote : derived(),
        miss: residualOf(surface, used),
        arbitrage: arbitrage?.has(used),
      };
      if (onGrid ? isVolOutlier(data.vols, row, column) : isVolOutlier(atm, row, 0)) {
        const also = arbitrage?.has(used) ? `, and implies arbitrage: ${arbitrage.get(used)}` : '';
        return {
          ...cell,
          state: 'outlier',
          why: `This quote is out of line with its neighbours${also}. It is still used.`,
        };
      }
      if (arbitrage?.has(used))
        return { ...cell, state: 'arbitrage', why: `This quote implies arbitrage: ${arbitrage.get(used)}.` };
      return { ...cell, state: 'quoted', why: null };
    });
    return {
      ...head,
      atmStrike: cap.batch.count > 0 ? cap.atmStrike : null,
      fitError: surface.sabr?.find((smile) => smile.lastDay === lastDay)?.error ?? null,
      cells,
    };
  });
  const built = surface instanceof InputError ? undefined : surface;
  const straddles = (data.straddles ?? []).map((quote, n) => {
    const straddle = built?.level?.straddles[n];
    return {
      name: straddleName(quote),
      premiumBp: quote.premiumBp,
      strike: straddle?.cap.batch.count ? straddle.cap.atmStrike : null,
      flatVol: straddle?.vol ?? null,
      missBp: built && straddle ? straddleResidual(built, straddle) : null,
    };
  });
  const run = { straddles, straddleResidualNotes: built ? straddleResidualNotes(built) : [] };
  const view = { ...terms, asQuoted, strikes: data.strikes, relative: data.relative ?? false, rows, ...run };
  if (surface instanceof InputError) return { ...view, error: surface.message, misses: null };
  const largestMiss = (within: number): number =>
    surface.quotes
      .filter(({ strike, cap }) => Math.abs(strike - cap.atmStrike) <= within)
      .map(({ row, column }) => Math.abs(rows[row].cells[column ?? data.strikes.length].miss ?? 0))
      .reduce((most, miss) => Math.max(most, miss), 0);
  const misses = { largest: largestMiss(Infinity), nearTheMoney: largestMiss(0.01) };
  return { ...view, error: null, misses: misses.largest < QUOTE_ROUNDING[data.model] ? null : misses };
}
