// A product that is no strip, for testing the instrument boundary: a payer swaption on a typed vol, exercised on its start date.
import { InputError } from '../../core/basics/errors';
import { discountFactor } from '../../core/curves/curve';
import { forwardOf } from '../../core/curves/forward';
import { yearsBetween } from '../../core/dates/day';
import { periodOf } from '../../core/indices/period';
import { sum } from '../../core/math/arrays';
import { normalCdf, normalPdf } from '../../core/math/gaussian';
import { caplets } from '../../core/products/legs';
import { PRODUCTS } from '../../core/trades/products';

function resolve(trade, { dates, index, calendar }, held) {
  const [expiry] = dates;
  const periods = dates.slice(1).map((end, n) => periodOf(index, dates[n], end, trade, calendar));
  const size = held(expiry) * trade.notional;
  const strike = trade.fixedRate;

  function swapIn(market) {
    const { curve } = market.discounting(trade.index);
    const weights = periods.map(({ pay, accrual }) => accrual * discountFactor(curve, pay));
    const forwards = periods.map(({ rate }) => forwardOf(rate, market));
    const annuity = sum(weights);
    return { weights, forwards, annuity, rate: sum(weights.map((weight, n) => weight * forwards[n])) / annuity };
  }

  function bachelier(rate, { model, vol }, today) {
    if (model !== 'normal') throw new InputError('takes a normal vol', 'pricing');
    const deviation = vol * Math.sqrt(yearsBetween(today, expiry));
    if (deviation === 0) return { value: Math.max(rate - strike, 0), delta: rate > strike ? 1 : 0 };
    const distance = (rate - strike) / deviation;
    return { value: deviation * (distance * normalCdf(distance) + normalPdf(distance)), delta: normalCdf(distance) };
  }

  function vol(market) {
    if (!trade.pricing) throw new InputError('type a vol', 'pricing');
    return { ...trade.pricing, forward: swapIn(market).rate, strike, varianceTime: yearsBetween(market.asOf, expiry) };
  }

  return {
    events: [{ kind: 'expiry', date: expiry, pay: expiry }],
    vol,
    value(market, flatVol, today) {
      const { annuity, rate } = swapIn(market);
      return size * annuity * bachelier(rate, flatVol, today).value;
    },
    cashFlows(market) {
      const flow = { kind: 'period', date: expiry, fixing: expiry };
      if (market.asOf >= expiry) return [{ ...flow, state: 'missing', rate: null, amount: null }];
      const { annuity, rate } = swapIn(market);
      const forwardAnnuity = annuity / discountFactor(market.discounting(trade.index).curve, expiry);
      return [{ ...flow, state: 'projected', rate, amount: size * forwardAnnuity * Math.max(rate - strike, 0) }];
    },
    sensitivities(market, into) {
      const { weights, forwards, rate } = swapIn(market);
      const { value, delta } = bachelier(rate, vol(market), market.asOf);
      periods.forEach((period, n) =>
        into.addPeriod(period, size * weights[n] * delta, size * weights[n] * (value + delta * (forwards[n] - rate))),
      );
    },
    annuity: (market) => Math.abs(size) * swapIn(market).annuity,
    atmStrike: (market) => swapIn(market).rate,
  };
}

export const EXTRA_PRODUCTS = {
  'payer-option': {
    strikes: ['fixedRate'],
    longOnly: true,
    pricing: { resolve },
    wording: { label: 'Payer option', pays: 'The seller pays the value of the swap, if it has any.' },
    ticket: {},
  },
  // A cap that is priced on the smooth fit, as a digital is, but whose leg is a plain cap's.
  'smooth-cap': { ...PRODUCTS.cap, digital: true, pricing: { legs: [caplets(0, 1)] } },
};
