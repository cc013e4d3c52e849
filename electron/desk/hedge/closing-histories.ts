/** The markets of the desk's own marks, as a history of rates and one of vols. */
import { attempt, InputError } from '../../../core/basics/errors';
import { counted } from '../../../core/basics/text';
import { warning, type Warning } from '../../../core/basics/warnings';
import { discountFactor } from '../../../core/curves/curve';
import type { History } from '../../../core/history/history';
import { termOf } from '../../../core/history/moves';
import type { IndexName } from '../../../core/indices/indices';
import { curveDataFor } from '../../../core/market/curve-kind';
import type { Market } from '../../../core/market/market';
import { surfaceDataFor } from '../../../core/market/vol-kind';
import { range, sum } from '../../../core/math/arrays';
import { flatVol, timeValueOn } from '../../../core/vols/flat-vol';
import { quotedCap } from '../../../core/vols/quoted-cap';
import { cached, type Desk } from '../shared/desk';
import { marketOf, workingMarket } from '../shared/working-market';

const RATE_TENORS = ['3M', '6M', '1Y', '2Y', '3Y', '4Y', '5Y', '7Y', '10Y', '15Y', '20Y', '30Y'];
const VOL_TENORS = ['1Y', '2Y', '3Y', '5Y', '7Y', '10Y', '15Y', '20Y'];

/** Read from the built curve, so that a change in which instruments are quoted is not taken for a move. */
function parRate(market: Market, index: IndexName, tenor: string): number {
  const { curve } = market.projection(index);
  const years = termOf(tenor);
  const coupons = Math.ceil(2 * years);
  const factors = range(coupons).map((n) =>
    discountFactor(curve, market.asOf + Math.round((365 * years * (n + 1)) / coupons)),
  );
  return (1 - factors[coupons - 1]) / ((sum(factors) * years) / coupons);
}

function normalVol(market: Market, index: IndexName, tenor: string): number | null {
  const { surface, basis } = market.surfaceFor(index);
  const { batch, atmStrike } = quotedCap(index, tenor, market, surface.data.shift);
  return flatVol(batch, atmStrike, timeValueOn(surface, batch, atmStrike, basis), 'normal');
}

const rowOf = (tenors: string[], figure: (tenor: string) => number | null): (number | null)[] =>
  tenors.map((tenor) => {
    const found = attempt(() => figure(tenor));
    return found instanceof InputError || !Number.isFinite(found) ? null : found;
  });

export interface ClosingHistories {
  /** The one whose curve and vols they are. */
  index: IndexName;
  rates: History;
  vols: History;
  warnings: Warning[];
}

export function closingHistories(desk: Desk, currency: string): ClosingHistories {
  const { data, indices } = workingMarket(desk);
  const index =
    data.surfaces.find((surface) => indices.currencyOf(surface.index) === currency)?.index ??
    indices.overnightOf(currency);
  if (index === undefined) throw new InputError(`The market has no ${currency} index`);
  const compute = (): ClosingHistories => {
    const marks = desk.store.marks.latest().toReversed();
    const rows = marks.map(({ asOf, marketId }, n) => {
      desk.progress(n / marks.length);
      const market = marketOf(desk, marketId);
      const parts = attempt(() => [curveDataFor(market.data, index), surfaceDataFor(market.data, index)]);
      return {
        asOf,
        illustrative: !(parts instanceof InputError) && parts.some((part) => part?.illustrative),
        rates: rowOf(RATE_TENORS, (tenor) => parRate(market, index, tenor)),
        vols: rowOf(VOL_TENORS, (tenor) => normalVol(market, index, tenor)),
      };
    });
    const dates = rows.map(({ asOf }) => asOf);
    const madeUp = rows.filter(({ illustrative }) => illustrative).length;
    return {
      index,
      rates: { yields: 'par', series: RATE_TENORS, dates, rates: rows.map(({ rates }) => rates) },
      vols: { yields: 'zero', series: VOL_TENORS, dates, rates: rows.map(({ vols }) => vols) },
      warnings:
        madeUp > 0
          ? [
              warning(
                'illustrative-data',
                `Illustrative quotes, which are not real, are in ${counted(madeUp, 'close')}.`,
              ),
            ]
          : [],
    };
  };
  return cached(desk, `closes ${currency}`, ['library'], compute, index);
}
