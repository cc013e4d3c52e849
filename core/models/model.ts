import type { Warning } from '../basics/warnings';
import type { VolModel } from '../checks/fields';
import type { Day } from '../dates/day';
import { CapletBatch, type Formula } from '../formulas/batch';
import type { Factor } from '../formulas/gaussian-factor';
import type { Surface } from '../vols/surface';
import type { MarketSensitivities } from '../vols/vol-sensitivities';

/** Hubbes' contracts per unit of notional and the equal number of futures; or the face of the bonds maturing at a period's two ends. */
export type ReplicatingHedge = Partial<Record<'ratio' | 'futures' | 'startBond' | 'endBond', number>>;

/** By their names in a trade's `pricing`. */
export type ParameterValues = Record<string, number>;

/** Passes a value's sensitivities to parameters back to the curves and surface that they came from. */
export type ParameterAdjoint = (dValueDParameters: ParameterValues, into: MarketSensitivities) => void;

/** A calibration, or a rate read from the curve, that sets a `share` of the parameters named in `freeParameters`. */
export interface ParameterSource {
  share: number;
  freeParameters: string[];
  adjoint: ParameterAdjoint;
}

/** All of a model's parameters, and where those that were not typed came from. */
export interface MarketParameters {
  values: ParameterValues;
  sources: ParameterSource[];
}

/** A model as it applies to one deal in one market. */
export interface DealModel {
  /** Whether its vol is normal or lognormal. */
  volUnit: VolModel;
  /**
   * Fills `vol`, a lognormal model's `shift`, and whatever else the model sees differently from the market.
   * `valuesOnly` promises that nothing will be bumped, and that `formula` will be asked for values alone.
   */
  prepare(batch: CapletBatch, today: Day, valuesOnly?: boolean): void;
  /** Throws if a prepared row lies outside the model's range. A solver's trial points skip this. */
  verify(batch: CapletBatch): void;
  formula: Formula;
  /** Set if its caplets move with one Gaussian factor. */
  factor?: Factor;
  /** Set if the rate that it prices has another mean than the curve’s forward. */
  ownForwards?: boolean;
  /** The move in a row’s forward over which gamma is measured, where a tiny one would not do. */
  gammaStep?(batch: CapletBatch, row: number): number;
  /** Whether a row's forward and discount factor come from the model's own curve, and not the market's. */
  onOwnCurve?(batch: CapletBatch, row: number): boolean;
  /** Set if its parameters can move with the market. */
  parameters?: MarketParameters;
  /** Set if its parameters were fitted to the surface. */
  calibrated?: boolean;
  undiscounted?: boolean;
  /** What a writer holds against a valued row, in the model’s own instruments. */
  hedge?(batch: CapletBatch, row: number): ReplicatingHedge;
  /** What the price’s reader should know of it. */
  warnings?: Warning[];
  /** The surface that its vols come from, if any. */
  surface?: Surface;
  /** Set if it reads that surface at more than the rows’ strikes: the leg last valued, once per lookup, with that lookup’s strikes and vegas. */
  surfaceLookups?(): readonly CapletBatch[];
  /** Set if it is struck on each day: for a row of the leg last valued, its delta to each day’s rate. */
  dailyDeltas?(row: number): Float64Array;
  /** Beside `dailyDeltas`: the row’s further delta to its period’s rate, through a convexity. */
  periodDelta?(row: number): number;
  /** The rows of a leg that have vol overrides, and so do not follow that surface. */
  overriddenRows?(batch: CapletBatch): number[];
}
