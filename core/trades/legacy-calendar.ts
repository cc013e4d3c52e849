/** Deals that were dated before Sydney's holidays of April 2026 and 2027 were known here. */
import { attempt, InputError } from '../basics/errors';
import { businessDaysAfter, following } from '../dates/calendar';
import { fromIso, toIso } from '../dates/day';
import { LEGACY_SYDNEY } from '../dates/holidays';
import type { Indices } from '../indices/indices';
import { periodOf } from '../indices/period';
import { startOf } from '../products/terms';
import { coversFirst, scheduleOf } from './dates';
import type { Trade } from './schema';

/** The trade on Sydney's former calendar, with the spot date that it gave; undefined if Sydney has no part in its dates. */
export function onLegacyCalendar(trade: Trade, indices: Indices): Trade | undefined {
  const index = indices.all.find(({ name }) => name === trade.index);
  const centres = trade.calendars ?? index?.centres ?? [];
  const spotInSydney = !trade.start && !trade.dates && trade.tradeDate && index?.centres.includes('Sydney');
  if (!centres.includes('Sydney') && !spotInSydney) return undefined;
  const toLegacy = (names: readonly string[]): string[] =>
    names.map((name) => (name === 'Sydney' ? LEGACY_SYDNEY : name));
  const kept = { ...trade, calendars: toLegacy(centres) };
  if (!spotInSydney || !index) return kept;
  const calendar = indices.calendarOf(toLegacy(index.centres));
  const spot = businessDaysAfter(calendar, following(calendar, fromIso(trade.tradeDate ?? '')), index.spotLag);
  const moved = spot !== startOf(trade, indices.get(index.name), spot);
  return moved ? { ...kept, start: toIso(spot), includeFirst: coversFirst(trade, indices) } : kept;
}

/** Whether two trades have the same period and payment dates. False if that cannot be told. */
export function haveSameDates(trades: [Trade, Trade], indices: Indices): boolean {
  const [first, second] = trades.map((trade) =>
    attempt(() => {
      const { dates, calendar, index } = scheduleOf(trade, { asOf: 0, indices });
      const payments = dates.slice(1).map((end, n) => periodOf(index, dates[n], end, trade, calendar).pay);
      return [...dates, ...payments].join();
    }),
  );
  return !(first instanceof InputError) && first === second;
}
