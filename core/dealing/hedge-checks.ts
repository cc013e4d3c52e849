/** A deal and the hedges that name it belong in one book, and a hedge without its deal is an open position. */
import { isNovatedInFull, remainingShare } from '../trades/unwinds';
import { sameBook, toBookingWarnings, type DealChange, type DealCheck, type DealState } from './proposal';

const isLive = ({ cancelled, terms }: DealState): boolean => !cancelled && remainingShare(terms) > 0;

const movesOrEnds = ({ before, after }: DealChange): boolean =>
  before !== undefined && (!sameBook(before.book, after.book) || (isLive(before) && !isLive(after)));

export const checkHedges: DealCheck = (changes, desk) => {
  if (!changes.some(movesOrEnds)) return [];
  const statesAfter = new Map(changes.map(({ id, after }) => [id, after]));
  const texts = desk.hedges().flatMap((hedge) => {
    const id = hedge.terms.hedgeOf ?? '';
    const deal = statesAfter.has(id) || statesAfter.has(hedge.id) ? desk.find(id) : undefined;
    const hedgeAfter = statesAfter.get(hedge.id) ?? hedge;
    if (!deal || !isLive(deal) || !isLive(hedgeAfter)) return [];
    const dealAfter = statesAfter.get(id) ?? deal;
    if (!dealAfter.cancelled && isNovatedInFull(dealAfter.terms))
      return [`${hedge.id} is booked as a hedge of ${id}, and will not follow it to the new deal.`];
    if (!isLive(dealAfter)) return [`${hedge.id} hedges ${id}, and will stay live without it.`];
    const separated = sameBook(deal.book, hedge.book) && !sameBook(dealAfter.book, hedgeAfter.book);
    return separated ? [`${id} will be in ${dealAfter.book}, and its hedge ${hedge.id} in ${hedgeAfter.book}.`] : [];
  });
  return toBookingWarnings('hedge', texts);
};
