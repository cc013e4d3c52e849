import { expect, test } from 'vitest';
import { dealQuote, quoteTicket } from '../../../core/ticket/offered-quote';
import { AS_OF, EN, flatData, marketOf } from '../../support/pricing';

const FORM = { product: 'cap', side: 'sell', index: 'EUR-EURIBOR-6M', notional: '25m', end: '5y', capStrike: '3' };
const OWN_VOL = { model: 'normal', vol: '80' };

test('a quote dealt at a running premium uses the annuity of the market that it was quoted on', () => {
  const quotedOn = marketOf(flatData(0.02));
  const today = marketOf(flatData(0.06));
  const quoteOn = (market, typed = {}) => quoteTicket({ ...FORM, ...OWN_VOL, ...typed }, EN, market, { today: AS_OF });
  const typed = { premium: '30bp pa', tradeDate: undefined, locale: EN };
  const { terms, requote } = dealQuote({ ...quoteOn(quotedOn), id: 7 }, typed, quotedOn, today);
  expect(terms.premium).toBe(quoteOn(quotedOn, { premium: '30bp pa' }).terms.premium);
  expect(terms.premium - quoteOn(today, { premium: '30bp pa' }).terms.premium).toBeGreaterThan(10_000);
  expect(requote.quoting.requoteOf).toBe(7);
});
