/** Merges incoming quotes into a curve or a grid, quote by quote. */
import { percent } from '../basics/text';
import { editedSource } from '../checks/fields';
import type { CurveData, CurveQuote } from '../curves/schema';
import { fromIso } from '../dates/day';
import { tenorYears } from '../dates/tenor';
import { hasGrid, straddlesOnly, straddleName, type Straddle, type SurfaceData } from '../vols/schema';

export interface Merged<T> {
  part: T;
  /** How many existing quotes are kept, because the incoming data does not quote them. */
  kept: number;
}

/** The pillar that a quote is for. Unlike a risk factor key, it equates 12M with 1Y, and a swap with a deposit of its tenor. */
export function curvePillar(quote: CurveQuote): string {
  const term = quote.tenor ? tenorYears(quote.tenor) : '';
  if (quote.type === 'fra') return `fra ${tenorYears(quote.start)}`;
  if (quote.type === 'future') return `future ${quote.start} ${term}`;
  if (quote.type === 'ois' && (quote.start ?? quote.end)) return `ois ${quote.start ?? ''} ${quote.end ?? term}`;
  return `spot ${term}`;
}

export function byMaturity(quotes: CurveQuote[], asOf: string): CurveQuote[] {
  const yearsTo = (date: string): number => (fromIso(date) - fromIso(asOf)) / 365;
  const maturity = (quote: CurveQuote): number => {
    const term = quote.tenor ? tenorYears(quote.tenor) : 0.001;
    if (quote.type === 'fra') return tenorYears(quote.start) + term;
    if (quote.type === 'ois' && quote.end) return yearsTo(quote.end);
    return 'start' in quote && quote.start ? yearsTo(quote.start) + term : term;
  };
  return quotes.toSorted((a, b) => maturity(a) - maturity(b));
}

/** A quote keeps the convexity and fixed leg of the one that it replaces. Existing quotes at `withdrawn` pillars are dropped. */
export function mergedCurve(
  existing: CurveData,
  incoming: CurveData,
  asOf: string,
  withdrawn: (pillar: string) => boolean,
): Merged<CurveData> {
  const unmatched = new Map(existing.quotes?.map((quote) => [curvePillar(quote), quote]));
  const requoted = (incoming.quotes ?? []).map((quote) => {
    const old = unmatched.get(curvePillar(quote));
    unmatched.delete(curvePillar(quote));
    return old?.type === quote.type ? { ...old, ...quote } : quote;
  });
  const kept = (existing.quotes ?? []).filter(
    (quote) => unmatched.has(curvePillar(quote)) && !withdrawn(curvePillar(quote)),
  );
  return {
    part: {
      ...(kept.length > 0 && existing.source && { source: editedSource(existing.source) }),
      ...incoming,
      quotes: kept.length > 0 ? byMaturity([...kept, ...requoted], asOf) : requoted,
    },
    kept: kept.length,
  };
}

interface VolQuote {
  tenor: string;
  strike: number | 'atm';
  vol: number;
}

const volPillar = (tenor: string, strike: VolQuote['strike']): string =>
  `${tenorYears(tenor)} ${strike === 'atm' ? strike : percent(strike)}`;

/** A grid's quotes by pillar. */
export function volQuotes({ tenors, strikes, vols, atm }: SurfaceData): Map<string, VolQuote> {
  const quotes = new Map<string, VolQuote>();
  tenors.forEach((tenor, row) =>
    [...strikes, 'atm' as const].forEach((strike, column) => {
      const vol = strike === 'atm' ? atm?.[row] : vols[row][column];
      if (typeof vol === 'number') quotes.set(volPillar(tenor, strike), { tenor, strike, vol });
    }),
  );
  return quotes;
}

function mergedGrid(
  existing: SurfaceData,
  incoming: SurfaceData,
  withdrawn: (pillar: string) => boolean,
): Merged<SurfaceData> {
  const given = volQuotes(incoming);
  const kept = [...volQuotes(existing)].filter(([pillar]) => !given.has(pillar) && !withdrawn(pillar));
  if (kept.length === 0) return { part: incoming, kept: 0 };
  const all = new Map([...given, ...kept]);
  const quotes = [...all.values()];
  const tenors = [...new Map(quotes.map(({ tenor }) => [tenorYears(tenor), tenor])).values()].sort(
    (a, b) => tenorYears(a) - tenorYears(b),
  );
  const quotedStrikes = quotes.flatMap(({ strike }) => (strike === 'atm' ? [] : [strike]));
  const strikes = [...new Map(quotedStrikes.map((strike) => [percent(strike), strike])).values()].sort((a, b) => a - b);
  const at = (tenor: string, strike: VolQuote['strike']): number | null =>
    all.get(volPillar(tenor, strike))?.vol ?? null;
  const atm = tenors.map((tenor) => at(tenor, 'atm'));
  return {
    part: {
      ...incoming,
      tenors,
      strikes,
      vols: tenors.map((tenor) => strikes.map((strike) => at(tenor, strike))),
      atm: atm.some((vol) => vol !== null) ? atm : undefined,
      shortEnd: existing.shortEnd,
    },
    kept: kept.length,
  };
}

export const straddlePillar = (straddle: Straddle): string => `${straddleName(straddle)} straddle`;

/** A blank cell leaves the existing quote as it is, and a run of straddles leaves the existing grid. Existing quotes at `withdrawn` pillars are dropped. */
export function mergedSurface(
  existing: SurfaceData,
  incoming: SurfaceData,
  withdrawn: (pillar: string) => boolean,
): Merged<SurfaceData> {
  const { model, shift, relative } = existing;
  const inExistingConvention = hasGrid(incoming)
    ? { ...incoming, relative: incoming.strikes.length > 0 ? incoming.relative : relative }
    : { ...incoming, model, shift, relative };
  const grid = mergedGrid(existing, inExistingConvention, withdrawn);
  const given = new Set(incoming.straddles?.map(straddlePillar));
  const kept = (existing.straddles ?? []).filter(
    (straddle) => !given.has(straddlePillar(straddle)) && !withdrawn(straddlePillar(straddle)),
  );
  const straddles = [...kept, ...(incoming.straddles ?? [])].sort(
    (a, b) => tenorYears(a.end) - tenorYears(b.end) || tenorYears(a.start) - tenorYears(b.start),
  );
  if (straddles.length === 0) return grid;
  const shortEnd = grid.part.shortEnd ?? existing.shortEnd;
  return {
    part: { ...grid.part, shortEnd, ...(hasGrid(grid.part) ? { straddles } : straddlesOnly(straddles)) },
    kept: grid.kept + kept.length,
  };
}

export const volConvention = ({ kind, model, shift, shortEnd, relative }: SurfaceData): string =>
  `${model === 'normal' ? 'normal' : 'Black'} ${kind === 'cap' ? 'flat' : 'caplet'} vols` +
  (relative ? ' relative to the money' : '') +
  (shift ? ` shifted ${percent(shift)}` : '') +
  (shortEnd ? ` on ${shortEnd.index} up to ${shortEnd.upTo}` : '');
