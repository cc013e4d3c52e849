/**
 * A model with its strike on each day's overnight rate. The batch keeps one row per period, with that period's vol;
 * behind each row, every day is an option of its own with variance up to its fixing.
 */
import type { Day } from '../dates/day';
import { CapletBatch } from '../formulas/batch';
import { aggregateDays } from '../formulas/daily-options';
import { varianceTime } from '../indices/observation';
import type { DealModel } from './model';

/** One period's days. */
interface DailyStrip {
  days: CapletBatch;
  /** The days' rates, and the period's that they make. */
  rates: Float64Array;
  forward: number;
  /** How far each day's rate moves with the period's: alike for all that are not yet fixed. */
  dDailyDPeriodRate: number[];
}

function dailyStripOf(batch: CapletBatch, row: number, today: Day): DailyStrip {
  const daily = batch.dailyRates(batch.period[row]);
  const days = new CapletBatch(daily.length);
  days.count = daily.length;
  days.omega = batch.omega;
  days.periods = daily.map(({ period }) => period);
  days.volDay.fill(batch.volDay[row]);
  days.strike.fill(batch.strike[row]);
  daily.forEach(({ period, rate }, day) => {
    days.period[day] = day;
    days.amount[day] = period.accrual;
    days.forward[day] = rate;
    days.rootTime[day] = Math.sqrt(varianceTime(period.rate, today));
  });
  const { simple, tau } = batch.periodAt(row).rate;
  const forward = batch.forward[row];
  let slope = 0;
  for (const { period, rate, open } of daily)
    if (open) slope += (period.accrual / tau) * (simple ? 1 : (1 + tau * forward) / (1 + period.accrual * rate));
  return {
    days,
    rates: days.forward.slice(),
    forward,
    dDailyDPeriodRate: daily.map(({ open }) => (open ? 1 / slope : 0)),
  };
}

/** `onFactor` is for a model of the whole curve, which finds each day's variance, and perhaps its forward, itself. */
export function eachDayModel(model: DealModel, onFactor = false): DealModel {
  let strips: DailyStrip[] = [];
  function load(batch: CapletBatch, row: number): CapletBatch {
    const { days, rates, forward, dDailyDPeriodRate } = strips[row];
    const move = batch.forward[row] - forward;
    for (let day = 0; day < days.count; day++) days.forward[day] = rates[day] + move * dDailyDPeriodRate[day];
    days.vol.fill(batch.vol[row]);
    if (!onFactor) days.shift.fill(batch.shift[row]);
    return days;
  }
  const daily: DealModel = {
    ...model,
    prepare(batch, today) {
      strips = Array.from({ length: batch.count }, (_, row) => dailyStripOf(batch, row, today));
      model.prepare(batch, today);
      if (!onFactor) return;
      strips.forEach((strip, row) => {
        model.prepare(strip.days, today);
        strip.rates.set(strip.days.forward);
        strip.forward = batch.forward[row];
      });
    },
    verify(batch) {
      for (let row = batch.from; row < batch.count; row++) model.verify(load(batch, row));
    },
    formula(batch) {
      for (let row = batch.from; row < batch.count; row++) {
        const days = load(batch, row);
        model.formula(days);
        const { value, timeValue, vega } = aggregateDays(days, !batch.periodAt(row).rate.simple);
        batch.value[row] = value;
        batch.timeValue[row] = timeValue;
        batch.vega[row] = vega;
        batch.delta[row] = strips[row].dDailyDPeriodRate.reduce(
          (total, part, day) => total + part * days.delta[day],
          0,
        );
      }
    },
    dailyDeltas(row) {
      const { days } = strips[row];
      return model.onOwnCurve
        ? days.delta.map((delta, day) => (model.onOwnCurve?.(days, day) ? 0 : delta))
        : days.delta;
    },
  };
  // Its hedge is of one rate per period.
  delete daily.hedge;
  return daily;
}
