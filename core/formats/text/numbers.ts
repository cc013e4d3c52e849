/** Numbers as people type them and spreadsheets save them. */
import { InputError } from '../../basics/errors';
import { PLACES, type DecimalMark, type Unit } from '../../basics/numbers';
import { quoted } from '../../basics/text';

const MULTIPLES = new Map(
  Object.entries({ k: 3, m: 6, mm: 6, mn: 6, mio: 6, mln: 6, million: 6, b: 9, bn: 9, billion: 9 }),
);
const CURRENCY = /[$€£¥]|\b(?:usd|eur|gbp)(?![a-z])/g;
/** Full-width digits, odd spaces, typographic minus signs and invisible marks, normalised to ASCII. */
export const normaliseText = (text: string): string =>
  /^[ -~]*$/.test(text)
    ? text.trim()
    : text
        .normalize('NFKC')
        .replace(/[\u200b-\u200f\u2060\ufeff]/g, '')
        .replace(/[\u2010-\u2015\u2212]/g, '-')
        .replace(/\s+/g, ' ')
        .trim();

export interface NumberParts {
  /** The digits and their marks, with the sign and exponent taken off. */
  digits: string;
  sign: 1 | -1;
  exponent: number;
  /** The letters or percent sign after it, in lower case. */
  suffix: string;
}

export function splitNumber(text: string): NumberParts | undefined {
  if (text.length > 60) return undefined;
  let rest = normaliseText(text).toLowerCase().replace(CURRENCY, '').replace(/^'/, '').trim();
  // A spreadsheet's accounting format shows zero as `$ -`.
  if (rest === '-' && /[$€£¥]/.test(text)) rest = '0';
  const bracketed = /^\(([^()]*)\)\s*(%?)$/.exec(rest);
  if (bracketed) rest = `-${bracketed[1]}${bracketed[2]}`;
  const match = /^([+-]?) ?([\d.,](?:[\d.,'’ ]*[\d.,])?)(?:e([+-]?\d{1,3}))? ?(%|[a-z]*) ?(-?)$/.exec(rest);
  if (!match || !/\d/.test(match[2]) || (match[1] && match[5])) return undefined;
  return {
    digits: match[2],
    sign: match[1] === '-' || match[5] ? -1 : 1,
    exponent: Number(match[3] ?? 0),
    suffix: match[4],
  };
}

const WITH_POINT = /^(?:\d*|[1-9]\d{0,2}(?:[,'’ ]\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.\d*)?$/;
const WITH_COMMA = /^(?:\d*|[1-9]\d{0,2}(?:[.'’ ]\d{3})+)(?:,\d*)?$/;

/** The decimal marks under which these digits make a number: `1,234` fits both, `1,5` one. */
export const possibleDecimalMarks = (digits: string): DecimalMark[] => [
  ...(WITH_POINT.test(digits) ? ['.' as const] : []),
  ...(WITH_COMMA.test(digits) ? [',' as const] : []),
];

/** The number × 10^`places`, by `mark` where both marks fit. Undefined if neither does. */
export function valueOf({ digits, sign, exponent }: NumberParts, mark: DecimalMark, places = 0): number | undefined {
  const fits = possibleDecimalMarks(digits);
  if (fits.length === 0) return undefined;
  const [whole, fraction = ''] = digits.split(fits.includes(mark) ? mark : fits[0]);
  const value = sign * Number(`${whole.replace(/\D/g, '') || '0'}.${fraction}e${exponent + places}`) + 0;
  return Number.isFinite(value) ? value : undefined;
}

/** A file's rate is never in the thousands, so its one mark is the decimal mark, whichever it is. */
export const lastDecimalMark = ({ digits }: NumberParts): DecimalMark =>
  digits.lastIndexOf(',') > digits.lastIndexOf('.') ? ',' : '.';

export function unitOfSuffix(suffix: string): Unit | undefined {
  if (suffix === '%' || suffix === 'pct') return 'percent';
  return suffix === 'bp' || suffix === 'bps' ? 'bp' : undefined;
}

const parseError = (text: string, wanted: string): InputError => new InputError(`${quoted(text)} is not ${wanted}`);

export const notARate = (text: string, unit: Unit): InputError =>
  parseError(text, unit === 'decimal' ? 'a number' : 'a rate such as 4.5% or 450bp');

/** `25m`, `12.5mm`, `500k`, `1,250,000`. `scale` multiplies an amount that has none of its own. */
export function readAmount(text: string, mark: DecimalMark, scale = 1): number {
  const parts = splitNumber(text);
  const places = parts?.suffix ? MULTIPLES.get(parts.suffix) : 0;
  const value = parts && valueOf(parts, mark, places);
  if (value === undefined || places === undefined) throw parseError(text, 'an amount such as 25m or 500k');
  return scale === 1 || parts?.suffix ? value : Number((value * scale).toPrecision(15));
}

/** A file's `4.5%` or `450bp`; a bare number is in `unit`. What a user types goes through typed-numbers.ts. */
export function readRate(text: string, unit: Unit = 'percent'): number {
  const parts = splitNumber(text);
  const stated = parts?.suffix ? unitOfSuffix(parts.suffix) : unit;
  const value = parts && valueOf(parts, lastDecimalMark(parts), PLACES[stated ?? unit]);
  if (value === undefined || !stated) throw notARate(text, unit);
  return value;
}

export function readInteger(text: string): number {
  if (!/^\d{1,9}(\.0+)?$/.test(normaliseText(text))) throw parseError(text, 'a whole number');
  return Number(normaliseText(text));
}
