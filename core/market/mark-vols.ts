/** Marks a surface to prices. Each tenor's quotes move by one amount, so that its smile keeps its shape. */
import { Matrix, pseudoInverse } from 'ml-matrix';
import { attempt, InputError } from '../basics/errors';
import { VOL_CEILING } from '../checks/fields';
import { tenorYears } from '../dates/tenor';
import { locate, range } from '../math/arrays';
import { flatVol, timeValueOn } from '../vols/flat-vol';
import { quotedCap, quotedCaplet, quotedIndex, type QuotedCap } from '../vols/quoted-cap';
import { capletVolOn } from '../vols/residuals';
import type { SurfaceData } from '../vols/schema';
import { premiumAtVol, straddleResidual } from '../vols/straddles';
import type { Surface } from '../vols/surface';
import { buildMarket, scenarioMarket, type Market } from './market';
import type { MarketData } from './schema';
import { movedVols, volRows } from './vol-grid';

export interface MarkTarget {
  label: string;
  /** The tenor whose quotes are moved to meet it. */
  months: number;
  /** Where a forward deal starts. That tenor is moved if another target ends where this one does. */
  startMonths: number;
  /** Per unit of notional, or a vol. */
  level: number;
  levelOn: (market: Market) => number;
}

/** Tenors with no target `follow` those that have one, by linear interpolation with flat extrapolation, or `stay`. */
export type OtherTenors = 'follow' | 'stay';

/** A target is met to this share of its notional. */
const TOLERANCE = 1e-10;
const MAX_STEPS = 30;

export const tenorMonths = (tenor: string): number => tenorYears(tenor) * 12;

const withSurfaceReplaced = ({ data }: Market, surface: SurfaceData): MarketData => ({
  ...data,
  surfaces: data.surfaces.map((old) => (old.index === surface.index ? surface : old)),
});

/** The market with this surface in place of its index's own, on the curves that are already built. */
export const markedMarket = (market: Market, surface: SurfaceData): Market =>
  buildMarket(withSurfaceReplaced(market, surface), market);

/**
 * Moves the quotes. Straddles that are quoted would pull the level back, so each is requoted to add to the grid
 * what it did before. With no grid, a straddle's flat vol moves as the money does at its end.
 */
export function movedSurface(
  market: Market,
  data: SurfaceData,
  move: (vol: number, row: number, column: number) => number,
): SurfaceData {
  const moved = movedVols(data, move);
  const current = data.straddles?.length ? market.surfaceFor(data.index).surface : undefined;
  if (!current?.level) return moved;
  const { level } = current;
  const grid =
    current.quotes.length > 0 &&
    markedMarket(market, { ...moved, straddles: undefined }).surfaceFor(data.index).surface;
  const straddles = level.straddles.map((straddle) => {
    const { start, end, premiumBp, cap, vol } = straddle;
    if (grid) {
      const change = (straddleResidual({ ...grid, level }, straddle) ?? 0) - (straddleResidual(current, straddle) ?? 0);
      return { start, end, premiumBp: premiumBp + change };
    }
    const row = data.tenors.findIndex((tenor) => tenorYears(tenor) === tenorYears(end));
    const next = vol === null || row < 0 ? vol : move(vol, row, data.strikes.length);
    return { start, end, premiumBp: next === null || next === vol ? premiumBp : premiumAtVol(cap, data, next) };
  });
  return { ...moved, straddles };
}

/** The vol that the surface gives a cap or caplet, in the terms that it is quoted in. */
function volOn(surface: Surface, cap: QuotedCap, strike: number): number | null {
  const { kind, model, shift } = surface.data;
  return kind === 'caplet'
    ? capletVolOn(surface, { cap, strike })
    : flatVol(cap.batch, strike, timeValueOn(surface, cap.batch, strike), model, shift);
}

/** A tenor's at-the-money quote; where it has none or straddles set the level, the vol that the surface gives there. */
export function quotedAtmVol(surface: Surface, row: number): number {
  const { data, caps } = surface;
  const vol = (surface.level ? null : data.atm?.[row]) ?? volOn(surface, caps[row], caps[row].atmStrike);
  if (vol === null) throw new InputError(`the surface gives no ${data.tenors[row]} vol at the money`);
  return vol;
}

/** With a row at this tenor that holds the vols which the surface already gives it. */
function withTenor(data: SurfaceData, months: number, market: Market): SurfaceData {
  if (data.tenors.some((tenor) => Math.abs(tenorMonths(tenor) - months) < 1e-9)) return data;
  const { surface } = market.surfaceFor(data.index);
  const tenor = months % 12 === 0 ? `${months / 12}Y` : `${months}M`;
  const cap = (data.kind === 'cap' ? quotedCap : quotedCaplet)(quotedIndex(data, tenor), tenor, market, data.shift);
  const later = data.tenors.findIndex((other) => tenorMonths(other) > months);
  const row = later < 0 ? data.tenors.length : later;
  const rows = volRows(data);
  const cells = [...data.strikes.map((strike) => strike + (data.relative ? cap.atmStrike : 0)), cap.atmStrike].map(
    (strike, column) =>
      rows.some((quotes) => quotes[column] !== null) ? volOn(surface.level?.on ?? surface, cap, strike) : null,
  );
  const grid = rows.toSpliced(row, 0, cells);
  return {
    ...data,
    tenors: data.tenors.toSpliced(row, 0, tenor),
    vols: grid.map((quotes) => quotes.slice(0, -1)),
    atm: data.atm && grid.map((quotes) => quotes[quotes.length - 1]),
  };
}

