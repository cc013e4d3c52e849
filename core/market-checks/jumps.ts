/** Moves so large that they come more often from a wrong digit, unit, index or column than from a market. */
import { basisPoints, percent } from '../basics/text';
import { fromIso } from '../dates/day';
import type { IndexName } from '../indices/indices';
import type { Market } from '../market/market';
import { volConvention, volQuotes } from '../market/merge-quotes';
import { surfaceDataFor } from '../market/vol-kind';
import { interpolate } from '../math/arrays';
import { strikeName } from '../vols/schema';
import { atmVols, zeroRates, type Point } from './levels';

const LIMITS = { zeroRate: 0.005, extrapolatedZeroRate: 0.03, atmVolShare: 0.25, volQuoteShare: 0.5, fixing: 0.01 };
/** Two fixings may differ by this much more for each year between them, beyond a long weekend. */
const FIXING_DRIFT = 0.04;
const WEEKEND_DAYS = 4;
/** A curve that keeps less than this share of its length has lost its long end. */
const LENGTH_KEPT = 0.75;

interface Move {
  from: number;
  to: number;
}

const absolute = ({ from, to }: Move): number => Math.abs(to - from);
const relative = ({ from, to }: Move): number => Math.abs(to / from - 1);
const rate = (level: number): string => percent(Number(level.toFixed(4)));

function term(years: number): string {
  if (years < 0.07) return `${Math.round(365 * years)}D`;
  return years < 0.96 ? `${Math.round(12 * years)}M` : `${Math.round(years)}Y`;
}

const largestOver = <T extends Move>(limit: number, moves: T[], sizeOf: (move: Move) => number): T | undefined =>
  moves
    .filter((move) => sizeOf(move) > limit)
    .sort((a, b) => sizeOf(b) - sizeOf(a))
    .at(0);

/** The held levels are interpolated linearly, and are flat beyond their ends. */
function movesByTerm(held: Point[], next: Point[]): (Move & { years: number; spanned: boolean })[] {
  if (held.length === 0) return [];
  const terms = held.map(([years]) => years);
  const levels = held.map(([, level]) => level);
  return next.map(([years, to]) => ({
    years,
    from: interpolate(terms, levels, years),
    to,
    spanned: years >= terms[0] && years <= terms[terms.length - 1],
  }));
}

export function curveJump(before: Market, after: Market, index: IndexName): string | undefined {
  const [held, next] = [before, after].map((market) => zeroRates(market, index));
  const moves = movesByTerm(held, next);
  const spanned = moves.filter((move) => move.spanned);
  const move =
    largestOver(LIMITS.zeroRate, spanned, absolute) ?? largestOver(LIMITS.extrapolatedZeroRate, moves, absolute);
  if (move)
    return `The ${index} ${term(move.years)} zero rate moves ${basisPoints(absolute(move), 3)}, from ${rate(move.from)} to ${rate(move.to)}.`;
  const [was, now] = [held, next].map((points) => points.at(-1)?.[0] ?? 0);
  const elapsed = Math.max(0, after.asOf - before.asOf) / 365;
  return now + elapsed < LENGTH_KEPT * was
    ? `The ${index} curve ends at ${term(now)}, where it ended at ${term(was)}. Longer rates would be extrapolated.`
    : undefined;
}

/** A quote far from the money hardly moves the ATM vols. */
function volQuoteJump(before: Market, after: Market, index: IndexName): string | undefined {
  const held = surfaceDataFor(before.data, index);
  const next = surfaceDataFor(after.data, index);
  if (!held || !next || volConvention(held) !== volConvention(next)) return undefined;
  const heldQuotes = volQuotes(held);
  const moves = [...volQuotes(next)].flatMap(([place, quote]) => {
    const from = heldQuotes.get(place)?.vol;
    return from ? [{ ...quote, from, to: quote.vol }] : [];
  });
  const move = largestOver(LIMITS.volQuoteShare, moves, relative);
  if (!move) return undefined;
  const vol = (level: number): string => (next.model === 'normal' ? basisPoints(level, 3) : rate(level));
  const strike = move.strike === 'atm' ? 'the money' : strikeName(next, move.strike);
  return `The ${index} ${move.tenor} vol at ${strike} moves from ${vol(move.from)} to ${vol(move.to)}.`;
}

export function volJump(before: Market, after: Market, index: IndexName): string | undefined {
  const moves = movesByTerm(atmVols(before, index), atmVols(after, index)).filter(({ spanned }) => spanned);
  const move = largestOver(LIMITS.atmVolShare, moves, relative);
  return move
    ? `The ${index} ${term(move.years)} at-the-money vol moves from ${basisPoints(move.from, 3)} to ${basisPoints(move.to, 3)}.`
    : volQuoteJump(before, after, index);
}

/** A changed fixing is compared with the figure that it replaces, and a new one with its neighbours. */
export function fixingJump(before: Market, after: Market, index: IndexName): string | undefined {
  const held: Record<string, number | undefined> = before.data.fixings[index] ?? {};
  const next = after.data.fixings[index] ?? {};
  if (Object.keys(held).length === 0) return undefined;
  const dates = Object.keys(next).sort();
  const moves = dates.flatMap((date, n) => {
    const to = next[date];
    const replaced = held[date];
    if (replaced !== undefined) return [{ date, from: replaced, to }];
    // Two new neighbours are compared once, from the later one.
    const neighbours = [dates[n - 1], dates[n + 1]].filter((other, k) => other && (k === 0 || other in held));
    return neighbours.flatMap((other) => {
      const move = { date, from: next[other], to };
      const years = Math.max(0, Math.abs(fromIso(date) - fromIso(other)) - WEEKEND_DAYS) / 365;
      return absolute(move) > LIMITS.fixing + FIXING_DRIFT * years ? [move] : [];
    });
  });
  const move = largestOver(LIMITS.fixing, moves, absolute);
  if (!move) return undefined;
  return held[move.date] === undefined
    ? `The ${index} fixing of ${move.date} is ${rate(move.to)}, beside one of ${rate(move.from)}.`
    : `The ${index} fixing of ${move.date} moves from ${rate(move.from)} to ${rate(move.to)}.`;
}
