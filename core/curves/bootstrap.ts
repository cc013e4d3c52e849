import { solve } from 'ml-matrix';
import { attempt, InputError } from '../basics/errors';
import { fromIso, toIso, yearsBetween, type Day } from '../dates/day';
import type { IndexName } from '../indices/indices';
import { range } from '../math/arrays';
import { closeNodes, firstConflict, nodeForwards, termOf } from './conflicts';
import { LogLinearCurve, LooseSmoothCurve, SmoothCurve, type Curve } from './curve';
import { instrumentOf, quotedRate, quoteLabel, type CurveInstrument, type NodeSensitivities } from './instruments';
import type { Fixings } from './rates';
import type { CurveData, CurveQuote } from './schema';

/** A quote, by its row, that is excluded in favour of another: `winner` is that one's label, and `from` its start. */
export interface QuoteConflict {
  row: number;
  winner: string;
  from: Day;
}

export interface ExcludedQuote extends QuoteConflict {
  label: string;
  /** The curve's rate for it, less its quote. */
  miss: number;
}

export interface BuiltCurve {
  index: IndexName;
  data: CurveData;
  curve: Curve;
  days: Int32Array;
  /** For each quote or discount factor, in the order given, its node; 0 for one that moves none. */
  nodeOf: number[];
  /** Likewise the day of its node, or of the one that it would have had. */
  dayOf: Day[];
  excluded: ExcludedQuote[];
  /** One per node after the first; none if the curve was given as discount factors. */
  instruments: CurveInstrument[];
  /** The other curve that discounted its quotes. */
  discountedOn: BuiltCurve | undefined;
}

const MAX_STEPS = 50;
const TOLERANCE = 1e-14;

const curveThrough = (data: CurveData, days: Int32Array, logDiscounts: Float64Array): Curve =>
  data.interpolation === 'smooth' ? new SmoothCurve(days, logDiscounts) : new LogLinearCurve(days, logDiscounts);

