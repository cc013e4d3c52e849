import { expect, test } from 'vitest';
import { viewTicket } from '../../core/ticket/price-ticket';
import { roundSolvedStrike } from '../../core/ticket/round-strike';
import { FORM } from '../support/desk';
import { CAP, EN, near, pv, sample } from '../support/pricing';

const priced = (form) => viewTicket(form, EN, sample).price;
const COLLAR = { ...FORM, product: 'collar', capStrike: '3.5', floorStrike: 'zc' };

test.each([1, 5, 12.5, 25])('a zero-cost collar rounded to %d bp costs its cap less its floor', (stepBp) => {
  const solved = priced(COLLAR);
  const rounded = priced({ ...COLLAR, ...roundSolvedStrike(COLLAR, stepBp, EN, sample) });
  const { floorStrike } = rounded.trade;
  const steps = (floorStrike * 1e4) / stepBp;
  near(steps, Math.round(steps), 1e-9);
  expect(Math.abs(floorStrike - solved.trade.floorStrike)).toBeLessThanOrEqual(stepBp / 2e4);
  expect([solved.solvedFor, rounded.solvedFor, rounded.trade.premium]).toEqual(['floorStrike', null, undefined]);
  const terms = { ...CAP, notional: 25e6, end: '5Y' };
  const floor = { ...terms, product: 'floor', capStrike: undefined, floorStrike };
  near(rounded.prices.mid.cash, pv({ ...terms, capStrike: 0.035 }) - pv(floor), 1e-4);
});

test('the premium that a strike was solved for is given up, and an unsolved strike is not rounded', () => {
  const budget = { ...FORM, capStrike: '?', premium: '200k' };
  const rounded = priced({ ...budget, ...roundSolvedStrike(budget, 25, EN, sample) });
  expect(rounded.dealt).toBeNull();
  expect(Math.sign(rounded.prices.offer.cash - 200_000)).toBe(
    Math.sign(priced(budget).trade.capStrike - rounded.trade.capStrike),
  );
  expect(() => roundSolvedStrike(FORM, 5, EN, sample)).toThrow('No strike is being solved');
});
