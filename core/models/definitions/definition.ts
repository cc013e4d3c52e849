/** All that the rest of the program knows of a model that a trade's `pricing` can name. */
import type { z } from 'zod';
import type { VolModel } from '../../checks/fields';
import type { FieldDescription } from '../../checks/terms';
import type { Day } from '../../dates/day';
import type { Factor } from '../../formulas/gaussian-factor';
import type { IndexName } from '../../indices/indices';
import type { Market } from '../../market/market';
import type { Target } from '../calibration-targets';
import type { DealModel } from '../model';

/** What a model is fitted to: an index's caps, up to the end of a deal's last period. */
export interface FitScope {
  market: Market;
  index: IndexName;
  end: Day;
}

export interface DealToModel extends FitScope {
  atReset: boolean;
  /** The deal's product under one Gaussian factor. */
  onFactor: (factor: Factor) => DealModel;
}

export interface Calibrated<Pricing> {
  /** With what was fitted filled in. */
  pricing: Pricing;
  factor: Factor;
  /** The parameters, formatted. */
  summary: string;
  /** For a model with a curve of its own: its zero rate to each target's end, less the market's. */
  zeroRateResiduals?: (targets: Target[]) => number[];
}

export interface ModelComparison<Pricing> {
  name: string;
  basis: string;
  /** `atmVol` is the one vol that matches the surface at the money. */
  pricing(atmVol: (unit: VolModel, shift?: number) => number): Pricing;
}

export interface ModelDefinition<Pricing> {
  label: string;
  /** Its name within a sentence. */
  nameInSentence: string;
  schema: z.ZodType<Pricing>;
  fields: Record<Exclude<keyof Pricing, 'model'>, FieldDescription>;
  /** Set if each caplet has a vol of this kind to itself. Such a model cannot price an average; a ticket matches its blank `vol` to the surface. */
  capletVol?: VolModel;
  /** What a ticket takes for a field left blank. */
  defaults?: Partial<Pricing>;
  /** Throws for parameters that the schema passes one by one, but that do not go together. */
  check?(pricing: Pricing): void;
  build(pricing: Pricing, deal: DealToModel): DealModel;
  /** For a lattice: its limit of many steps. The same object, if it is there already. */
  limit?(pricing: Pricing): Pricing;
  calibrate?(pricing: Pricing, scope: FitScope): Calibrated<Pricing>;
  comparisons: ModelComparison<Pricing>[];
}

export const VOL_FIELD = {
  label: 'Vol',
  hint: 'match surface',
  tip: 'In bp for a normal vol, in percent for a lognormal one; one, or one per period. Blank matches the market.',
};

export const MATCHED_AT_THE_MONEY = 'One vol, matched at the money';
