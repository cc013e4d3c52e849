/** Proposals to book or change deals. They store nothing: see commit.ts. */
import { z } from 'zod';
import { InputError } from '../../../core/basics/errors';
import { later } from '../../../core/dates/day';
import { withConfirmationReset } from '../../../core/dealing/confirmation';
import { novationsOf } from '../../../core/dealing/novation-checks';
import type { DealChange, DealEvent, DealState } from '../../../core/dealing/proposal';
import { EVENT_NAMES, versionDifferences } from '../../../core/dealing/versions';
import type { Parties } from '../../../core/pricing/two-way';
import { withLegacyDatesIfNeeded } from '../../../core/trades/dates';
import { parseTrade, type Trade } from '../../../core/trades/schema';
import { requireReadable } from '../../../core/trades/unreadable';
import type { Signature } from '../../../db/connection';
import type { DealVersion } from '../../../db/deals';
import type { NewQuote } from '../../../db/quotes';
import { businessDating } from '../shared/business-date';
import type { Desk } from '../shared/desk';
import { indicesIn } from '../shared/working-market';

/** A change, with what the store needs besides. */
export interface ProposedChange extends DealChange {
  version: number;
  reason: string;
  businessDate: string;
  /** In whose name a new deal is done. */
  parties?: Parties | undefined;
  /** The quote to mark as traded by a new deal: a stored one, or what was dealt, to be saved. */
  trades?: { quote: number | Omit<NewQuote, keyof Signature>; reason: string } | undefined;
}

export type Booking = Pick<
  ProposedChange,
  'label' | 'priced' | 'quote' | 'package' | 'parties' | 'trades' | 'reason'
> & { book: string };

/** A new deal, which is given its id when it is committed. */
export function proposeBooking(desk: Desk, trade: Trade, { book, ...rest }: Booking): ProposedChange {
  const indices = indicesIn(desk);
  const terms = withLegacyDatesIfNeeded(
    parseTrade({ ...trade, id: undefined, confirmation: undefined, uti: undefined }, indices),
    indices,
  );
  return {
    ...rest,
    event: 'booked',
    after: { terms, book, cancelled: false },
    version: 1,
    businessDate: businessDating(desk)(terms.tradeDate),
  };
}

/** A deal at the version that its editor saw. */
export const seenDeal = z.strictObject({ id: z.string(), version: z.int() });
type Seen = z.infer<typeof seenDeal>;

const brief = (text: string): string => (text.length > 60 ? `${text.slice(0, 60)}…` : text || 'none');

function conflict(desk: Desk, seen: Seen, held: DealVersion): InputError {
  const before = desk.store.deals.versionsOf(seen.id).find(({ version }) => version === seen.version) ?? held;
  const what = versionDifferences(before, held).map(
    ({ field, from, to }) => `; ${field} ${brief(from)} → ${brief(to)}`,
  );
  return new InputError(
    `${seen.id} has changed since you opened it, so nothing was saved. It is now at version ${held.version}, ${held.action === 'confirmed' ? 'its confirmation recorded' : EVENT_NAMES[held.action].toLowerCase()} by ${held.user}${held.reason && ` (${brief(held.reason)})`}${what.join('')}.`,
    'version',
  );
}

/** The deal as it stands, if it can be read. */
export function heldDeal(desk: Desk, id: string, find = desk.store.deals.finder()): DealVersion {
  const held = find(id);
  if (!held) throw new InputError(`There is no deal ${id}`);
  requireReadable(held.terms);
  return held;
}

/** Throws unless each deal is still as its editor saw it. */
export function heldAsSeen(desk: Desk, deals: readonly Seen[]): DealVersion[] {
  const find = desk.store.deals.finder(deals.map(({ id }) => id));
  return deals.map((seen, n) => {
    if (n % 512 === 0) desk.progress(n / deals.length / 2);
    const held = heldDeal(desk, seen.id, find);
    if (held.version !== seen.version) throw conflict(desk, seen, held);
    return held;
  });
}

/** Maturing is recorded as a version, but is nobody's change. */
export const lastChange = (desk: Desk, held: DealVersion): DealVersion =>
  held.action === 'matured'
    ? (desk.store.deals.versionsOf(held.id).findLast(({ action }) => action !== 'matured') ?? held)
    : held;

/** An event, and what it makes different. */
export interface Change extends Partial<DealState>, Pick<DealChange, 'priced'> {
  event: DealEvent;
  /** The day that it was agreed, if it says. */
  agreedOn?: string;
}

/** Going back across a novation cancels the deal that it created, or brings that back. */
function createdByNovation(desk: Desk, changes: readonly ProposedChange[]): ProposedChange[] {
  const changed = new Set(changes.map(({ id }) => id));
  return changes.flatMap(({ id = '', event, before, after, reason }) => {
    if (event !== 'undone' || before?.cancelled || after.cancelled) return [];
    const [was, now] = [before, after].map((state) => novationsOf(id, state).map(({ to }) => to));
    const created = [...was.filter((to) => !now.includes(to)), ...now.filter((to) => !was.includes(to))]
      .filter((to) => !changed.has(to))
      .flatMap((to) => desk.store.deals.finder([to])(to) ?? []);
    return proposeChanges(desk, created, reason, (held) =>
      held.terms.novatedFrom?.deal !== id || held.cancelled !== now.includes(held.id)
        ? undefined
        : { event: 'undone', cancelled: !held.cancelled },
    ).map((change) => ({ ...change, label: change.id }));
  });
}

/** `change` gives undefined for a deal that is already as wanted. */
export function proposeChanges(
  desk: Desk,
  deals: readonly DealVersion[],
  reason: string,
  change: (held: DealVersion) => Change | undefined,
): ProposedChange[] {
  const dated = businessDating(desk);
  const changes = deals.flatMap((held): ProposedChange[] => {
    requireReadable(held.terms);
    const wanted = change(held);
    if (!wanted) return [];
    const { event, agreedOn, priced, terms = held.terms, book = held.book, cancelled = held.cancelled } = wanted;
    if (held.cancelled && event !== 'undone') throw new InputError(`${held.id} is cancelled; undo that first`);
    return [
      {
        id: held.id,
        label: deals.length > 1 ? held.id : undefined,
        event,
        before: held,
        after: { terms: event === 'undone' ? terms : withConfirmationReset(held.terms, terms), book, cancelled },
        priced,
        version: held.version + 1,
        reason,
        businessDate: later(dated(agreedOn), lastChange(desk, held).businessDate),
      },
    ];
  });
  return [...changes, ...createdByNovation(desk, changes)];
}

/** Back to an earlier version: by default the one before the last change. Undoing a booking cancels the deal. */
export function undone(desk: Desk, held: DealVersion, to: number = lastChange(desk, held).version - 1): Change {
  if (to === 0) return { event: 'undone', cancelled: true };
  const earlier = desk.store.deals.versionsOf(held.id).find(({ version }) => version === to);
  if (!earlier) throw new InputError(`${held.id} has no version ${to}`);
  requireReadable(earlier.terms);
  return { event: 'undone', terms: earlier.terms, book: earlier.book, cancelled: earlier.cancelled };
}
