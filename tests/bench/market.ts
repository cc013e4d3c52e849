import { tenorYears } from '../../core/dates/tenor';
import { illustrativeMarket } from '../../core/market/illustrative';
import { range } from '../../core/math/arrays';

/** The illustrative €STR and EURIBOR 6M quotes, under a smooth grid of 208 flat vols. */
export function benchMarket(asOf = '2026-03-17') {
  const curves = illustrativeMarket(asOf)
    .curves.filter(({ index }) => index === 'EUR-ESTR' || index === 'EUR-EURIBOR-6M')
    .map(({ index, quotes }) => ({ index, quotes }));
  const tenors = [
    '1Y',
    '18M',
    '2Y',
    '3Y',
    '4Y',
    '5Y',
    '6Y',
    '7Y',
    '8Y',
    '9Y',
    '10Y',
    '12Y',
    '15Y',
    '20Y',
    '25Y',
    '30Y',
  ];
  const strikes = range(13).map((n) => (n * 50) / 1e4);
  const vol = (years, strike) =>
    Math.hypot(0.0072 - 0.0026 * Math.exp(-years / 1.3) - 0.00002 * years, (0.27 * (strike - 0.026)) / years ** 0.25);
  const vols = tenors.map((tenor) => strikes.map((strike) => Number(vol(tenorYears(tenor), strike).toFixed(5))));
  return {
    asOf,
    curves,
    surfaces: [{ index: 'EUR-EURIBOR-6M', kind: 'cap', model: 'normal', tenors, strikes, vols }],
    fixings: {},
  };
}
