import { expect, test } from 'vitest';
import { toIso } from '../../core/dates/day';
import { estimateVasicek, principalComponents } from '../../core/history/factor-estimates';
import { simulatedHistory } from '../../core/history/simulated';
import { seeded } from '../../core/math/random';
import { simpleCap } from '../../core/studies/average-rate';
import { BLOOMBERG_DEAL, BLOOMBERG_MARKET } from '../../core/studies/bloomberg-deal';
import { ALI_DUALEH, CARVERHILL, HUBBES, LONGSTAFF } from '../../core/studies/printed';
import { resetError } from '../../core/studies/reset-error';
import { runStudy } from '../../core/studies/run-study';
import { showStudy, STUDY_PAGES } from '../../electron/desk/studies/pages';
import { detail, marketOf, near } from '../support/pricing';

const longstaff = (changes) =>
  runStudy({ study: 'average-rate', ...LONGSTAFF.inputs, rate: 0.06, strike: 0.06, ...changes });

test('Longstaff’s exhibits 5, 6, 8 and 9', () => {
  LONGSTAFF.rates.forEach((rate, n) =>
    LONGSTAFF.strikes.forEach((strike, k) => {
      const { fullCap, averageCap } = longstaff({ rate, strike });
      near(fullCap, LONGSTAFF.fullCap[n][k], 1e-5);
      near(averageCap, LONGSTAFF.averageCap[n][k], 1e-5);
      near(averageCap / fullCap, LONGSTAFF.ratio[n][k], 4e-5);
      near((longstaff({ rate: rate + 1e-4, strike }).fullCap - fullCap) / 1e-4, LONGSTAFF.fullCapDelta[n][k], 6e-6);
    }),
  );
});

test('his deltas are exact, and a long caplet’s is negative', () => {
  const running = { years: 0.5, elapsedYears: 0.5, averageToDate: 0.065 };
  const [up, down, at] = [0.060001, 0.059999, 0.06].map((rate) => longstaff({ ...running, rate }));
  for (const cap of ['fullCap', 'averageCap']) near(at[`${cap}Delta`], (up[cap] - down[cap]) / 2e-6, 1e-7);
  expect(simpleCap({ ...LONGSTAFF.inputs, rate: 0.06 }, 0.07, 5).delta).toBeLessThan(-8e-4);
});

test('no mean reversion and no vol give their limits, with no digits lost near them', () => {
  for (const [limit, close] of [
    [{ beta: 0 }, { beta: 1e-12 }],
    [{ sigma: 0 }, { sigma: 1e-14 }],
    [{ beta: 0.5 }, { beta: 0.5 - 1e-13 }],
  ])
    near(longstaff({ ...limit, strike: 0.05 }).averageCap, longstaff({ ...close, strike: 0.05 }).averageCap, 1e-13);
  near(longstaff({ sigma: 0, strike: 0.05 }).averageCap, 0.01 * Math.exp(-0.06), 1e-15);
  expect(() => longstaff({ beta: -1 })).toThrow('beta: must be at least 0');
});

test('Carverhill’s table 9.1', () => {
  for (const [rate, ...printed] of CARVERHILL.table)
    Object.values(runStudy({ study: 'swap-hedge', ...CARVERHILL.inputs, rate })).forEach((ours, n) =>
      near(ours, printed[n], 1e-6),
    );
});

test('Hubbes’s example, and an arbitrage refused by name', () => {
  const floor = { study: 'replication', product: 'floor', ...HUBBES.inputs };
  near(runStudy(floor).price, HUBBES.price, 5e-4);
  near(runStudy(floor).hedgeRatio, HUBBES.hedgeRatio, 5e-3);
  expect(() => runStudy({ ...floor, rate: 0.11 })).toThrow('rate: must lie between');
});

test('Ali and Dualeh’s caplet table', () => {
  const { caplets } = detail(BLOOMBERG_DEAL, marketOf(BLOOMBERG_MARKET));
  expect(caplets).toHaveLength(18);
  caplets.forEach(({ pv }, n) => near(pv / 1e4, ALI_DUALEH.rows[n + 1][2], 6e-4));
});

test('Merrill and Babbel: puts fall short by τL of the deferred payoff, and a longer bill changes the sign', () => {
  near(resetError(0.08, 0.5, 6, 0.12), (0.06 * 0.02) / 1.06, 1e-16);
  expect([0.1, 0.24].map((rate) => Math.sign(resetError(0.08, 0.5, 6.5, rate)))).toEqual([-1, 1]);
});

test('every page opens on its paper’s inputs, and names a bad one', () => {
  for (const page of Object.values(STUDY_PAGES)) {
    const opened = showStudy(page, {}, '.', simulatedHistory);
    expect([
      opened.asPrinted,
      opened.view.charts.flatMap(({ series }) => series.flatMap(({ points }) => points.flat())).every(Number.isFinite),
    ]).toEqual([true, true]);
    expect(showStudy(page, { strike: '900' }, '.', simulatedHistory).inputs.find(({ error }) => error).key).toBe(
      'strike',
    );
  }
});

test('components and Vasicek’s parameters are recovered from paths that have them', () => {
  const random = seeded(8);
  const dates = Array.from({ length: 30_000 }, (_, n) => toIso(n));
  let [level, slope, rate] = [0, 0, 0.04];
  const step = () => random.normal() / Math.sqrt(252);
  const zeros = dates.map(() => ((level += 0.009 * step()), (slope += 0.003 * step()), [level - slope, level + slope]));
  const [first] = principalComponents({ years: [1, 5], dates, zeros });
  near(first.share, 0.9, 0.01);
  for (const vol of first.vols) near(vol, 0.009, 3e-4);
  const { alpha, beta, sigma } = estimateVasicek({
    dates,
    rates: dates.map(() => (rate += (2 * (0.04 - rate)) / 252 + 0.01 * step())),
  });
  near(beta, 2, 0.4);
  near(alpha / beta, 0.04, 0.001);
  near(sigma, 0.01, 2e-4);
});
