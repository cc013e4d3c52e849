import { solve } from 'ml-matrix';
import { fromIso, toIso, yearsBetween } from '../dates/day';
import { attempt, InputError } from '../errors';
import { range } from '../math/arrays';
import { LogLinearCurve, SmoothCurve, type Curve } from './curve';
import { rateIndex, type IndexName } from './indices';
import { instrumentOf, quotedRate, quoteLabel, type Instrument } from './instruments';
import type { Fixings } from './rates';
import type { CurveData } from './schema';

export interface BuiltCurve {
  index: IndexName;
  data: CurveData;
  curve: Curve;
  days: Int32Array;
  /** For each quote or discount factor, in the order given, its node. */
  nodeOf: number[];
  /** One per node after the first; none if the curve was given as discount factors. */
  instruments: Instrument[];
  /** The other curve that discounted its quotes. */
  discountedOn: BuiltCurve | undefined;
}

const MAX_STEPS = 50;
const TOLERANCE = 1e-14;

const curveThrough = (data: CurveData, days: Int32Array, logs: Float64Array): Curve =>
  data.interpolation === 'smooth' ? new SmoothCurve(days, logs) : new LogLinearCurve(days, logs);

/** Each instrument's rate, and its slopes in the curve's own nodes (after the first) and in the discount curve's. */
export function quoteSlopes({
  curve,
  instruments,
  discountedOn,
}: Pick<BuiltCurve, 'curve' | 'instruments' | 'discountedOn'>): {
  rates: number[];
  own: number[][];
  discount: Float64Array[];
} {
  const rows = instruments.map((instrument) => {
    const projection = new Float64Array(curve.size);
    const discount = discountedOn ? new Float64Array(discountedOn.curve.size) : projection;
    return {
      rate: instrument.implied(curve, discountedOn?.curve ?? curve, { projection, discount }),
      projection,
      discount,
    };
  });
  return {
    rates: rows.map((row) => row.rate),
    own: rows.map((row) => Array.from(row.projection.subarray(1))),
    discount: rows.map((row) => row.discount),
  };
}

function fromDiscountFactors(data: CurveData, market: Fixings): BuiltCurve {
  const given = Object.entries(data.discountFactors ?? {}).map(([date, factor]) => ({
    day: fromIso(date),
    log: Math.log(factor),
  }));
  const nodes = [
    { day: market.asOf, log: 0 },
    ...given.filter(({ day }) => day > market.asOf).sort((a, b) => a.day - b.day),
  ];
  const days = Int32Array.from(nodes, (node) => node.day);
  const position = new Map(nodes.map((node, n) => [node.day, n]));
  const curve = curveThrough(
    data,
    days,
    Float64Array.from(nodes, (node) => node.log),
  );
  return {
    index: data.index,
    data,
    curve,
    days,
    nodeOf: given.map(({ day }) => position.get(day) ?? 0),
    instruments: [],
    discountedOn: undefined,
  };
}

/** Builds a curve that reprices every quote. Flat forwards are solved node by node; a spline then moves all at once. */
export function buildCurve(data: CurveData, market: Fixings, discountedOn?: BuiltCurve): BuiltCurve {
  if (!data.quotes) return fromDiscountFactors(data, market);
  const index = rateIndex(data.index);
  const fault = (label: string, why: string): InputError =>
    new InputError(`the ${data.index} curve cannot use its ${label}: ${why}`);
  const given = data.quotes.map((quote) => {
    const instrument = attempt(() => instrumentOf(quote, index, market));
    if (instrument instanceof InputError) throw fault(quoteLabel(quote), instrument.message);
    return { instrument, label: quoteLabel(quote), rate: quotedRate(quote) };
  });
  const sorted = [...given].sort((a, b) => a.instrument.node - b.instrument.node);
  const days = Int32Array.from([market.asOf, ...sorted.map(({ instrument }) => instrument.node)]);
  const logs = new Float64Array(days.length);
  let curve: Curve = new LogLinearCurve(days, logs);
  const own = new Float64Array(days.length);
  const slopes = { projection: own, discount: discountedOn ? new Float64Array(discountedOn.curve.size) : own };

  sorted.forEach(({ instrument, label, rate }, k) => {
    const n = k + 1;
    if (days[n] <= market.asOf) throw fault(label, `it ended on ${toIso(days[n])}`);
    if (days[n] === days[k])
      throw fault(label, `it ends on ${toIso(days[n])}, as its ${sorted[k - 1].label} does; keep one of them`);
    logs[n] = logs[k] - rate * yearsBetween(days[k], days[n]);
    for (let step = 0; ; step++) {
      own[n] = 0;
      const implied = attempt(() => instrument.implied(curve, discountedOn?.curve ?? curve, slopes));
      if (implied instanceof InputError) throw fault(label, implied.message);
      const move = (rate - implied) / own[n];
      if (step === MAX_STEPS || !Number.isFinite(move))
        throw fault(label, 'no discount factor reprices it after the quotes before it');
      logs[n] += Math.max(-1, Math.min(1, move));
      // The error after a Newton step is about the square of the step.
      if (Math.abs(move) < 1e-9) break;
    }
  });

  const instruments = sorted.map(({ instrument }) => instrument);
  for (let step = 0; data.interpolation === 'smooth'; step++) {
    curve = curveThrough(data, days, logs);
    const { rates, own: jacobian } = quoteSlopes({ curve, instruments, discountedOn });
    const misses = sorted.map(({ rate }, k) => rate - rates[k]);
    if (misses.every((miss) => Math.abs(miss) < TOLERANCE)) break;
    if (step === MAX_STEPS || !misses.every(Number.isFinite)) {
      throw new InputError(`no smooth ${data.index} curve reprices every quote; use log-linear interpolation`);
    }
    const moves = solve(
      jacobian,
      misses.map((miss) => [miss]),
    );
    for (const k of range(sorted.length)) logs[k + 1] += moves.get(k, 0);
  }
  return {
    index: data.index,
    data,
    curve,
    days,
    nodeOf: given.map((entry) => sorted.indexOf(entry) + 1),
    instruments,
    discountedOn,
  };
}
