/**
 * Options on each day's rate, aggregated into one on their period. With δ a day's accrual, f its forward and v its
 * option's value, the period's interest differs from what it would be without them by
 *   averaged     Σ δ v
 *   compounded   ω (Π (1 + δ f) − Π (1 + δ (f − ω v)))
 */
import type { CapletBatch } from './batch';

/** For rows `from` up to `count` of a valued batch of days, whose amounts are their accruals. It is a rate a year. */
export function aggregateValue(
  { omega, from, count, amount, forward, value }: CapletBatch,
  compounded: boolean,
): number {
  let total = 0;
  let tau = 0;
  let boundedGrowth = 1;
  // Each difference of two products is built up term by term, to avoid cancellation.
  for (let day = from; day < count; day++) {
    if (compounded) total *= 1 + amount[day] * forward[day];
    total += boundedGrowth * amount[day] * value[day];
    if (compounded) boundedGrowth *= 1 + amount[day] * (forward[day] - omega * value[day]);
    tau += amount[day];
  }
  return total / tau;
}

/** The same for its time value and vega. Each day's delta is replaced by the period's delta to that day's rate. */
export function aggregateGreeks(days: CapletBatch, compounded: boolean): { timeValue: number; vega: number } {
  const { omega, amount, forward, value, timeValue, delta, vega } = days;
  const growth = (day: number, option: number): number =>
    compounded ? 1 + amount[day] * (forward[day] - omega * option) : 1;
  const total = { timeValue: 0, vega: 0 };
  let tau = 0;
  let unboundedGrowth = 1;
  let boundedGrowth = 1;
  for (let day = days.from; day < days.count; day++) {
    total.timeValue =
      total.timeValue * growth(day, value[day] - timeValue[day]) + boundedGrowth * amount[day] * timeValue[day];
    unboundedGrowth *= growth(day, 0);
    boundedGrowth *= growth(day, value[day]);
    tau += amount[day];
  }
  for (let day = days.from; day < days.count; day++) {
    const others = boundedGrowth / growth(day, value[day]);
    total.vega += others * amount[day] * vega[day];
    delta[day] = (amount[day] * (omega * (unboundedGrowth / growth(day, 0) - others) + others * delta[day])) / tau;
  }
  return { timeValue: total.timeValue / tau, vega: total.vega / tau };
}

/** What one leg struck on each day pays, as a rate a year, if the days set at these rates. */
export function dailyPayoff(
  days: readonly { accrual: number; rate: number }[],
  strike: number,
  omega: number,
  compounded: boolean,
): number {
  let paid = 0;
  let boundedGrowth = 1;
  let tau = 0;
  for (const { accrual, rate } of days) {
    const payoff = Math.max(omega * (rate - strike), 0);
    paid += accrual * (boundedGrowth * payoff + (compounded ? paid * rate : 0));
    if (compounded) boundedGrowth *= 1 + accrual * (rate - omega * payoff);
    tau += accrual;
  }
  return paid / tau;
}
