/**
 * Numbers that a user types or pastes into a field. `4,5` and `4.5` have one reading each, whatever the locale.
 * `1,250` and `1.250` have two: the user's decimal mark settles them, and without one they are refused.
 */
import { InputError } from '../../basics/errors';
import { PLACES, writeNumber, type DecimalMark, type Unit } from '../../basics/numbers';
import { quoted } from '../../basics/text';
import { notARate, ownMark, plain, splitNumber, unitOfSuffix, valueOf, type Written } from './numbers';

const TWO_READINGS = /^([1-9]\d{0,2})([.,])(\d{3})$/;

/** The number × 10^`places`. A thousands mark in a percentage or a ratio is refused, as it is likelier a foreign decimal mark. */
function valueIn(written: Written, mark: DecimalMark | undefined, unit: Unit, places = 0): number | undefined {
  const [digits, whole, used, rest] = TWO_READINGS.exec(written.digits) ?? [];
  if (digits && used !== mark && !(mark && unit === 'bp'))
    throw new InputError(
      `${quoted(digits)} can be read two ways: type ${mark ? whole + mark + rest : `${digits}0`} or ${whole}${rest}`,
    );
  return valueOf(written, mark ?? ownMark(written), places);
}

/** `4.5%` or `450bp`; a bare number is in `unit`. */
export function readTypedRate(text: string, mark: DecimalMark | undefined, unit: Unit = 'percent'): number {
  const written = splitNumber(text);
  const stated = written?.suffix ? unitOfSuffix(written.suffix) : unit;
  const rate = written && stated && valueIn(written, mark, stated, PLACES[stated]);
  if (rate === undefined) throw notARate(text, unit);
  return rate;
}

/** A count, such as of days. */
export function readTypedWhole(text: string, mark: DecimalMark | undefined): number {
  const written = /^\d[\d.,'’ ]*$/.test(plain(text)) ? splitNumber(text) : undefined;
  const count = written && valueIn(written, mark, 'bp');
  if (count === undefined || !Number.isInteger(count) || count >= 1e9)
    throw new InputError(`${quoted(text)} is not a whole number`);
  return count;
}

/** Typed lines of prices in basis points, with no thousands marks left in them, for a file reader, which knows no locale. */
export const withNumbersSettled = (text: string, mark: DecimalMark): string =>
  text.replace(/\d+(?:[.,]\d+)+/g, (digits, at: number) => {
    const written = /[.,]\d{3}/.test(digits) ? splitNumber(digits) : undefined;
    const value = written && valueIn(written, mark, /^[\d.,/ -]*%/.test(text.slice(at, at + 40)) ? 'percent' : 'bp');
    return value === undefined ? digits : writeNumber(value, '.');
  });
