import { describe, expect, test } from 'vitest';
import { discountFactor } from '../../core/curves/curve';
import { rateOf } from '../../core/curves/rates';
import { calendarOf, isBusinessDay } from '../../core/dates/calendar';
import { fromIso, toIso, weekday } from '../../core/dates/day';
import { yearFraction } from '../../core/dates/day-count';
import { BUILT_IN_INDICES } from '../../core/indices/built-in';
import { observe } from '../../core/indices/observation';
import { normalCdf } from '../../core/math/gaussian';
import { tradeDates } from '../../core/trades/dates';
import { parseTrade } from '../../core/trades/schema';
import reference from '../reference/quantlib.json';
import { atm, CAP, detail, marketOf, near, pv } from '../support/pricing';

const market = marketOf(reference.market);

describe(`against QuantLib ${reference.quantlib}`, () => {
  test.each(Object.entries(reference.holidays))('%s holidays', (centre, holidays) => {
    const ours = [];
    for (let day = fromIso('2000-01-01'); day <= fromIso('2035-12-31'); day++) {
      if (weekday(day) % 6 !== 0 && !isBusinessDay(calendarOf([centre]), day)) ours.push(toIso(day));
    }
    expect(ours).toEqual(holidays);
  });

  test.each(reference.fractions)('%s from %s to %s', (dayCount, from, to, fraction) =>
    near(yearFraction(dayCount, fromIso(from), fromIso(to)), fraction, 1e-13),
  );

  test.each(reference.schedules)('schedule $terms', ({ terms, dates }) => {
    expect(tradeDates(parseTrade({ ...CAP, ...terms }, BUILT_IN_INDICES), market).dates.map(toIso)).toEqual(dates);
  });

  test.each(Object.entries(reference.discounts))('%s discount factors', (name, factors) => {
    const smooth = {
      asOf: reference.market.asOf,
      curves: [{ ...reference.market.curves[0], interpolation: 'smooth' }],
    };
    const { curve } = name === 'smooth' ? marketOf(smooth).projection('EUR-ESTR') : market.projection(name);
    for (const [date, factor] of Object.entries(factors)) near(discountFactor(curve, fromIso(date)), factor, 1e-10);
  });

  test.each(reference.options)('$trade.product from $trade.start under $trade.pricing', ({ trade, ...want }) => {
    near(pv(trade, market), want.pv, 0.01);
    near(atm(trade, market), want.atmStrike, 1e-11);
    near(detail(trade, market).vegaPerBp, want.vega * 1e-4, 1e-3);
  });

  test.each(reference.swaps)('a swap with an annual 30/360 fixed leg', ({ trade, ...want }) => {
    near(pv(trade, market), want.pv, 0.01);
    near(atm(trade, market), want.parRate, 1e-11);
  });

  test.each(reference.overnight)('SONIA from $start, $averaging', ({ start, end, averaging, rate }) => {
    const observation = observe(BUILT_IN_INDICES.get('GBP-SONIA'), fromIso(start), fromIso(end), { averaging });
    near(rateOf(observation, market, market.projection('GBP-SONIA').curve), rate, 1e-11);
  });

  test.each(reference.normalCdf)('Φ(%f)', (x, value) => near(normalCdf(x), value, 3e-16));
});
