/** Straddles set a surface's level: an amount added to the vols of every strike, period by period, so that each reprices. */
import { Matrix, solve } from 'ml-matrix';
import { InputError } from '../basics/errors';
import type { Curves } from '../curves/curve-set';
import { addTenor, tenorYears } from '../dates/tenor';
import { deferredFormula } from '../formulas/deferred';
import { spotDate } from '../indices/indices';
import { groupBy, locate, range, sum, dot } from '../math/arrays';
import { flatVol, timeValueOn } from './flat-vol';
import { forwardCap, quotedIndex, type QuotedCap } from './quoted-cap';
import { straddleName, type Straddle, type SurfaceData } from './schema';
import { fillVols, type QuotedStraddle, type Surface, type VolLevel } from './surface';

const intrinsicOf = ({ batch, atmStrike }: QuotedCap): number =>
  batch.total(batch.forward.map((forward) => Math.abs(forward - atmStrike)));

/** The straddle's premium at one flat vol, in basis points. Its batch is left valued there. */
export function premiumAtVol(cap: QuotedCap, { model }: SurfaceData, vol: number): number {
  cap.batch.strike.fill(cap.atmStrike);
  cap.batch.vol.fill(vol);
  deferredFormula(model)(cap.batch);
  return 1e4 * (intrinsicOf(cap) + 2 * cap.batch.total(cap.batch.timeValue));
}

function quotedStraddle(quote: Straddle, place: number, data: SurfaceData, market: Curves): QuotedStraddle {
  const cap = forwardCap(quotedIndex(data, quote.end), quote.start, quote.end, market, data.shift);
  const index = market.indices.get(cap.index);
  // A spot straddle on a term rate leaves out its first period, so it is the one that starts a period later.
  const isSpot = index.kind !== 'overnight' && tenorYears(quote.start) <= tenorYears(index.frequency);
  const timeValue = (quote.premiumBp / 1e4 - intrinsicOf(cap)) / 2;
  const vol = cap.batch.count > 0 ? flatVol(cap.batch, cap.atmStrike, timeValue, data.model, data.shift) : null;
  const span = { from: isSpot ? 0 : tenorYears(quote.start), to: tenorYears(quote.end) };
  const straddle = { ...quote, ...span, place, cap, timeValue, vol, vega: 0 };
  if (cap.batch.count === 0) return { ...straddle, unmet: `its dates hold no run of ${index.frequency} caplets` };
  if (vol === null) return { ...straddle, unmet: `no ${data.model} vol gives that premium` };
  premiumAtVol(cap, data, vol);
  return { ...straddle, vega: 2 * cap.batch.total(cap.batch.vega) };
}

/** Shortest first, each but those whose dates the ones before it already span. */
function independent(straddles: QuotedStraddle[]): QuotedStraddle[] {
  const parent = new Map<number, number>();
  const root = (years: number): number => (parent.has(years) ? root(parent.get(years) ?? years) : years);
  return straddles
    .toSorted((a, b) => a.to - a.from - (b.to - b.from) || a.to - b.to)
    .filter((straddle) => {
      const [from, to] = [straddle.from, straddle.to].map(root);
      if (from === to) straddle.unmet ??= 'the other straddles already set its caplets';
      if (!straddle.unmet) parent.set(to, from);
      return !straddle.unmet;
    });
}

/** Rolls fall within this many days of a tenor's end. */
const ROLL_DAYS = 7;

/** Between two quoted dates, the level is the mean of the amounts of the straddles that cover them. */
function shapeOf(met: QuotedStraddle[], { data, quotes }: Surface, market: Curves): Pick<VolLevel, 'days' | 'weights'> {
  const spot = spotDate(market.indices.get(data.index), market.asOf);
  const tenors = met.flatMap(({ from, start, end }) => (from > 0 ? [start, end] : [end]));
  const ends = [...groupBy(tenors, tenorYears)].sort(([a], [b]) => a - b).map(([, [tenor]]) => tenor);
  const covering = ends.map(tenorYears).map((years) => met.map(({ from, to }) => Number(from < years && years <= to)));
  // Where no straddle reaches, the grid stands; with no grid, the next straddle serves, or else the last.
  const shares = [...covering, met.map(() => 0)].map((own, n) => {
    const used = quotes.length > 0 ? own : (covering.slice(n).find(sum) ?? covering[covering.length - 1]);
    return used.map((covers) => covers && 1 / sum(used));
  });
  const days = ends.flatMap((tenor, n) => {
    const day = addTenor(spot, tenor);
    const next = ends.at(n + 1) ?? '100Y';
    const period = addTenor(day, market.indices.get(quotedIndex(data, next)).frequency) - day;
    const width = Math.max(1, Math.min(period, addTenor(spot, next) - day));
    const margin = Math.min(ROLL_DAYS, width / 3);
    return [day + margin, day + width - margin];
  });
  return { days, weights: ends.flatMap((_, n) => [shares[n], shares[n + 1]]) };
}

