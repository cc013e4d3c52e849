/** New quotes laid over those of a curve or a grid, one by one. */
import { percent } from '../basics/text';
import { editedSource } from '../checks/fields';
import type { CurveData, CurveQuote } from '../curves/schema';
import { fromIso } from '../dates/day';
import { tenorYears } from '../dates/tenor';
import { hasGrid, straddlesOnly, straddleName, type Straddle, type SurfaceData } from '../vols/schema';

export interface Merged<T> {
  part: T;
  /** How many of the held quotes stand, because the newcomer is silent on them. */
  kept: number;
}

/** Where a quote stands on its curve: 12M is 1Y, and a swap takes the place of a deposit of its tenor. */
export function quotePlace(quote: CurveQuote): string {
  const term = quote.tenor ? tenorYears(quote.tenor) : '';
  if (quote.type === 'fra') return `fra ${tenorYears(quote.start)}`;
  if (quote.type === 'future') return `future ${quote.start} ${term}`;
  if (quote.type === 'ois' && (quote.start ?? quote.end)) return `ois ${quote.start ?? ''} ${quote.end ?? term}`;
  return `spot ${term}`;
}

export function byMaturity(quotes: CurveQuote[], asOf: string): CurveQuote[] {
  const yearsTo = (date: string): number => (fromIso(date) - fromIso(asOf)) / 365;
  const reach = (quote: CurveQuote): number => {
    const term = quote.tenor ? tenorYears(quote.tenor) : 0.001;
    if (quote.type === 'fra') return tenorYears(quote.start) + term;
    if (quote.type === 'ois' && quote.end) return yearsTo(quote.end);
    return 'start' in quote && quote.start ? yearsTo(quote.start) + term : term;
  };
  return quotes.toSorted((a, b) => reach(a) - reach(b));
}

/** A quote keeps the convexity and fixed leg of the one that it follows. Held quotes at `withdrawn` places go. */
export function mergedCurve(
  held: CurveData,
  fresh: CurveData,
  asOf: string,
  withdrawn: (place: string) => boolean,
): Merged<CurveData> {
  const unmatched = new Map(held.quotes?.map((quote) => [quotePlace(quote), quote]));
  const requoted = (fresh.quotes ?? []).map((quote) => {
    const old = unmatched.get(quotePlace(quote));
    unmatched.delete(quotePlace(quote));
    return old?.type === quote.type ? { ...old, ...quote } : quote;
  });
  const kept = (held.quotes ?? []).filter((quote) => unmatched.has(quotePlace(quote)) && !withdrawn(quotePlace(quote)));
  return {
    part: {
      ...(kept.length > 0 && held.source && { source: editedSource(held.source) }),
      ...fresh,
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

const volPlace = (tenor: string, strike: VolQuote['strike']): string =>
  `${tenorYears(tenor)} ${strike === 'atm' ? strike : percent(strike)}`;

/** A grid's quotes by their place. */
export function volQuotes({ tenors, strikes, vols, atm }: SurfaceData): Map<string, VolQuote> {
  const quotes = new Map<string, VolQuote>();
  tenors.forEach((tenor, row) =>
    [...strikes, 'atm' as const].forEach((strike, column) => {
      const vol = strike === 'atm' ? atm?.[row] : vols[row][column];
      if (typeof vol === 'number') quotes.set(volPlace(tenor, strike), { tenor, strike, vol });
    }),
  );
  return quotes;
}

function mergedGrid(held: SurfaceData, fresh: SurfaceData, withdrawn: (place: string) => boolean): Merged<SurfaceData> {
  const given = volQuotes(fresh);
  const kept = [...volQuotes(held)].filter(([place]) => !given.has(place) && !withdrawn(place));
  if (kept.length === 0) return { part: fresh, kept: 0 };
  const all = new Map([...given, ...kept]);
  const quotes = [...all.values()];
  const tenors = [...new Map(quotes.map(({ tenor }) => [tenorYears(tenor), tenor])).values()].sort(
    (a, b) => tenorYears(a) - tenorYears(b),
  );
  const quotedStrikes = quotes.flatMap(({ strike }) => (strike === 'atm' ? [] : [strike]));
  const strikes = [...new Map(quotedStrikes.map((strike) => [percent(strike), strike])).values()].sort((a, b) => a - b);
  const at = (tenor: string, strike: VolQuote['strike']): number | null =>
    all.get(volPlace(tenor, strike))?.vol ?? null;
  const atm = tenors.map((tenor) => at(tenor, 'atm'));
  return {
    part: {
      ...fresh,
      tenors,
      strikes,
      vols: tenors.map((tenor) => strikes.map((strike) => at(tenor, strike))),
      atm: atm.some((vol) => vol !== null) ? atm : undefined,
      shortEnd: held.shortEnd,
    },
    kept: kept.length,
  };
}

export const straddlePlace = (straddle: Straddle): string => `${straddleName(straddle)} straddle`;

/** A blank cell leaves the held quote as it is, and a run leaves the held grid. Held quotes at `withdrawn` places go. */
export function mergedSurface(
  held: SurfaceData,
  fresh: SurfaceData,
  withdrawn: (place: string) => boolean,
): Merged<SurfaceData> {
  const { model, shift, relative } = held;
  const onHeldTerms = hasGrid(fresh)
    ? { ...fresh, relative: fresh.strikes.length > 0 ? fresh.relative : relative }
    : { ...fresh, model, shift, relative };
  const grid = mergedGrid(held, onHeldTerms, withdrawn);
  const given = new Set(fresh.straddles?.map(straddlePlace));
  const kept = (held.straddles ?? []).filter((one) => !given.has(straddlePlace(one)) && !withdrawn(straddlePlace(one)));
  const straddles = [...kept, ...(fresh.straddles ?? [])].sort(
    (a, b) => tenorYears(a.end) - tenorYears(b.end) || tenorYears(a.start) - tenorYears(b.start),
  );
  if (straddles.length === 0) return grid;
  const shortEnd = grid.part.shortEnd ?? held.shortEnd;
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
