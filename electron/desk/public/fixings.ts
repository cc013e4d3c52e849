/** The record of fetched fixings, by which a publisher's are told from the user's own. */
import { z } from 'zod';
import { sameRate, type MarketData } from '../../../core/api/market';
import {
  fixingsNeeded,
  mergeFixings,
  type FixingKey,
  type FixingsMerge,
  type PublishedFixings,
} from '../../../core/api/public-data';
import { fixingCorrections } from '../market/commit';
import { today, type Desk } from '../shared/desk';
import { liveDeals } from '../shared/positions';
import { workingMarket } from '../shared/working-market';

const FETCHED = 'public-fixings';
const SUPERSEDED = 'public-fixings-superseded';
const supersededSchema = z.array(z.strictObject({ index: z.string(), date: z.string(), rate: z.number() }));

/** The fixings before today that the books need and the market lacks. */
export function missingBookFixings(desk: Desk): FixingKey[] {
  return fixingsNeeded(liveDeals(desk).resolved, workingMarket(desk), today(desk));
}

const fetchedFixings = (desk: Desk): MarketData['fixings'] =>
  (desk.store.settings.read(FETCHED) as MarketData['fixings'] | undefined) ?? {};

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

/** Call it in a transaction. */
export function takeFixings(
  desk: Desk,
  market: MarketData,
  published: PublishedFixings,
  missing: readonly FixingKey[],
): FixingsMerge {
  const merge = mergeFixings(market, published, {
    missing,
    today: today(desk),
    fetched: fetchedFixings(desk),
    superseded: supersededFixings(desk),
    corrections: fixingCorrections(desk),
  });
  if (Object.keys(merge.taken).length > 0) recordFetched(desk, { index: published.index, rates: merge.taken });
  return merge;
}
