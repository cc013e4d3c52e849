/** Which later marks are out of date once an earlier day is marked. */
import { differingFields } from '../../../core/formats/differences';
import type { MarketData } from '../../../core/market/schema';
import type { Trade } from '../../../core/trades/schema';
import type { DealVersion } from '../../../db/deals';
import type { Mark } from '../../../db/marks';
import type { Desk } from '../shared/desk';
import { versionsAtClose, changedSinceMark, markOn } from '../shared/version-filters';
import { marketOf } from '../shared/working-market';

const NOT_VALUED: (keyof Trade)[] = ['note', 'confirmation', 'uti'];
const MOST_NAMED = 10;

interface Fixing {
  index: string;
  date: string;
  rate: number;
}

function differs(held: DealVersion | undefined, now: DealVersion): boolean {
  if (!held || held.cancelled) return !now.cancelled;
  return (
    now.cancelled ||
    held.bookId !== now.bookId ||
    differingFields(held.terms, now.terms).some((field) => !NOT_VALUED.includes(field))
  );
}

/** Whether a change dated by `asOf` was entered after the mark, and leaves a deal other than the mark holds it. */
function lacksDealChange(desk: Desk, mark: Mark, asOf: string): boolean {
  const changed = changedSinceMark(desk, { ...mark, asOf });
  if (changed.length === 0) return false;
  const pinned = versionsAtClose(desk, mark.asOf);
  const histories = desk.store.deals.versionsOfEach(changed.map(({ id }) => id));
  return changed.some((now) => differs(histories.get(now.id)?.findLast(pinned), now));
}

/** The fixings that are new or other than in the day's standing mark. */
function correctedFixings(desk: Desk, { asOf, fixings }: MarketData): Fixing[] {
  const replaced = markOn(desk, asOf);
  if (!replaced) return [];
  const before = marketOf(desk, replaced.marketId).data;
  return Object.entries(fixings).flatMap(([index, rates]) =>
    Object.entries(rates)
      .map(([date, rate]) => ({ index, date, rate }))
      .filter((fixing) => !hasFixing(before, fixing)),
  );
}

const hasFixing = ({ fixings }: MarketData, { index, date, rate }: Fixing): boolean =>
  index in fixings && fixings[index][date] === rate;

/** Their dates, the earliest first. Call it before the mark on `market` is stored. */
export function outdatedLaterMarks(desk: Desk, market: MarketData): string[] {
  const marks = desk.store.marks.latest().filter(({ asOf }) => asOf > market.asOf);
  if (marks.length === 0) return [];
  const corrected = correctedFixings(desk, market);
  const lacksFixing = ({ marketId }: Mark): boolean => {
    if (corrected.length === 0) return false;
    const { data } = marketOf(desk, marketId);
    return corrected.some((fixing) => !hasFixing(data, fixing));
  };
  return marks
    .filter((mark) => lacksDealChange(desk, mark, market.asOf) || lacksFixing(mark))
    .map(({ asOf }) => asOf)
    .sort();
}

export function laterMarksInWords(dates: string[]): string {
  const more = dates.length > MOST_NAMED ? ` and ${dates.length - MOST_NAMED} more, up to ${dates.at(-1)}` : '';
  const named = `${dates.slice(0, MOST_NAMED).join(', ')}${more}`;
  return dates.length === 1
    ? `The later mark of ${named} lacks changes to deals or fixings that this one holds: mark that day again too.`
    : `The later marks of ${named} lack changes to deals or fixings that this one holds: mark those days again too.`;
}
