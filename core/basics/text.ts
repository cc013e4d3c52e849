/** Formatting of numbers and text inside messages. Screens format by locale instead. */

export const percent = (rate: number): string => `${Number((rate * 100).toPrecision(7))}%`;

export const cash = (amount: number, places = 2): string =>
  (Math.abs(amount) < 0.5 / 10 ** places ? 0 : amount).toLocaleString('en-US', {
    minimumFractionDigits: places,
    maximumFractionDigits: places,
  });

export const counted = (count: number, noun: string): string =>
  `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;

export const areNeeded = (count: number): string => `${count} ${count === 1 ? 'is' : 'are'} needed`;

/** The user's own text in quotation marks, truncated to 60 characters. */
export const quoted = (text: string): string => JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);

export const basisPoints = (rate: number, digits = 6): string => `${Number((rate * 1e4).toPrecision(digits))} bp`;

/** Lower-case letters and digits alone, with accents dropped. */
export const normaliseName = (text: string): string =>
  text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^a-z0-9]/g, '');

/** An ISO time, to the minute. */
export const utcMinute = (at: string): string => `${at.slice(0, 16).replace('T', ' ')} UTC`;
