/** A series of closing markets, as a history of par rates and one of at-the-money normal vols. */
import { z } from 'zod';
import { attempt, InputError } from '../basics/errors';
import { counted } from '../basics/text';
import { warning, type Warning } from '../basics/warnings';
import { discountFactor } from '../curves/curve';
import type { History } from '../history/history';
import { nominalYears } from '../market/term-shifts';
import type { IndexName } from '../indices/indices';
import { curveDataFor } from '../market/curve-kind';
import type { Market } from '../market/market';
import { surfaceDataFor } from '../market/vol-kind';
import { range, sum } from '../math/arrays';
import { flatVol, timeValueOn } from '../vols/flat-vol';
import { quotedCap } from '../vols/quoted-cap';

const RATE_TENORS = ['3M', '6M', '1Y', '2Y', '3Y', '4Y', '5Y', '7Y', '10Y', '15Y', '20Y', '30Y'];
const VOL_TENORS = ['1Y', '2Y', '3Y', '5Y', '7Y', '10Y', '15Y', '20Y'];

/** Read from the built curve, so that a change in which instruments are quoted is not taken for a move. */
function parRate(market: Market, index: IndexName, tenor: string): number {
  const { curve } = market.projection(index);
  const years = nominalYears(tenor);
  const coupons = Math.ceil(2 * years);
  const factors = range(coupons).map((n) =>
    discountFactor(curve, market.asOf + Math.round((365 * years * (n + 1)) / coupons)),
  );
  return (1 - factors[coupons - 1]) / ((sum(factors) * years) / coupons);
}

function atmNormalVol(market: Market, index: IndexName, tenor: string): number | null {
  const { surface, basis } = market.surfaceFor(index);
  const { batch, atmStrike } = quotedCap(index, tenor, market, surface.data.shift);
  return flatVol(batch, atmStrike, timeValueOn(surface, batch, atmStrike, basis), 'normal');
}

const rowOf = (tenors: string[], valueAt: (tenor: string) => number | null): (number | null)[] =>
  tenors.map((tenor) => {
    const value = attempt(() => valueAt(tenor));
    return value instanceof InputError || !Number.isFinite(value) ? null : value;
  });

export interface ClosingHistories {
  /** The index whose curve and vols they are. */
  index: IndexName;
  rates: History;
  vols: History;
  warnings: Warning[];
}

/** The currency's first index with a surface, or else its overnight one. */
export function closingIndex({ data, indices }: Market, currency: string): IndexName {
  const index =
    data.surfaces.find((surface) => indices.currencyOf(surface.index) === currency)?.index ??
    indices.overnightOf(currency);
  if (index === undefined) throw new InputError(`The market has no ${currency} index`);
  return index;
}

export const closeSchema = z.strictObject({
  asOf: z.string(),
  illustrative: z.boolean(),
  rates: z.array(z.number().nullable()).length(RATE_TENORS.length),
  vols: z.array(z.number().nullable()).length(VOL_TENORS.length),
});
/** One market's row of each history. */
type Close = z.infer<typeof closeSchema>;

export function closeOf(market: Market, index: IndexName): Close {
  const parts = attempt(() => [curveDataFor(market.data, index), surfaceDataFor(market.data, index)]);
  return {
    asOf: market.data.asOf,
    illustrative: !(parts instanceof InputError) && parts.some((part) => part?.illustrative),
    rates: rowOf(RATE_TENORS, (tenor) => parRate(market, index, tenor)),
    vols: rowOf(VOL_TENORS, (tenor) => atmNormalVol(market, index, tenor)),
  };
}

/** `rows` are oldest first. */
export function buildClosingHistories(rows: readonly Close[], index: IndexName): ClosingHistories {
  const dates = rows.map(({ asOf }) => asOf);
  const illustrativeCount = rows.filter(({ illustrative }) => illustrative).length;
  return {
    index,
    rates: { yields: 'par', series: RATE_TENORS, dates, rates: rows.map(({ rates }) => rates) },
    vols: { yields: 'zero', series: VOL_TENORS, dates, rates: rows.map(({ vols }) => vols) },
    warnings:
      illustrativeCount > 0
        ? [
            warning(
              'illustrative-data',
              `Illustrative quotes, which are not real, are in ${counted(illustrativeCount, 'close')}.`,
            ),
          ]
        : [],
  };
}
