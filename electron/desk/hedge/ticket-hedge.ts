/** A deal that is still on the ticket: the swap that hedges it, and what it would do to a book's limits. */
import { z } from 'zod';
import { InputError } from '../../../core/basics/errors';
import { duplicateWarnings } from '../../../core/dealing/terms-checks';
import { outcomeOf, type Position } from '../../../core/hedging/proposal';
import { deltaSwap } from '../../../core/hedging/swaps';
import { presentValues, resolveTrades } from '../../../core/instruments/book';
import { combined, totalsWithVega, withNormalVega, type RiskWithVega } from '../../../core/risk/normal-vega';
import { fullRisk } from '../../../core/risk/summary';
import { hasOwnVols, peakNotional, sideSign, type Trade } from '../../../core/trades/schema';
import { deskState } from '../dealing/desk-state';
import { loadDeal } from '../dealing/propose';
import { method, type Desk } from '../shared/desk';
import { workingMarket } from '../shared/working-market';
import { ticketInput } from '../ticket/methods';
import { confirmationFields, proposeAmendment, proposeTicket } from '../ticket/proposals';
import { limitsOn, type LimitUse } from './limit-utilisation';
import { varLimitOn, varLimitWith } from './var-limits';
import { settingsInWords } from './var-settings';

function positionIn(desk: Desk, trade: Trade): Position {
  const market = workingMarket(desk);
  const resolved = resolveTrades([trade], market);
  const { values, ...found } = fullRisk(resolved, market);
  if (values[0] instanceof InputError) throw values[0];
  const risk = withNormalVega(found, resolved, market);
  const currency = market.indices.currencyOf(trade.index);
  return { resolved, market, currency, risk, gross: risk, only: 0, progress: desk.progress };
}

const ticketInBook = ticketInput.extend({
  book: z.string().max(100),
  amending: z.string().nullable(),
  keepVols: confirmationFields.keepVols,
});

interface OnTicket {
  terms: Trade;
  /** Whether it was priced on vols or a model of its own, which it may keep. */
  ownVols: boolean;
  position: Position;
  book: string;
  /** The opposite of the deal that it amends, which takes that one out of the book's figures; none if it is not in them. */
  reversed: Trade[];
}

function onTicket(desk: Desk, input: z.infer<typeof ticketInBook>): OnTicket {
  const held = input.amending === null ? undefined : loadDeal(desk, input.amending);
  const { after, priced = after.terms } = held ? proposeAmendment(desk, held, input) : proposeTicket(desk, input);
  const { terms } = after;
  const position = positionIn(desk, terms);
  const { market, currency } = position;
  const counts = (trade: Trade): boolean =>
    market.indices.currencyOf(trade.index) === currency &&
    typeof presentValues(resolveTrades([trade], market), market)[0] === 'number';
  const reversed: Trade[] =
    held && counts(held.terms) ? [{ ...held.terms, side: sideSign(held.terms) > 0 ? 'sell' : 'buy' }] : [];
  return { terms, ownVols: hasOwnVols(priced), position, book: held?.book ?? input.book, reversed };
}

export const ticketHedgeMethods = {
  ticketHedge: method('book', ticketInBook, (desk, input) => {
    const { terms, ownVols, position, book: name, reversed } = onTicket(desk, input);
    const { market, currency, risk } = position;
    const swap = deltaSwap(position);
    const hedged = swap ? outcomeOf(position, [swap]).left : risk;

    const book = desk.store.books.list().find((each) => each.name === name);
    const out = reversed.length > 0 && positionIn(desk, reversed[0]).risk;
    const limitsWith = (added?: RiskWithVega): LimitUse[] =>
      book ? limitsOn(desk, book.id, name, currency, added && out ? combined(added, out) : added) : [];
    const withDeal = limitsWith(risk);
    const withSwap = limitsWith(hedged);
    const varLimit = varLimitOn(desk, name, currency);
    return {
      currency,
      book: name,
      swap: swap ? { ...swap, notional: peakNotional(swap.trade) } : null,
      alone: totalsWithVega(risk, market),
      hedged: totalsWithVega(hedged, market),
      ownVols,
      keepsVols: hasOwnVols(terms),
      repeats: input.amending === null ? duplicateWarnings(terms, deskState(desk)) : [],
      varLimit: varLimit ? { limit: varLimit.limit, basis: settingsInWords(desk, varLimit.settings) } : null,
      limits: limitsWith().map((now, n) => ({ now, withDeal: withDeal[n], withSwap: withSwap[n] })),
    };
  }),

  /** Asked apart, since it takes far longer. `after` is with the deal, and with its swap too. */
  ticketVarLimit: method('replay', ticketInBook.extend({ attempt: z.int().optional() }), (desk, input) => {
    const { terms, position, book, reversed } = onTicket(desk, input);
    const swap = deltaSwap(position);
    return varLimitWith(desk, book, position.currency, [[terms, ...reversed], swap ? [swap.trade] : []]);
  }),
};
