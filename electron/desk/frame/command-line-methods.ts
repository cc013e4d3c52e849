import { z } from 'zod';
import { attempt, InputError } from '../../../core/api/basics';
import { readShorthand, viewTicket } from '../../../core/api/ticket';
import { MAX_LINE_LENGTH } from '../../../core/api/ticket-defaults';
import { describeHeld, describeTrade, type Trade } from '../../../core/api/trades';
import { cached, method } from '../shared/desk';
import { allDeals } from '../shared/positions';
import { roleOf, withRole } from '../shared/role';
import { indicesIn, workingMarket } from '../shared/working-market';
import { ticketInput } from '../ticket/methods';

const line = z.string().max(MAX_LINE_LENGTH);
const MAX_RESULTS = 6;

interface SearchEntry {
  kind: 'quote' | 'deal';
  id: string;
  summary: string;
  counterparty: string;
  text: string;
}

export const commandLineMethods = {
  /** The ticket that a line stands for, priced; null if the line is no deal. `form` holds the trader's habits. */
  shorthand: method('view', ticketInput.extend({ line }), (desk, input) => {
    const indices = indicesIn(desk);
    const read = attempt(() => readShorthand(input.line, input.form, input.locale, indices, roleOf(desk)));
    if (!read) return null;
    return read instanceof InputError
      ? { error: read.message }
      : { read: { ...read, ticket: viewTicket(withRole(desk, read.form), input.locale, workingMarket(desk)) } };
  }),

  /** The latest quotes and deals that hold every word, after any whose id is the line itself. */
  findDeals: method('book', z.strictObject({ line }), (desk, input) => {
    const indices = indicesIn(desk);
    const entry = (
      kind: 'quote' | 'deal',
      id: string,
      summary: string,
      { counterparty = '', note = '' }: Trade,
    ): SearchEntry => ({
      kind,
      id,
      summary,
      counterparty,
      text: `${id} ${summary} ${counterparty} ${note}`.toLowerCase(),
    });
    const entries = cached(desk, 'findable', ['deals', 'quotes'], () => [
      ...desk.store.quotes
        .list()
        .toSorted((a, b) => b.id - a.id)
        .map(({ id, terms }) => entry('quote', `Q${id}`, describeTrade(terms, indices), terms)),
      ...allDeals(desk)
        .versions.toReversed()
        .map(({ id, terms }) => entry('deal', id, describeHeld(terms, indices), terms)),
    ]);
    const wanted = input.line.trim().toLowerCase();
    const words = wanted.split(/\s+/);
    const found = entries.filter(({ text }) => words.every((word) => text.includes(word)));
    const exact = found.filter(({ id }) => id.toLowerCase() === wanted);
    const firstOfKind = (kind: string): SearchEntry[] =>
      found.filter((other) => other.kind === kind && !exact.includes(other)).slice(0, MAX_RESULTS / 2);
    return [...exact, ...firstOfKind('deal'), ...firstOfKind('quote')];
  }),
};
