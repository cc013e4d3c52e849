/** A market with one part put in. A newcomer keeps the methods that the user chose for the part that it replaces. */
import type { CurveData } from '../curves/schema';
import type { IndexName } from '../indices/indices';
import type { Definitions } from '../indices/user-defined';
import type { SurfaceData } from '../vols/schema';
import type { MarketData } from './schema';
import { surfaceDataFor } from './vol-kind';

function replaced<T extends { index: IndexName }>(parts: T[], index: IndexName, make: (old: T | undefined) => T): T[] {
  const at = parts.findIndex((part) => part.index === index);
  return at < 0 ? [...parts, make(undefined)] : parts.with(at, make(parts[at]));
}

export const withCurve = (market: MarketData, curve: CurveData): MarketData => ({
  ...market,
  curves: replaced(market.curves, curve.index, (old) => ({
    interpolation: old?.interpolation,
    endOfMonth: old?.endOfMonth,
    ...curve,
  })),
});

/** A basis is in its surface's unit, so it does not outlive a change of model from the market `before`. */
export function withStandingBases(market: MarketData, before: MarketData): MarketData {
  const stands = ([index]: [string, number]): boolean =>
    surfaceDataFor(before, index as IndexName)?.model === surfaceDataFor(market, index as IndexName)?.model;
  return market.volBasis
    ? { ...market, volBasis: Object.fromEntries(Object.entries(market.volBasis).filter(stands)) }
    : market;
}

export function withSurface(market: MarketData, surface: SurfaceData): MarketData {
  const surfaces = replaced(market.surfaces, surface.index, (old) => ({
    stripping: old?.stripping,
    smile: surface.relative ? undefined : old?.smile,
    ...surface,
  }));
  return withStandingBases({ ...market, surfaces }, market);
}

export const withFixings = (market: MarketData, index: IndexName, rates: Record<string, number>): MarketData => ({
  ...market,
  fixings: {
    ...market.fixings,
    [index]: Object.fromEntries(
      Object.entries({ ...market.fixings[index], ...rates }).sort(([a], [b]) => (a < b ? -1 : 1)),
    ),
  },
});

/** Fixings are history, so those that the desk holds outlive a change of market; the newcomer's win where both have one. */
export function withHeldFixings(market: MarketData, held: MarketData['fixings']): MarketData {
  return (Object.entries(held) as [IndexName, Record<string, number>][]).reduce(
    (merged, [index, rates]) => withFixings(merged, index, { ...rates, ...market.fixings[index] }),
    market,
  );
}

/** The market with these definitions, each in place of any of its name. */
export function withDefinitions(market: MarketData, { calendars = {}, indices = [] }: Definitions): MarketData {
  const allCalendars = { ...market.calendars, ...calendars };
  const allIndices = [...new Map([...(market.indices ?? []), ...indices].map((own) => [own.name, own])).values()];
  return {
    ...market,
    ...(Object.keys(allCalendars).length > 0 && { calendars: allCalendars }),
    ...(allIndices.length > 0 && { indices: allIndices }),
  };
}

/** A file that was written before a holiday was added says nothing against it. */
export function withHeldHolidays(market: MarketData, { calendars: held = {} }: Definitions): MarketData {
  const joined = Object.entries(market.calendars ?? {}).map(([name, dates]): [string, string[]] => [
    name,
    Object.hasOwn(held, name) ? [...new Set([...held[name], ...dates])].sort() : dates,
  ]);
  return withDefinitions(market, { calendars: Object.fromEntries(joined) });
}

/** Deals depend on definitions, so those held outlive a change of market too, unless the newcomer has its own. */
export const withHeldDefinitions = (market: MarketData, { calendars, indices }: Definitions): MarketData =>
  calendars || indices ? withDefinitions({ ...market, calendars, indices }, market) : market;
