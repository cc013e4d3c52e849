/** The one way in which deals are stored: a proposal is checked by the core, its warnings are confirmed, and it is committed. */
import { memoise, type DecimalMark } from '../../../core/api/basics';
import { checkDeals, type BookingWarning } from '../../../core/api/dealing';
import type { NewVersion } from '../../../db/deals';
import { requireConfirmed, type Confirmed } from '../shared/confirmation';
import { saveParties } from '../shared/deal-parties';
import { signature, type Desk } from '../shared/desk';
import { deskState, prefetchForCommit } from './desk-state';
import type { ProposedChange } from './propose';
import { quotesByDeal } from './quote-status';
import { storableCheck } from './storable';

export interface UserConfirmation {
  confirmed?: Confirmed;
  locale?: { decimal: DecimalMark } | undefined;
}

function check(desk: Desk, changes: readonly ProposedChange[], { locale }: UserConfirmation): BookingWarning[] {
  const checkStorable = storableCheck(desk);
  changes.forEach(({ before, after }, n) => {
    if (n % 512 === 0) desk.progress(0.5 + n / changes.length / 4);
    if (before?.terms !== after.terms) checkStorable(after.terms);
  });
  return checkDeals(changes, deskState(desk, locale?.decimal));
}

/** What must be confirmed. It stores nothing, and throws if the changes cannot be stored. */
export const reviewDeals = (
  desk: Desk,
  changes: readonly ProposedChange[],
  confirmation: UserConfirmation = {},
): string[] => check(desk, changes, confirmation).map(({ text }) => text);

/** A new deal's quote is marked as traded, and so is that of a deal which is brought back. */
function recordQuotes(desk: Desk, changes: readonly ProposedChange[], ids: readonly string[]): void {
  const { quotes } = desk.store;
  const reinstates = ({ before, after }: ProposedChange): boolean => before?.cancelled === true && !after.cancelled;
  const tradedFrom = changes.some(reinstates) ? quotesByDeal(desk) : undefined;
  changes.forEach((change, n) => {
    const dealId = ids[n];
    const earlier = reinstates(change) ? tradedFrom?.get(dealId) : undefined;
    if (earlier !== undefined && quotes.read(earlier).dealId !== dealId)
      quotes.recordOutcome(earlier, {
        status: 'traded',
        dealId,
        reason: 'Its cancellation was undone',
        ...signature(desk),
      });
    if (!change.trades) return;
    const { quote, reason } = change.trades;
    const id = typeof quote === 'number' ? quote : quotes.insert({ ...quote, ...signature(desk) });
    quotes.recordOutcome(id, { status: 'traded', dealId, reason, ...signature(desk) });
  });
}

export interface CommitResult {
  /** Of each change's deal, in order. */
  ids: string[];
  /** Those that were confirmed. */
  warnings: string[];
}

/** All of them or none, under one signature. Make the proposal in the same transaction, so that it is still current. */
export function commitDeals(
  desk: Desk,
  changes: readonly ProposedChange[],
  confirmation: UserConfirmation = {},
): CommitResult {
  const { store } = desk;
  return store.transaction(() => {
    prefetchForCommit(desk, [...new Set(changes.map(({ after }) => after.book))]);
    const bookingWarnings = check(desk, changes, confirmation);
    const warnings = bookingWarnings.map(({ text }) => text);
    const limitNote = bookingWarnings.some(({ code }) => code === 'limit') ? ' (a limit warning was confirmed)' : '';
    requireConfirmed(warnings, confirmation.confirmed);
    const signed = signature(desk);
    const bookIdOf = memoise((name: string) => store.books.ensure(name).id);
    let number = changes.some(({ id }) => id === undefined) ? store.deals.nextNumber() : 0;
    const ids = changes.map(({ id }) => id ?? `D${number++}`);
    function* versions(): Generator<NewVersion> {
      for (const [n, { event, after, version, reason, businessDate }] of changes.entries()) {
        if (n % 512 === 0) desk.progress(0.75 + n / changes.length / 4);
        const { terms, book, cancelled } = after;
        const id = ids[n];
        yield {
          ...signed,
          id,
          version,
          bookId: bookIdOf(book),
          cancelled,
          terms: terms.id === id ? terms : { ...terms, id },
          action: event,
          reason: `${reason}${limitNote}`.trim(),
          businessDate,
        };
      }
    }
    if (changes.length > 0) store.deals.addVersions(versions());
    saveParties(
      desk,
      changes.map(({ parties }, n) => ({ id: ids[n], parties })),
    );
    recordQuotes(desk, changes, ids);
    return { ids, warnings };
  });
}
