/** Curves as a kind of market data. A risk factor is a quote's rate: a future's implied rate, or a discount factor's zero rate. */
import { attempt, InputError, memoise } from '../basics/errors';
import { buildCurve, type BuiltCurve } from '../curves/bootstrap';
import { bootstrapAdjoint } from '../curves/bootstrap-adjoint';
import type { Curves } from '../curves/curve-set';
import { quoteLabel, shiftedQuote } from '../curves/instruments';
import type { Fixings } from '../curves/rates';
import type { CurveData } from '../curves/schema';
import { fromIso, yearsBetween, type Day } from '../dates/day';
import type { IndexName } from '../indices/indices';
import type { Coordinates, MarketDataKind, ScenarioOrigin } from './market-data-kind';
import { indicesOf, type MarketData } from './schema';
import { quoteShift, quoteSpans } from './term-shifts';

type CurveLookups = Pick<Curves, 'projection' | 'discounting'>;

/** The curve that projects an index: its own, or else the overnight curve if that may stand as its proxy. */
export function curveDataFor(data: MarketData, index: IndexName): CurveData | undefined {
  const indices = indicesOf(data);
  const proxy = indices.get(index).allowsProxyCurve ? indices.overnightOf(indices.currencyOf(index)) : undefined;
  return data.curves.find((curve) => curve.index === index) ?? data.curves.find((curve) => curve.index === proxy);
}

function build(data: MarketData, fixings: Fixings, origin?: ScenarioOrigin<CurveLookups>): CurveLookups {
  const { indices } = fixings;
  const overnightCurve = (index: IndexName): CurveData | undefined =>
    data.curves.find((curve) => curve.index === indices.overnightOf(indices.currencyOf(index)));
  const bootstrapped = memoise((curve: CurveData): BuiltCurve => {
    const error = origin?.errors.get(curve);
    if (error) throw error;
    const overnight = overnightCurve(curve.index);
    const discountedOn = overnight && overnight !== curve && curve.quotes ? bootstrapped(overnight) : undefined;
    const base = attempt(() => origin?.base.projection(curve.index));
    return buildCurve(curve, fixings, discountedOn, base instanceof InputError ? undefined : base?.excluded);
  });
  const projection = memoise((index: IndexName): BuiltCurve => {
    const curve = curveDataFor(data, index);
    if (!curve) throw new InputError(`the market has no ${index} curve`, 'index', 'missing-curve');
    return bootstrapped(curve);
  });
  const discounting = memoise((index: IndexName): BuiltCurve => {
    const overnight = overnightCurve(index);
    return overnight ? bootstrapped(overnight) : projection(index);
  });
  return { projection, discounting };
}

export const quoteLabels = ({ quotes, discountFactors }: CurveData): string[] =>
  quotes?.map(quoteLabel) ?? Object.keys(discountFactors ?? {});

/** A curve may quote one instrument twice, or two of different lengths from one start. The later ones are numbered. */
export function quoteKeys(curve: CurveData): Coordinates[] {
  const counts = new Map<string, number>();
  return quoteLabels(curve).map((label) => {
    const count = (counts.get(label) ?? 0) + 1;
    counts.set(label, count);
    return { tenor: count === 1 ? label : `${label} #${count}` };
  });
}

export function shiftedCurve(curve: CurveData, asOf: Day, shiftOf: (row: number) => number): CurveData {
  if (curve.quotes) return { ...curve, quotes: curve.quotes.map((quote, row) => shiftedQuote(quote, shiftOf(row))) };
  const shifted = Object.entries(curve.discountFactors ?? {}).map(([date, factor], row): [string, number] => [
    date,
    factor * Math.exp(-shiftOf(row) * yearsBetween(asOf, fromIso(date))),
  ]);
  return { ...curve, discountFactors: Object.fromEntries(shifted) };
}

export const CURVE: MarketDataKind<CurveData, Fixings, CurveLookups> = {
  field: 'curves',
  riskFactors: quoteKeys,
  build,
  shifted: (curve, shifts, asOf) => shiftedCurve(curve, asOf, (row) => shifts[row]),
  shiftRule(curve, market) {
    const spans = quoteSpans(curve, market);
    return ({ parallel = 0, zeroShift }) =>
      spans.map((span) => parallel + (zeroShift ? quoteShift(span, zeroShift) : 0));
  },
  adjoint: bootstrapAdjoint,
  riskUnit: () => 'rate',
};
