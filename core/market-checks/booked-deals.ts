/** What a change of holidays or of an index's definition would do to booked deals. */
import { InputError } from '../basics/errors';
import { counted } from '../basics/text';
import { toIso, type Day } from '../dates/day';
import type { Indices } from '../indices/indices';
import type { Period } from '../indices/period';
import { observedPeriodsOf, resolveTrades } from '../instruments/book';
import type { Market } from '../market/market';
import type { Trade } from '../trades/schema';

export interface BookedDeal {
  id: string;
  terms: Trade;
}

const MAX_NAMED = 10;

const DATES: [string, (period: Period) => Day][] = [
  ['period start', ({ start }) => start],
  ['period end', ({ end }) => end],
  ['fixing', ({ rate }) => rate.fixingDate],
  ['payment', ({ pay }) => pay],
];

const REDEFINED = [
  ['kind', 'kind'],
  ['frequency', 'tenor'],
  ['dayCount', 'day count'],
  ['spotLag', 'spot lag'],
] as const;

function periodsOf(trades: Trade[], asOf: Day, indices: Indices): (position: number) => Period[] {
  const { deals } = resolveTrades(trades, { asOf, indices });
  return (position) => {
    const deal = deals[position];
    return deal instanceof InputError ? [] : observedPeriodsOf(deal);
  };
}

function firstMove(before: Period[], after: Period[]): string | undefined {
  for (const [n, period] of before.entries()) {
    const next = after.at(n);
    if (!next) return `no period from ${toIso(period.start)}`;
    for (const [what, dayOf] of DATES)
      if (dayOf(period) !== dayOf(next)) return `${what} from ${toIso(dayOf(period))} to ${toIso(dayOf(next))}`;
  }
  return undefined;
}

/** Names each deal's first date to move. Both schedules are made on one date, so that only the definitions differ. */
export function movedDates(deals: readonly BookedDeal[], before: Market, after: Market): string | undefined {
  if (deals.length === 0) return undefined;
  const trades = deals.map(({ terms }) => terms);
  const previous = periodsOf(trades, before.asOf, before.indices);
  const next = periodsOf(trades, before.asOf, after.indices);
  const moves = deals.flatMap(({ id }, position) => {
    const move = firstMove(previous(position), next(position));
    return move ? [`${id} (${move})`] : [];
  });
  if (moves.length === 0) return undefined;
  const more = moves.length > MAX_NAMED ? ' and others' : '';
  return `Moves the dates of ${counted(moves.length, 'booked deal')}: ${moves.slice(0, MAX_NAMED).join(', ')}${more}.`;
}

/** A day count or a kind of rate moves no date, and still changes what every deal on the index pays. */
export function redefinedIndices(deals: readonly BookedDeal[], before: Market, after: Market): string[] {
  return (before.data.indices ?? []).flatMap((previous) => {
    const next = after.data.indices?.find(({ name }) => name === previous.name);
    const users = deals.filter(({ terms }) => terms.index === previous.name);
    if (!next || users.length === 0) return [];
    const changes = REDEFINED.filter(([field]) => previous[field] !== next[field]).map(
      ([field, label]) => `its ${label} from ${previous[field]} to ${next[field]}`,
    );
    if (changes.length === 0) return [];
    return [
      `Redefines ${previous.name} under ${counted(users.length, 'booked deal')}, such as ${users[0].id}: ${changes.join(', and ')}.`,
    ];
  });
}

/** The indices and calendars that deals use and that would vanish, and the indices that would change currency. */
export function lostDefinitions(deals: readonly BookedDeal[], before: Market, after: Market): string[] {
  const inUse = (what: string, uses: (terms: Trade) => boolean): string[] => {
    const users = deals.filter(({ terms }) => uses(terms));
    if (users.length === 0) return [];
    return [`${what} is used by ${counted(users.length, 'deal')}, such as ${users[0].id}.`];
  };
  const previous = before.indices;
  const next = after.indices;
  const ofIndices = previous.names.flatMap((name) => {
    const onIndex = ({ index }: Trade): boolean => index === name;
    if (!next.names.includes(name)) return inUse(`This removes ${name}, which`, onIndex);
    const currency = next.currencyOf(name);
    return currency === previous.currencyOf(name) ? [] : inUse(`This moves ${name} into ${currency}, and it`, onIndex);
  });
  const ofCalendars = previous.calendarNames
    .filter((name) => !next.calendarNames.includes(name))
    .flatMap((name) =>
      inUse(`This removes the calendar ${name}, which`, ({ calendars = [] }) => calendars.includes(name)),
    );
  return [...ofIndices, ...ofCalendars];
}