/** The amounts at which every one of these straddles reprices with no vol below zero, if there are any. */
function solveLevel(met: QuotedStraddle[], on: Surface, market: Curves): Omit<VolLevel, 'straddles'> | undefined {
  const { days, weights } = shapeOf(met, on, market);
  const caplets = met.map(({ cap: { batch, atmStrike } }) => {
    batch.strike.fill(atmStrike);
    fillVols(on, batch, 0);
    return Array.from(batch.volDay, (day, row) => {
      const { low, high, share } = locate(days, day);
      return { base: batch.vol[row], shares: weights[low].map((w, n) => w + share * (weights[high][n] - w)) };
    });
  });
  const volsAt = (amounts: number[]): number[][] =>
    caplets.map((rows) => rows.map(({ base, shares }) => base + dot(shares, amounts)));
  const isFeasible = (amounts: number[]): boolean =>
    volsAt(amounts).every((vols, n) => vols.every((vol, row) => vol > 0 || met[n].cap.batch.rootTime[row] === 0));
  let amounts = met.map(({ vol }) => (on.quotes.length > 0 ? 0 : (vol ?? 0)));
  for (let round = 0; round < 40; round++) {
    const vols = volsAt(amounts);
    const residuals: number[] = [];
    const slopes = met.map(({ cap: { batch }, timeValue }, n) => {
      batch.vol.set(vols[n].map((vol) => Math.max(vol, 0)));
      deferredFormula(on.data.model)(batch);
      residuals.push(timeValue - batch.total(batch.timeValue));
      return range(met.length).map((k) => batch.total(batch.vega.map((vega, row) => vega * caplets[n][row].shares[k])));
    });
    if (residuals.every((residual, n) => Math.abs(residual) < 1e-13 * met[n].timeValue))
      return { on, met, days, weights, slopes, values: weights.map((shares) => dot(shares, amounts)) };
    const step = solve(slopes, Matrix.columnVector(residuals), true).getColumn(0);
    const from = amounts;
    const next = [1, 0.5, 0.25, 0.1].map((share) => from.map((amount, n) => amount + share * step[n])).find(isFeasible);
    if (!next) return undefined;
    amounts = next;
  }
  return undefined;
}

export function withStraddles(surface: Surface, market: Curves): Surface {
  const { data } = surface;
  if (!data.straddles?.length) return surface;
  const straddles = data.straddles.map((quote, place) => quotedStraddle(quote, place, data, market));
  const wanted = independent(straddles);
  let level = wanted.length > 0 ? solveLevel(wanted, surface, market) : undefined;
  for (const straddle of level ? [] : wanted) {
    const wider = solveLevel([...(level?.met ?? []), straddle], surface, market);
    if (wider) level = wider;
    else straddle.unmet = 'no caplet vols give it beside the other quotes';
  }
  if (!level && surface.quotes.length === 0)
    throw new InputError(
      `the ${data.index} ${straddleName(straddles[0])} straddle cannot be met: ${straddles[0].unmet}`,
      undefined,
      'vol-not-stripped',
    );
  return {
    ...surface,
    level: { ...(level ?? { on: surface, met: [], days: [0], weights: [[]], slopes: [], values: [0] }), straddles },
  };
}

/** The surface's premium less the quote, in basis points; null for one that has no caplets. */
export function straddleResidual(surface: Surface, { cap, timeValue }: QuotedStraddle): number | null {
  return cap.batch.count > 0 ? 2e4 * (timeValueOn(surface, cap.batch, cap.atmStrike) - timeValue) : null;
}

/** Each straddle that is not met, with its residual and the reason. */
export const straddleResidualNotes = (surface: Surface, straddles = surface.level?.straddles ?? []): string[] =>
  straddles.flatMap((straddle) => {
    if (!straddle.unmet) return [];
    const residual = straddleResidual(surface, straddle);
    const name = `The ${straddleName(straddle)} straddle`;
    if (residual === null) return [`${name} is not used: ${straddle.unmet}.`];
    const priced = (straddle.premiumBp + residual).toFixed(2);
    const by = `${Math.abs(residual).toFixed(2)} bp ${residual > 0 ? 'above' : 'below'}`;
    return Math.abs(residual) < 0.005 ? [] : [`${name} prices at ${priced} bp, ${by} its quote: ${straddle.unmet}.`];
  });
