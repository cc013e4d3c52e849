/** Numbers and dates in the user's own locale. A missing figure is a dash, never NaN. */
import type { Bridge } from '../../electron/runtime/protocol';
import { isExact } from './precision';
import { formatLocale } from './region';

type MaybeNumber = number | null | undefined;

const language = new Intl.Locale(formatLocale((globalThis as { caplet?: Bridge }).caplet?.region, navigator.language), {
  numberingSystem: 'latn',
  calendar: 'gregory',
}).toString();
const shortDate = new Intl.DateTimeFormat(language, {
  day: '2-digit',
  month: '2-digit',
  year: 'numeric',
  timeZone: 'UTC',
});
const longDate = new Intl.DateTimeFormat(language, {
  day: 'numeric',
  month: 'short',
  year: 'numeric',
  timeZone: 'UTC',
});
const dayMonth = new Intl.DateTimeFormat(language, { day: 'numeric', month: 'short', timeZone: 'UTC' });
const monthYear = new Intl.DateTimeFormat(language, { month: 'short', year: 'numeric', timeZone: 'UTC' });
const weekday = new Intl.DateTimeFormat(language, {
  weekday: 'short',
  day: 'numeric',
  month: 'short',
  timeZone: 'UTC',
});
const clock = new Intl.DateTimeFormat(language, { hour: '2-digit', minute: '2-digit' });
const instant = new Intl.DateTimeFormat(language, {
  day: 'numeric',
  month: 'short',
  year: 'numeric',
  hour: '2-digit',
  minute: '2-digit',
});
const compactNumber = new Intl.NumberFormat(language, { maximumSignificantDigits: 4 });
/** A spreadsheet keeps 15 digits. */
const exactNumber = new Intl.NumberFormat(language, { maximumSignificantDigits: 15 });
const formats = new Map<string, Intl.NumberFormat>();

const partOrder = shortDate.formatToParts(0).map((part) => part.type);

/** How the desk should read what this user types. */
export const locale = {
  decimal: (1.5).toLocaleString(language).includes(',') ? (',' as const) : ('.' as const),
  dateOrder: partOrder.indexOf('day') < partOrder.indexOf('month') ? ('dmy' as const) : ('mdy' as const),
};

const DASH = '–';

export function fixed(value: MaybeNumber, digits: number, signed = false): string {
  if (value === null || value === undefined || !Number.isFinite(value)) return DASH;
  if (isExact()) return exactNumber.format(value);
  const key = `${digits}${signed}`;
  let format = formats.get(key);
  if (!format) {
    format = new Intl.NumberFormat(language, {
      minimumFractionDigits: digits,
      maximumFractionDigits: digits,
      signDisplay: signed ? 'exceptZero' : 'negative',
    });
    formats.set(key, format);
  }
  return format.format(value).replace('-', '−');
}

const withUnit = (value: MaybeNumber, scale: number, digits: number, unit: string, signed: boolean): string =>
  value === null || value === undefined ? DASH : `${fixed(value * scale, digits, signed)}${unit}`;

export const cash = (value: MaybeNumber): string => fixed(value, 0);
const decimals = new Map<string, number | undefined>();

function decimalsOf(currency: string): number {
  if (!decimals.has(currency))
    decimals.set(
      currency,
      new Intl.NumberFormat('en-US', { style: 'currency', currency }).resolvedOptions().maximumFractionDigits,
    );
  return decimals.get(currency) ?? 2;
}

/** To the currency's smallest unit. */
export const cents = (value: MaybeNumber, currency: string): string => fixed(value, decimalsOf(currency));
export const change = (value: MaybeNumber): string => fixed(value, 0, true);
export const percent = (value: MaybeNumber, digits = 3, signed = false): string =>
  withUnit(value, 100, digits, '%', signed);
export const bp = (value: MaybeNumber, digits = 1, signed = false): string =>
  withUnit(value, 1e4, digits, ' bp', signed);
export const vol = (value: MaybeNumber, model: string): string =>
  model === 'normal' ? bp(value, 2) : percent(value, 2);

/** At least the decimals that the market shows, as in 1.0320 and 156.20, and more up to six significant digits. */
export function exchangeRate(rate: MaybeNumber): string {
  const written = (rate ?? 0).toLocaleString('en-US', { maximumSignificantDigits: 6 }).split('.').at(1) ?? '';
  return fixed(rate, Math.max(written.length, (rate ?? 0) < 20 ? 4 : 2));
}

/** A strike that is quoted from the money: ATM+50. */
export const formatAtmOffset = (offset: number): string =>
  `ATM${offset < 0 ? '−' : '+'}${formatEditable(Math.abs(offset), 1e4)}`;

/** Cash with decimals only when it is small. */
export const greek = (value: MaybeNumber): string => fixed(value, Math.abs(value ?? 0) < 100 ? 2 : 0);

/** A number as it could be typed back: no grouping, and no more digits than it has or than `places`. */
export const formatEditable = (value: MaybeNumber, scale = 1, places = 8): string =>
  value === null || value === undefined
    ? ''
    : (value * scale)
        .toLocaleString('en-US', { useGrouping: false, maximumFractionDigits: places })
        .replace('.', locale.decimal);

export function compact(value: number): string {
  if (isExact()) return exactNumber.format(value);
  const [scale, suffix] = (
    [
      [1e9, 'bn'],
      [1e6, 'm'],
      [1e3, 'k'],
    ] as const
  ).find(([size]) => Math.abs(value) >= size) ?? [1, ''];
  return `${compactNumber.format(value / scale + 0).replace('-', '−')}${suffix}`;
}

export function date(iso: string | null | undefined): string {
  if (!iso) return DASH;
  return isExact() ? iso.slice(0, 10) : longDate.format(Date.parse(iso));
}

/** A sentence from the desk, with its dates as the user writes them. */
export const withLocalDates = (text: string): string =>
  text.replace(/(?<= )\d{4}-\d\d-\d\d(?=\)?[,.:;]?(?: |$))/g, (iso) =>
    Number.isNaN(Date.parse(iso)) ? iso : date(iso),
  );
export const formatEditableDate = (iso: string): string => shortDate.format(Date.parse(iso));
export const weekdayDate = (iso: string): string => weekday.format(Date.parse(iso));
export const dayAndMonth = (iso: string): string => dayMonth.format(Date.parse(iso));
export const month = (time: number): string => monthYear.format(time);
export const dateTime = (iso: string): string => (isExact() ? iso : instant.format(Date.parse(iso)));
/** The time alone, if it is today's. */
export const timeOrDate = (iso: string): string =>
  !isExact() && new Date(iso).toDateString() === new Date().toDateString()
    ? clock.format(Date.parse(iso))
    : dateTime(iso);

export const pluralise = (count: number, noun: string): string => `${cash(count)} ${noun}${count === 1 ? '' : 's'}`;
export const capitalise = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** The class for a gain or loss; the sign is always written too. */
export function tone(value: MaybeNumber): string {
  if (!value || Math.abs(value) < 0.5) return '';
  return value > 0 ? 'good' : 'bad';
}
