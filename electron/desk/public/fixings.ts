/** Which published fixings the desk takes, and what it does where it already holds another figure. */
import { z } from 'zod';
import { fromIso, toIso } from '../../../core/dates/day';
import type { IndexName } from '../../../core/indices/indices';
import { periodsInUse } from '../../../core/instruments/strip/resolve';
import { sameRate } from '../../../core/market/corrections';
import { withFixings } from '../../../core/market/merge';
import type { MarketData } from '../../../core/market/schema';
import { missingFixings } from '../../../core/pricing/missing-fixings';
import { fixingCorrections } from '../market/commit';
import { today, type Desk } from '../shared/desk';
import { liveDeals } from '../shared/positions';
import { workingMarket } from '../shared/working-market';

export interface MissingFixing {
  index: IndexName;
  date: string;
}

export interface FixingChange extends MissingFixing {
  held: number;
  published: number;
}

export interface PublishedFixings {
  index: IndexName;
  rates: Record<string, number>;
}

/** Enough for a new ticket's lookback or 30-day average, and to catch revisions. */
const RECENT_DAYS = 35;
const FETCHED = 'public-fixings';
const SUPERSEDED = 'public-fixings-superseded';
const supersededSchema = z.array(z.strictObject({ index: z.string(), date: z.string(), rate: z.number() }));

/** The fixings before today that the books need and the market lacks. */
export function missingBookFixings(desk: Desk): MissingFixing[] {
  const { resolved } = liveDeals(desk);
  const market = workingMarket(desk);
  const asOf = fromIso(today(desk));
  // An average can be worked out from daily rates, but a deal settles on the published one.
  const averages = [...periodsInUse(resolved)]
    .map(({ rate }) => rate)
    .filter(({ index }) => index.kind === 'average')
    .filter(({ index, fixingDate }) => fixingDate < asOf && !market.fixingsOf(index.name).has(fixingDate))
    .map(({ index, fixingDate }) => ({ index: index.name, date: toIso(fixingDate) }));
  return [...missingFixings(resolved, { ...market, asOf }), ...averages];
}

const datesOf = (gaps: readonly MissingFixing[], index: IndexName): string[] =>
  gaps.filter((gap) => gap.index === index).map(({ date }) => date);

export const firstDateNeeded = (gaps: readonly MissingFixing[], index: IndexName, day: string): string =>
  [...datesOf(gaps, index), toIso(fromIso(day) - RECENT_DAYS)].sort()[0];

/** The figures as last fetched, by which the desk tells them from the user's own. */
const fetchedFixings = (desk: Desk): MarketData['fixings'] =>
  (desk.store.settings.read(FETCHED) as MarketData['fixings'] | undefined) ?? {};

/** Figures that were fetched and then revised. Undo can bring one back, and it is still the publisher's. */
const supersededFixings = (desk: Desk): z.infer<typeof supersededSchema> =>
  supersededSchema.safeParse(desk.store.settings.read(SUPERSEDED)).data ?? [];

export function recordFetched(desk: Desk, { index, rates }: PublishedFixings): void {
  const fetched = fetchedFixings(desk);
  const superseded = Object.entries(rates).flatMap(([date, published]) => {
    const rate = fetched[index]?.[date];
    return rate === undefined || sameRate(rate, published) ? [] : [{ index, date, rate }];
  });
  if (superseded.length > 0) desk.store.settings.write(SUPERSEDED, [...supersededFixings(desk), ...superseded]);
  desk.store.settings.write(FETCHED, { ...fetched, [index]: { ...fetched[index], ...rates } });
}

/** Whether a held figure is one that was fetched, and not one that the user put in the place of `published`. */
function isPublishers(desk: Desk, { index, date, held, published }: FixingChange): boolean {
  const onDate = (one: MissingFixing): boolean => one.index === index && one.date === date;
  const corrected = fixingCorrections(desk).some(
    (one) => onDate(one) && sameRate(one.from, published) && sameRate(one.to, held),
  );
  if (corrected) return false;
  return (
    sameRate(held, fetchedFixings(desk)[index]?.[date]) ||
    supersededFixings(desk).some((one) => onDate(one) && sameRate(one.rate, held))
  );
}

interface FixingsTaken {
  market: MarketData;
  added: number;
  /** Fetched before, and since changed by the publisher: these are replaced. */
  revised: FixingChange[];
  /** The user's own, which differ from the publisher's: these stay. */
  disputed: FixingChange[];
}

/** Call it in a transaction. */
export function takeFixings(
  desk: Desk,
  market: MarketData,
  { index, rates }: PublishedFixings,
  gaps: readonly MissingFixing[],
): FixingsTaken {
  const needed = new Set(datesOf(gaps, index));
  const recent = firstDateNeeded([], index, today(desk));
  const taken: Record<string, number> = {};
  const result: FixingsTaken = { market, added: 0, revised: [], disputed: [] };
  for (const [date, published] of Object.entries(rates)) {
    const held = market.fixings[index]?.[date];
    if (held === undefined) {
      if (date < recent && !needed.has(date)) continue;
      taken[date] = published;
      result.added++;
    } else if (!sameRate(held, published)) {
      const ours = isPublishers(desk, { index, date, held, published });
      if (ours) taken[date] = published;
      result[ours ? 'revised' : 'disputed'].push({ index, date, held, published });
    }
  }
  if (Object.keys(taken).length === 0) return result;
  recordFetched(desk, { index, rates: taken });
  return { ...result, market: withFixings(market, index, taken) };
}