/** Each instrument's rate, and its sensitivities to the curve's own nodes (after the first) and to the discount curve's. */
export function quoteJacobian({
  curve,
  instruments,
  discountedOn,
}: Pick<BuiltCurve, 'curve' | 'instruments' | 'discountedOn'>): {
  rates: number[];
  own: number[][];
  discount: Float64Array[];
} {
  const rows = instruments.map((instrument) => {
    const sensitivities = zeroSensitivities(curve, discountedOn);
    return { rate: instrument.implied(curve, discountedOn?.curve ?? curve, sensitivities), ...sensitivities };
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
    dayOf: given.map(({ day }) => day),
    excluded: [],
    instruments: [],
    discountedOn: undefined,
  };
}

/** A quote with its instrument, and its row in the curve's list. */
interface Pillar {
  row: number;
  quote: CurveQuote;
  instrument: CurveInstrument;
}

/** What a curve is built from, besides its pillars. */
interface BuildContext {
  data: CurveData;
  asOf: Day;
  discountedOn: BuiltCurve | undefined;
}

interface Nodes {
  days: Int32Array;
  logDiscounts: Float64Array;
}

const quoteError = ({ index }: CurveData, quote: CurveQuote, why: string): InputError =>
  new InputError(`the ${index} curve cannot use its ${quoteLabel(quote)}: ${why}`, undefined, 'curve-not-built');

function forQuote<T>(data: CurveData, quote: CurveQuote, work: () => T): T {
  const found = attempt(work);
  if (found instanceof InputError) throw quoteError(data, quote, found.message);
  return found;
}

function zeroSensitivities(curve: Curve, discountedOn: BuiltCurve | undefined): NodeSensitivities {
  const projection = new Float64Array(curve.size);
  return { projection, discount: discountedOn ? new Float64Array(discountedOn.curve.size) : projection };
}

/** The rate before a central bank's meeting holds until that meeting, so the node before a dated OIS is on its start. */
function nodeDay({ node, dependsTo }: CurveInstrument, next: CurveInstrument | undefined): Day {
  return next?.dated && dependsTo <= next.start ? next.start : node;
}

/** Flat forwards, solved node by node. */
function flatForwards(pillars: Pillar[], { data, asOf, discountedOn }: BuildContext): Nodes {
  const days = Int32Array.from([
    asOf,
    ...pillars.map(({ instrument }, k) => nodeDay(instrument, pillars.at(k + 1)?.instrument)),
  ]);
  const logDiscounts = new Float64Array(days.length);
  const curve = new LogLinearCurve(days, logDiscounts);
  const sensitivities = zeroSensitivities(curve, discountedOn);
  pillars.forEach(({ instrument, quote }, k) => {
    const n = k + 1;
    const rate = quotedRate(quote);
    logDiscounts[n] = logDiscounts[k] - rate * yearsBetween(days[k], days[n]);
    for (let step = 0; ; step++) {
      sensitivities.projection[n] = 0;
      const implied = forQuote(data, quote, () =>
        instrument.implied(curve, discountedOn?.curve ?? curve, sensitivities),
      );
      const move = (rate - implied) / sensitivities.projection[n];
      if (step === MAX_STEPS || !Number.isFinite(move))
        throw quoteError(data, quote, 'no discount factor reprices it after the quotes before it');
      logDiscounts[n] += Math.max(-1, Math.min(1, move));
      // The error after a Newton step is about the square of the step.
      if (Math.abs(move) < 1e-9) break;
    }
  });
  return { days, logDiscounts };
}

/** From flat forwards to a spline, by Newton's method on every node at once. */
function solveSmooth(pillars: Pillar[], { days, logDiscounts }: Nodes, { data, discountedOn }: BuildContext): Curve {
  const instruments = pillars.map(({ instrument }) => instrument);
  const loose = closeNodes(instruments);
  for (let step = 0; ; step++) {
    const curve =
      loose.length > 0 ? new LooseSmoothCurve(days, logDiscounts, loose) : new SmoothCurve(days, logDiscounts);
    const { rates, own: jacobian } = quoteJacobian({ curve, instruments, discountedOn });
    const residuals = pillars.map(({ quote }, k) => quotedRate(quote) - rates[k]);
    if (residuals.every((miss) => Math.abs(miss) < TOLERANCE)) return curve;
    if (step === MAX_STEPS || !residuals.every(Number.isFinite)) {
      throw new InputError(
        `no smooth ${data.index} curve reprices every quote; use log-linear interpolation`,
        undefined,
        'curve-not-built',
      );
    }
    const moves = solve(
      jacobian,
      residuals.map((miss) => [miss]),
    );
    for (const k of range(pillars.length)) logDiscounts[k + 1] += moves.get(k, 0);
  }
}

/** The winner of a conflict, then the loser. Of two as long as each other, a future wins, as the more traded. */
function winnerAndLoser(earlier: Pillar, later: Pillar, data: CurveData): Pillar[] {
  const { start, end } = later.instrument;
  if (earlier.quote.type === later.quote.type && earlier.instrument.start === start && earlier.instrument.end === end)
    throw quoteError(
      data,
      later.quote,
      `it ends on ${toIso(later.instrument.node)}, as its ${quoteLabel(earlier.quote)} does; keep one of them`,
    );
  const isFuture = ({ quote }: Pillar): number => Number(quote.type === 'future');
  return [earlier, later].sort((a, b) => termOf(a.instrument) - termOf(b.instrument) || isFuture(b) - isFuture(a));
}

/** Excludes the loser of each conflict until flat forwards fit the rest without a spike. Both interpolations share the choice. */
function resolveConflicts(pillars: Pillar[], context: BuildContext): { nodes: Nodes; conflicts: QuoteConflict[] } {
  const conflicts: QuoteConflict[] = [];
  for (let kept = pillars; ;) {
    const instruments = kept.map(({ instrument }) => instrument);
    let at = firstConflict(instruments);
    if (at < 0) {
      const nodes = flatForwards(kept, context);
      at = firstConflict(
        instruments,
        nodeForwards(nodes.days, (node) => nodes.logDiscounts[node]),
      );
      if (at < 0) return { nodes, conflicts };
    }
    const [winner, loser] = winnerAndLoser(kept[at - 1], kept[at], context.data);
    conflicts.push({ row: loser.row, winner: quoteLabel(winner.quote), from: winner.instrument.start });
    kept = kept.filter((pillar) => pillar !== loser);
  }
}

/**
 * Builds a curve that reprices every quote but those excluded. A curve bumped from another passes that one's `conflicts`,
 * so that no move changes which quotes count.
 */
export function buildCurve(
  data: CurveData,
  market: Fixings,
  discountedOn?: BuiltCurve,
  conflicts?: QuoteConflict[],
): BuiltCurve {
  if (!data.quotes) return fromDiscountFactors(data, market);
  const index = market.indices.get(data.index);
  const context = { data, asOf: market.asOf, discountedOn };
  const given = data.quotes.map((quote, row): Pillar => {
    const instrument = forQuote(data, quote, () => instrumentOf(quote, index, market, data.endOfMonth));
    if (instrument.node <= market.asOf) throw quoteError(data, quote, `it ended on ${toIso(instrument.node)}`);
    return { row, quote, instrument };
  });
  const sorted = given.toSorted((a, b) => a.instrument.node - b.instrument.node);
  const without = (dropped: QuoteConflict[]): Pillar[] =>
    sorted.filter(({ row }) => !dropped.some((conflict) => conflict.row === row));
  const choice = conflicts
    ? { conflicts, nodes: flatForwards(without(conflicts), context) }
    : resolveConflicts(sorted, context);
  const kept = without(choice.conflicts);
  const { days, logDiscounts } = choice.nodes;
  const curve =
    data.interpolation === 'smooth' ? solveSmooth(kept, choice.nodes, context) : new LogLinearCurve(days, logDiscounts);
  const nodeOf = given.map((pillar) => kept.indexOf(pillar) + 1);
  return {
    index: data.index,
    data,
    curve,
    days,
    nodeOf,
    dayOf: nodeOf.map((node, row) => (node > 0 ? days[node] : given[row].instrument.node)),
    instruments: kept.map(({ instrument }) => instrument),
    excluded: choice.conflicts.map((conflict) => {
      const { quote, instrument } = given[conflict.row];
      const implied = forQuote(data, quote, () =>
        instrument.implied(curve, discountedOn?.curve ?? curve, zeroSensitivities(curve, discountedOn)),
      );
      return { ...conflict, label: quoteLabel(quote), miss: implied - quotedRate(quote) };
    }),
    discountedOn,
  };
}
