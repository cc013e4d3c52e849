/** A curve's quotes with their nodes and zero rates, and its zero and forward rates sampled for a chart. */
import { attempt, InputError } from '../basics/errors';
import type { BuiltCurve } from '../curves/bootstrap';
import { curveWarnings } from '../curves/curve-warnings';
import { formatGap } from '../curves/gaps';
import { quotedRate, quoteLabel } from '../curves/instruments';
import type { CurveData } from '../curves/schema';
import { toIso, yearsBetween } from '../dates/day';
import type { Market } from '../market/market';
import { illustrativeDiscounting } from '../market/provenance';
import { linspace } from '../math/arrays';
import { isRateOutlier } from './outliers';

export interface CurveAnalytics {
  interpolation: NonNullable<CurveData['interpolation']>;
  /** Null for discount factors, which have no dates to roll. */
  endOfMonth: boolean | null;
  /** An illustrative discount curve, long gaps, quotes that are set aside, and forwards far from their neighbours. */
  warnings: string[];
  /** Why the curve cannot be built. Its quotes are still listed, so that they can be corrected. */
  error: string | null;
  rows: {
    label: string;
    value: number;
    unit: 'rate' | 'price' | 'factor';
    node: string | null;
    zero: number | null;
    outlier: boolean;
    /** For a quote that is set aside: the curve's rate for it, less its own. */
    miss: number | null;
    convexity: number | null;
  }[];
  /** Continuously compounded zero rates, and the overnight forward on the index's day count. */
  points: { date: string; zero: number; forward: number }[];
}

export const curveInputs = (data: CurveData): { label: string; value: number; unit: 'rate' | 'price' | 'factor' }[] =>
  data.quotes?.map((quote) => ({
    label: quoteLabel(quote),
    ...(quote.type === 'future' ? { value: quote.price, unit: 'price' } : { value: quote.rate, unit: 'rate' }),
  })) ?? Object.entries(data.discountFactors ?? {}).map(([label, value]) => ({ label, value, unit: 'factor' }));

const zeroRate = ({ curve, days }: BuiltCurve, day: number): number =>
  -curve.logDiscount(Math.max(day, days[0] + 1)) / yearsBetween(days[0], Math.max(day, days[0] + 1));

export function curveAnalytics(data: CurveData, market: Market): CurveAnalytics {
  const built = attempt(() => market.projection(data.index));
  const rates = data.quotes?.map(quotedRate) ?? [];
  const rows = curveInputs(data).map((input, n) => {
    const day = built instanceof InputError ? undefined : built.dayOf[n];
    const pillar =
      day === undefined || built instanceof InputError
        ? { node: null, zero: null }
        : { node: toIso(day), zero: zeroRate(built, day) };
    const quote = data.quotes?.[n];
    const setAside = built instanceof InputError ? undefined : built.excluded.find(({ row }) => row === n);
    return {
      ...input,
      ...pillar,
      outlier: rates.length > 0 && isRateOutlier(rates, n),
      miss: setAside?.miss ?? null,
      convexity: quote?.type === 'future' ? (quote.convexity ?? null) : null,
    };
  });
  const interpolation = data.interpolation ?? 'log-linear';
  const endOfMonth = data.quotes ? (data.endOfMonth ?? false) : null;
  if (built instanceof InputError)
    return { interpolation, endOfMonth, warnings: [], error: built.message, rows, points: [] };
  const { curve, days } = built;
  const span = days[days.length - 1] - days[0];
  const sampled = [
    ...linspace(0, 1, 240).map((x) => days[0] + Math.round(span * x * x)),
    ...Array.from(days.subarray(1, 300)).flatMap((day) => [day - 1, day]),
  ];
  const points = [...new Set(sampled)]
    .sort((a, b) => a - b)
    .map((day) => ({
      date: toIso(day),
      zero: zeroRate(built, day),
      forward: Math.expm1(curve.logDiscount(day) - curve.logDiscount(day + 1)) * market.indices.get(data.index).basis,
    }));
  const { excluded, forwardSpikes, gaps } = curveWarnings(built);
  const warnings = [
    ...illustrativeDiscounting(market.data, [data]),
    ...gaps.map((gap) => `The curve has no quote ${formatGap(gap, market.asOf)}, so its forwards there are a guess.`),
    ...[...excluded, ...forwardSpikes.slice(0, 2)].map(({ text }) => text),
  ];
  return { interpolation, endOfMonth, warnings, error: null, rows, points };
}
