/**
 * A model with its strike on each day's overnight rate. The batch keeps one row per period, with that period's vol;
 * behind each row, every day is an option of its own with variance up to its fixing.
 */
import type { Day } from '../dates/day';
import { CapletBatch, type DailyRates } from '../formulas/batch';
import { aggregateGreeks, aggregateValue } from '../formulas/daily-options';
import { SCRATCH } from '../formulas/scratch-batch';
import { varianceTime } from '../indices/observation';
import { range } from '../math/arrays';
import type { DealModel } from './model';
import { acceptAll } from './quoted';

/** One period's days. */
interface DailyStrip {
  /** Their positions in the batch's daily rates. */
  positions: readonly number[];
  /** The period's rate that the days' make, as the market has it and as the model does. */
  marketForward: number;
  forward: number;
  strike: number;
  /** Set if a model of the whole curve has prepared the days: their batch, and their rates in that model. */
  prepared?: { days: CapletBatch; rates: Float64Array };
  /** As last valued. */
  deltas?: Float64Array;
}

/** Each day that is not yet fixed moves by this much with the period's rate. */
function dDailyDPeriodRate(batch: CapletBatch, row: number, { positions, marketForward }: DailyStrip): number {
  const { accrual, rate, open } = batch.dailyRates;
  const { simple, tau } = batch.periodAt(row).rate;
  let slope = 0;
  for (const day of positions)
    if (open[day]) slope += simple ? accrual[day] : accrual[day] / (1 + accrual[day] * rate[day]);
  return slope === 0 ? 0 : tau / (slope * (simple ? 1 : 1 + tau * marketForward));
}

function fillDays(
  days: CapletBatch,
  daily: DailyRates,
  { positions, strike }: DailyStrip,
  volDay: Day,
  today: Day,
): CapletBatch {
  const { period, amount, forward, rootTime, strike: strikes, volDay: volDays } = days;
  const { periods, accrual, rate, rootTime: rootTimeToday } = daily;
  const isToday = today === daily.asOf;
  days.count = positions.length;
  days.periods = periods;
  for (let day = 0; day < positions.length; day++) {
    const own = (period[day] = positions[day]);
    amount[day] = accrual[own];
    forward[day] = rate[own];
    rootTime[day] = isToday ? rootTimeToday[own] : Math.sqrt(varianceTime(periods[own].rate, today));
    strikes[day] = strike;
    volDays[day] = volDay;
  }
  return days;
}

/** `onFactor` is for a model of the whole curve, which finds each day's variance, and perhaps its forward, itself. */
export function eachDayModel(model: DealModel, onFactor = false): DealModel {
  let strips: DailyStrip[] = [];
  let valuedOn: Day;

  function prepareOnFactor(batch: CapletBatch, strip: DailyStrip, row: number): void {
    const { pay } = batch.periodAt(row);
    const days = fillDays(
      new CapletBatch(strip.positions.length),
      batch.dailyRates,
      strip,
      batch.volDay[row],
      valuedOn,
    );
    days.periods = strip.positions.map((day) => ({ ...batch.dailyRates.periods[day], pay }));
    days.period.set(range(days.count));
    days.omega = batch.omega;
    model.prepare(days, valuedOn);
    strip.prepared = { days, rates: days.forward.slice() };
    strip.forward = batch.forward[row];
  }

  /** The batch is good until the next call. */
  function load(batch: CapletBatch, row: number): CapletBatch {
    const strip = strips[row];
    const { positions, prepared } = strip;
    const count = positions.length;
    const days =
      prepared?.days ??
      fillDays(
        count <= SCRATCH.capacity ? SCRATCH : new CapletBatch(count),
        batch.dailyRates,
        strip,
        batch.volDay[row],
        valuedOn,
      );
    if (prepared) days.forward.set(prepared.rates);
    days.omega = batch.omega;
    const { forward, vol, shift } = days;
    if (batch.forward[row] !== strip.forward) {
      const move = (batch.forward[row] - strip.forward) * dDailyDPeriodRate(batch, row, strip);
      const { open } = batch.dailyRates;
      for (let day = 0; day < count; day++) if (open[positions[day]]) forward[day] += move;
    }
    const periodVol = batch.vol[row];
    const periodShift = batch.shift[row];
    for (let day = 0; day < count; day++) {
      vol[day] = periodVol;
      if (!onFactor) shift[day] = periodShift;
    }
    return days;
  }

  function keepGreeks(batch: CapletBatch, row: number, days: CapletBatch): void {
    const strip = strips[row];
    const { timeValue, vega } = aggregateGreeks(days, !batch.periodAt(row).rate.simple);
    const deltas = (strip.deltas = days.delta.slice(0, days.count));
    const ofOpenDays = strip.positions.reduce(
      (total, own, day) => (batch.dailyRates.open[own] ? total + deltas[day] : total),
      0,
    );
    batch.timeValue[row] = timeValue;
    batch.vega[row] = vega;
    batch.delta[row] = ofOpenDays * dDailyDPeriodRate(batch, row, strip);
  }

  const daily: DealModel = {
    ...model,
    prepare(batch, today) {
      valuedOn = today;
      strips = [];
      for (let row = 0; row < batch.count; row++) {
        const forward = batch.forward[row];
        const positions = batch.dailyRates.daysOf(batch.period[row]);
        strips.push({ positions, marketForward: forward, forward, strike: batch.strike[row] });
      }
      model.prepare(batch, today);
      if (onFactor) strips.forEach((strip, row) => prepareOnFactor(batch, strip, row));
    },
    verify(batch) {
      if (model.verify === acceptAll) return;
      for (let row = batch.from; row < batch.count; row++) model.verify(load(batch, row));
    },
    formula(batch, valuesOnly) {
      for (let row = batch.from; row < batch.count; row++) {
        const days = load(batch, row);
        model.formula(days, valuesOnly);
        batch.value[row] = aggregateValue(days, !batch.periodAt(row).rate.simple);
        if (!valuesOnly) keepGreeks(batch, row, days);
      }
    },
    dailyDeltas(row) {
      const { prepared, deltas = new Float64Array() } = strips[row];
      return prepared && model.onOwnCurve
        ? deltas.map((delta, day) => (model.onOwnCurve?.(prepared.days, day) ? 0 : delta))
        : deltas;
    },
  };
  // Its hedge is of one rate per period.
  delete daily.hedge;
  return daily;
}