/**
 * Gives each target a tenor of its own to move, shortest first and spot before forward. A forward one whose start
 * and end are both taken has none: its price follows from the others.
 */
function withOwnTenors(targets: MarkTarget[]): MarkTarget[] {
  const owners = new Map<number, MarkTarget>();
  const ordered = targets.toSorted((a, b) => a.months - b.months || a.startMonths - b.startMonths);
  for (const target of ordered) if (!owners.has(target.months)) owners.set(target.months, target);
  for (const target of ordered)
    if (owners.get(target.months) !== target && target.startMonths > 0 && !owners.has(target.startMonths))
      owners.set(target.startMonths, target);
  return [...owners].map(([months, target]) => ({ ...target, months })).sort((a, b) => a.months - b.months);
}

function movedTenors(
  market: Market,
  data: SurfaceData,
  knots: number[],
  moves: number[],
  others: OtherTenors,
): SurfaceData {
  const byRow = data.tenors.map(tenorMonths).map((months) => {
    if (others === 'stay') return moves[knots.findIndex((knot) => Math.abs(knot - months) < 1e-9)] ?? 0;
    const { low, high, share } = locate(knots, months);
    return moves[low] + share * (moves[high] - moves[low]);
  });
  return movedSurface(market, data, (vol, row) => (byRow[row] === 0 ? vol : Number((vol + byRow[row]).toFixed(13))));
}

const maxAbs = (residuals: number[]): number => Math.max(...residuals.map(Math.abs));

/** Newton's method. The Jacobian is recomputed only when convergence slows, and a step that fails is halved. */
function solveMoves(residualsAt: (moves: number[]) => number[], count: number, bump: number): number[] | undefined {
  let moves = range(count).map(() => 0);
  let residuals = residualsAt(moves);
  let inverse: Matrix | undefined;
  for (let step = 0; step < MAX_STEPS && maxAbs(residuals) > TOLERANCE; step++) {
    const fresh = !inverse;
    if (!inverse) {
      const jacobian = moves.map((move, k) =>
        residualsAt(moves.with(k, move + bump)).map((residual, n) => (residual - residuals[n]) / bump),
      );
      if (!jacobian.flat().every(Number.isFinite)) return undefined;
      inverse = pseudoInverse(new Matrix(jacobian).transpose());
    }
    const newton = inverse.mmul(Matrix.columnVector(residuals)).getColumn(0);
    const before = maxAbs(residuals);
    for (let share = 1; share > 1e-3 && maxAbs(residuals) === before; share /= 2) {
      const trial = moves.map((move, k) => move - share * newton[k]);
      const tried = residualsAt(trial);
      if (maxAbs(tried) < before) [moves, residuals] = [trial, tried];
    }
    if (fresh && maxAbs(residuals) > 0.99 * before) break;
    if (maxAbs(residuals) > 0.2 * before) inverse = undefined;
  }
  return maxAbs(residuals) <= TOLERANCE ? moves : undefined;
}

/** The surface on which the targets reprice. If there is none, it names the first target that cannot be met. */
export function markedTo(
  market: Market,
  data: SurfaceData,
  targets: MarkTarget[],
  others: OtherTenors,
  onTrial: () => void = () => undefined,
): SurfaceData {
  const owners = withOwnTenors(targets);
  const inParallel = others === 'follow' && owners.length === 1;
  const start = inParallel ? data : owners.reduce((grid, { months }) => withTenor(grid, months, market), data);
  const current = volRows(start).flat();
  const isValid = (surface: SurfaceData): boolean =>
    volRows(surface)
      .flat()
      .every((vol, n) => vol === null || vol === current[n] || (vol > 0 && vol <= VOL_CEILING[data.model]));

  function solveFor(subset: MarkTarget[]): SurfaceData | undefined {
    const knots = subset.map(({ months }) => months);
    const residualsAt = (moves: number[]): number[] => {
      onTrial();
      const residuals = attempt(() => {
        const surface = movedTenors(market, start, knots, moves, others);
        if (!isValid(surface)) return undefined;
        const trial = scenarioMarket(market, withSurfaceReplaced(market, surface), market);
        return subset.map(({ level, levelOn }) => levelOn(trial) - level);
      });
      return Array.isArray(residuals) ? residuals : subset.map(() => NaN);
    };
    const moves = solveMoves(residualsAt, subset.length, data.model === 'normal' ? 1e-6 : 1e-4);
    return moves && movedTenors(market, start, knots, moves, others);
  }

  const marked = solveFor(owners);
  if (marked) return marked;
  const { label } = owners.find((_, n) => n === owners.length - 1 || !solveFor(owners.slice(0, n + 1))) ?? owners[0];
  const beside = owners.length > 1 || others === 'stay' ? ', beside the other tenors' : '';
  throw new InputError(`${label} cannot be met: no vols that can be stripped give it${beside}. Check it and its unit`);
}
