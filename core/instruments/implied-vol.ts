/** The quoting convention of an implied vol, and the errors for a premium that has none. */
import { InputError } from '../basics/errors';
import { basisPoints, cash, percent } from '../basics/text';
import type { VolModel } from '../checks/fields';

export interface VolTerms {
  model: VolModel;
  shift?: number | undefined;
}

export const formatVol = (vol: number, model: VolModel): string =>
  model === 'normal' ? basisPoints(vol) : percent(Number(vol.toPrecision(6)));

/** More than one vol fits. Each of them reprices the premium. */
export class MultipleVolsError extends InputError {
  constructor(
    readonly vols: number[],
    model: VolModel,
  ) {
    super(
      `several flat vols give this premium: ${vols.map((vol) => formatVol(vol, model)).join(', ')}`,
      'premium',
      'several-solutions',
    );
  }
}

export const premiumOutOfBounds = (premium: number, bound: string): InputError =>
  new InputError(`no vol gives a premium of ${cash(premium)}: it is ${bound}`, 'premium', 'no-solution');
export const volNotFound = (premium: number): InputError =>
  new InputError(`no vol was found that reprices the premium of ${cash(premium)}`, 'premium', 'no-solution');
export const noVarianceLeft = (intrinsic: number): InputError =>
  new InputError(
    `every period has fixed, so the trade is worth its intrinsic value of ${cash(intrinsic)} at any vol`,
    'premium',
    'no-solution',
  );

export const noOptionality = (product: string): InputError =>
  new InputError(`a ${product} has no optionality, so it has no implied vol`, 'product', 'no-solution');
