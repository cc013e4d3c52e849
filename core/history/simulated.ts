/** A made-up history, so that the screens that need one work on first start. It is marked as simulated wherever it is shown. */
import { dayOf, toIso, weekday } from '../dates/day';
import { tenorYears } from '../dates/tenor';
import { seeded } from '../math/random';
import type { History } from './history';

const SERIES = ['3M', '6M', '1Y', '2Y', '3Y', '5Y', '7Y', '10Y'];

/** Level, slope and hump factors that revert to their means, under a vol that clusters as GARCH has it. */
export function simulatedHistory(): History {
  const random = seeded(11);
  const factors = [
    { mean: 0.04, vol: 0.0078, reversion: 0.35, loading: (): number => 1 },
    { mean: -0.006, vol: 0.0062, reversion: 0.6, loading: (t: number): number => Math.exp(-t / 2.5) },
    { mean: -0.004, vol: 0.0085, reversion: 1.2, loading: (t: number): number => (t / 2.5) * Math.exp(-t / 2.5) },
  ];
  const levels = factors.map(({ mean }) => mean);
  const history: History = { yields: 'zero', series: SERIES, dates: [], rates: [] };
  let varianceRatio = 1;
  for (let day = dayOf(2021, 1, 4); day <= dayOf(2025, 12, 31); day++) {
    if (weekday(day) % 6 === 0) continue;
    const shocks = factors.map(() => Math.sqrt(varianceRatio) * random.normal());
    factors.forEach(
      ({ mean, vol, reversion }, n) =>
        (levels[n] += (reversion * (mean - levels[n])) / 252 + (vol * shocks[n]) / Math.sqrt(252)),
    );
    varianceRatio = 0.03 + 0.07 * shocks[0] ** 2 + 0.9 * varianceRatio;
    history.dates.push(toIso(day));
    history.rates.push(
      SERIES.map((tenor) =>
        Number(factors.reduce((rate, { loading }, n) => rate + levels[n] * loading(tenorYears(tenor)), 0).toFixed(6)),
      ),
    );
  }
  return history;
}
