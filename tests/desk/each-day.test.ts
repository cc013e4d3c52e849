import { expect, test } from 'vitest';
import { resolveTrades } from '../../core/instruments/book';
import { strikeRisk } from '../../core/risk/strike-risk';
import { borrowerChoices } from '../../core/ticket/borrower-choices';
import { viewTicket } from '../../core/ticket/price-ticket';
import { parseTrade } from '../../core/trades/schema';
import { FORM } from '../support/desk';
import { CAP, EN, flatData, marketOf, near, sample } from '../support/pricing';

const DAILY = { ...FORM, index: 'GBP-SONIA', frequency: '12m', end: '1y', start: '2027-03-01', optionOn: 'each-day' };

test('a cap on each day’s rate leaves the borrower paying its strike, compounded', () => {
  const cap = borrowerChoices({ ...DAILY, capStrike: '4' }, EN, sample).choices[3];
  near(cap.worst - cap.premium.running, Math.expm1(0.04), 1e-5);
  near(cap.allIn.at(-1), cap.worst, 1e-10);
});

test('the ticket’s worst rate is compounded too', () => {
  const { price } = viewTicket({ ...DAILY, capStrike: '4', premium: '0' }, EN, sample);
  near(price.worstAllIn, Math.expm1(0.04), 1e-5);
});

test('averaged, it leaves the strike itself', () => {
  const cap = borrowerChoices({ ...DAILY, capStrike: '4', averaging: 'simple' }, EN, sample).choices[3];
  near(cap.worst - cap.premium.running, 0.04, 1e-12);
  near(cap.allIn.at(-1), cap.worst, 1e-10);
});

test('strike risk adds up the days that fix within the horizon', () => {
  const deal = { ...CAP, index: 'EUR-ESTR', start: '2026-04-07', end: '1Y', capStrike: 0.031, optionOn: 'each-day' };
  const market = marketOf(flatData(0.03, { curves: [{ ...flatData(0.03).curves[0], index: 'EUR-ESTR' }] }));
  const trades = [deal, { ...deal, capStrike: 0.06 }].map((terms) => parseTrade(terms, market.indices));
  const days = Date.UTC(2026, 3, 17) / 864e5 - market.asOf;
  const { rows } = strikeRisk(resolveTrades(trades, market), market, days, 0.005);
  expect(rows).toMatchObject([{ date: '2026-04-07', through: '2026-04-17', deals: [0] }]);
  // Friday the 17th accrues to Monday the 20th.
  near(rows[0].deltaJump, CAP.notional * (13 / 360) * 1e-4, 1e-9);
});
