import { inField, InputError } from '../basics/errors';
import type { DecimalMark, Unit } from '../basics/numbers';
import { basisPoints, percent } from '../basics/text';
import { readTypedRate } from '../formats/text/typed-numbers';

/** A blank is 0. `unit` is that of a number typed without one, and an error is placed in `field`. */
export const readRateInRange = (
  field: string,
  text: string,
  decimal: DecimalMark | undefined,
  unit: Unit,
  [min, max]: [number, number],
): number =>
  inField(field, () => {
    const rate = text.trim() === '' ? 0 : readTypedRate(text, decimal, unit);
    const format = unit === 'bp' ? basisPoints : percent;
    if (rate < min || rate > max) throw new InputError(`must be from ${format(min)} to ${format(max)}`);
    return rate;
  });
