/** One currency's risk factors laid out for people: the delta ladder and the vega grids. */
import { attempt, InputError } from '../basics/errors';
import type { VolModel } from '../checks/fields';
import { toIso, yearsBetween } from '../dates/day';
import { tenorYears } from '../dates/tenor';
import type { IndexName } from '../indices/indices';
import { quoteLabels } from '../market/curve-kind';
import type { Market } from '../market/market';
import { keysOf, riskFactorsOf, valueAt, type RiskFactorKey } from '../market/risk-factors';
import { riskIn, type QuoteRisk } from './quote-sensitivities';

/** Vega is shown per basis point of a normal vol, and per percentage point of a Black one. */
export const VEGA_SCALE: Record<VolModel, number> = { normal: 1, black: 100 };

export interface CurveNode {
  key: RiskFactorKey;
  index: IndexName;
  label: string;
  /** The date of its node on the curve. */
  date: string;
  years: number;
}

/** The quotes of the currency's curves, each curve by rising date. A curve that cannot be built has none. */
export function ladderOf(market: Market, currency: string): CurveNode[] {
  return market.data.curves.flatMap((curve) => {
    const { index } = curve;
    if (market.indices.currencyOf(index) !== currency) return [];
    const built = attempt(() => market.projection(index));
    if (built instanceof InputError) return [];
    const labels = quoteLabels(curve);
    return keysOf(riskFactorsOf(market), 'curve', index)
      .map((key, row): CurveNode => ({
        key,
        index,
        label: built.excluded.some((quote) => quote.row === row) ? `${labels[row]} (set aside)` : labels[row],
        date: toIso(built.dayOf[row]),
        years: yearsBetween(market.asOf, built.dayOf[row]),
      }))
      .sort((a, b) => a.years - b.years);
  });
}

/** Before hedges and after them. */
interface Bucket {
  key: RiskFactorKey;
  gross: number;
  net: number;
}

/** A sensitivity to this factor is shown times this. A straddle's is shown per basis point of premium. */
export function displayScale({ data }: Market, { kind, index, strike }: RiskFactorKey): number {
  const surface = data.surfaces.find((each) => each.index === index);
  return surface && kind === 'vol' && strike !== 'straddle' ? VEGA_SCALE[surface.model] : 1;
}

interface VegaGrid {
  index: IndexName;
  model: VolModel;
  relative: boolean;
  /** `vega` is net, per unit of the straddle's flat vol. */
  straddles: (Bucket & { name: string; vega: number })[];
  /** Rising, then null for the money. */
  strikes: (number | null)[];
  /** By rising tenor; a cell with no quote is null. */
  rows: { tenor: string; cells: (Bucket | null)[] }[];
}

export function vegaGridsOf(gross: QuoteRisk, net: QuoteRisk, market: Market, currency: string): VegaGrid[] {
  const netVega = riskIn(net, market, 'normal', 'black');
  const bucketAt = (key: RiskFactorKey): Bucket => ({
    key,
    gross: displayScale(market, key) * valueAt(gross.byFactor, key),
    net: displayScale(market, key) * valueAt(net.byFactor, key),
  });
  return market.data.surfaces
    .filter(({ index }) => market.indices.currencyOf(index) === currency)
    .map(({ index, model, tenors, strikes, atm, relative = false }) => {
      const keys = keysOf(riskFactorsOf(market), 'vol', index);
      const columns = [...strikes.toSorted((a, b) => a - b), ...(atm ? [null] : [])];
      const rows = tenors
        .toSorted((a, b) => tenorYears(a) - tenorYears(b))
        .map((tenor) => {
          const byStrike = new Map(keys.filter((key) => key.tenor === tenor).map((key) => [key.strike, bucketAt(key)]));
          return { tenor, cells: columns.map((strike) => byStrike.get(strike ?? 'atm') ?? null) };
        });
      const straddles = keys
        .filter(({ strike }) => strike === 'straddle')
        .map((key) => ({ name: key.tenor, ...bucketAt(key), vega: VEGA_SCALE[model] * valueAt(netVega, key) }));
      return { index, model, relative, straddles, strikes: columns, rows };
    });
}
