/**
 * Numbers that a user types or pastes into a field. `4,5` and `4.5` are unambiguous, whatever the locale.
 * `1,250` and `1.250` are not: the user's decimal mark decides them, and without one they are refused.
 */
import { InputError } from '../../basics/errors';
import { PLACES, writeNumber, type DecimalMark, type Unit } from '../../basics/numbers';
import { quoted } from '../../basics/text';
import {
  notARate,
  lastDecimalMark,
  normaliseText,
  splitNumber,
  unitOfSuffix,
  valueOf,
  type NumberParts,
} from './numbers';

const AMBIGUOUS_MARK = /^([1-9]\d{0,2})([.,])(\d{3})$/;

/** The number × 10^`places`. A thousands mark in a percentage or a ratio is refused, as it is likelier a foreign decimal mark. */
function valueIn(parts: NumberParts, mark: DecimalMark | undefined, unit: Unit, places = 0): number | undefined {
  const [digits, whole, used, rest] = AMBIGUOUS_MARK.exec(parts.digits) ?? [];
  if (digits && used !== mark && !(mark && unit === 'bp'))
    throw new InputError(
      `${quoted(digits)} can be read two ways: type ${mark ? whole + mark + rest : `${digits}0`} or ${whole}${rest}`,
    );
  return valueOf(parts, mark ?? lastDecimalMark(parts), places);
}

/** `4.5%` or `450bp`; a bare number is in `unit`. */
export function readTypedRate(text: string, mark: DecimalMark | undefined, unit: Unit = 'percent'): number {
  const parts = splitNumber(text);
  const stated = parts?.suffix ? unitOfSuffix(parts.suffix) : unit;
  const rate = parts && stated && valueIn(parts, mark, stated, PLACES[stated]);
  if (rate === undefined) throw notARate(text, unit);
  return rate;
}

/** A count, such as of days. */
export function readTypedInteger(text: string, mark: DecimalMark | undefined): number {
  const parts = /^\d[\d.,'’ ]*$/.test(normaliseText(text)) ? splitNumber(text) : undefined;
  const count = parts && valueIn(parts, mark, 'bp');
  if (count === undefined || !Number.isInteger(count) || count >= 1e9)
    throw new InputError(`${quoted(text)} is not a whole number`);
  return count;
}

/** Typed lines of prices in basis points, with no thousands marks left in them, for a file reader, which knows no locale. */
export const stripThousandsMarks = (text: string, mark: DecimalMark): string =>
  text.replace(/(?<!\d)\d+(?:[.,]\d+)+/g, (digits, at: number) => {
    const parts = /[.,]\d{3}/.test(digits) ? splitNumber(digits) : undefined;
    const value = parts && valueIn(parts, mark, /^[\d.,/ -]*%/.test(text.slice(at, at + 40)) ? 'percent' : 'bp');
    return value === undefined ? digits : writeNumber(value, '.');
  });
