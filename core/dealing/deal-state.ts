/** The state in which a booking or a later event leaves a deal. */
import type { Trade } from '../trades/schema';
import { InputError } from '../basics/errors';
import type { Indices } from '../indices/indices';
import { withLegacyDatesIfNeeded } from '../trades/dates';
import { parseTrade } from '../trades/schema';
import { withConfirmationReset } from './confirmation';
import type { DealEvent, DealState, ExistingDeal } from './proposal';

/** A new deal has no id, confirmation or UTI yet. */
export const termsToBook = (trade: Trade, indices: Indices): Trade =>
  withLegacyDatesIfNeeded(
    parseTrade({ ...trade, id: undefined, confirmation: undefined, uti: undefined }, indices),
    indices,
  );

/** What the event leaves out stays as it is. An undo restores the earlier terms with their confirmation. */
export function stateAfter(held: ExistingDeal, change: Partial<DealState> & { event: DealEvent }): DealState {
  const { event, terms = held.terms, book = held.book, cancelled = held.cancelled } = change;
  if (event === 'undone') return { terms, book, cancelled };
  if (held.cancelled) throw new InputError(`${held.id} is cancelled; undo that first`);
  return { terms: withConfirmationReset(held.terms, terms), book, cancelled };
}
