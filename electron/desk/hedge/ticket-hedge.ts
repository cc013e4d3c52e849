/** A deal that is still on the ticket: the swap that hedges it, and what it would do to a book's limits. */
import { z } from 'zod';
import { duplicateWarnings } from '../../../core/api/dealing';
import { hedgeTrade, type TradeHedge } from '../../../core/api/hedging';
import type { CurrencyRisk } from '../../../core/api/risk';
import { hasOwnVols, type Trade } from '../../../core/api/trades';
import { deskState } from '../dealing/desk-state';
import { loadDeal } from '../dealing/propose';
import { method, type Desk } from '../shared/desk';
import { workingMarket } from '../shared/working-market';
import { ticketInput } from '../ticket/methods';
import { confirmationFields, proposeAmendment, proposeTicket } from '../ticket/proposals';
import { limitsOn, type LimitUse } from './limit-utilisation';
import { varLimitsOn, varLimitsWith } from './var-limits';
import { describeSettings } from './var-settings';

const ticketInBook = ticketInput.extend({
  book: z.string().max(100),
  amending: z.string().nullable(),
  keepVols: confirmationFields.keepVols,
});

interface TicketProposal {
  terms: Trade;
  /** Whether it was priced on vols or a model of its own, which it may keep. */
  ownVols: boolean;
  hedge: TradeHedge;
  book: string;
}

function readTicket(desk: Desk, input: z.infer<typeof ticketInBook>): TicketProposal {
  const amended = input.amending === null ? undefined : loadDeal(desk, input.amending);
  const { after, priced = after.terms } = amended ? proposeAmendment(desk, amended, input) : proposeTicket(desk, input);
  const { terms } = after;
  const hedge = hedgeTrade(terms, amended?.terms, workingMarket(desk), desk.progress);
  return { terms, ownVols: hasOwnVols(priced), hedge, book: amended?.book ?? input.book };
}

export const ticketHedgeMethods = {
  ticketHedge: method('book', ticketInBook, (desk, input) => {
    const { terms, ownVols, hedge, book: name } = readTicket(desk, input);
    const { currency, swap, alone, hedged, added } = hedge;
    const book = desk.store.books.list().find((each) => each.name === name);
    const limitsWith = (risks?: CurrencyRisk[]): LimitUse[] => (book ? limitsOn(desk, book, currency, risks) : []);
    const withDeal = limitsWith(added.withDeal);
    const withSwap = limitsWith(added.withSwap);
    return {
      currency,
      book: name,
      swap,
      alone,
      hedged,
      ownVols,
      keepsVols: hasOwnVols(terms),
      repeats: input.amending === null ? duplicateWarnings(terms, deskState(desk)) : [],
      varLimits: varLimitsOn(desk, name, currency).map(({ limit, settings, currency, allCurrencies = false }) => ({
        limit,
        currency,
        allCurrencies,
        basis: describeSettings(desk, settings),
      })),
      limits: limitsWith().map((now, n) => ({ now, withDeal: withDeal[n], withSwap: withSwap[n] })),
    };
  }),

  /** Asked apart, since it takes far longer. `after` is with the deal, and with its swap too. */
  ticketVarLimit: method('replay', ticketInBook.extend({ attempt: z.int().optional() }), (desk, input) => {
    const { hedge, book } = readTicket(desk, input);
    return varLimitsWith(desk, book, hedge.currency, hedge.additions);
  }),
};
