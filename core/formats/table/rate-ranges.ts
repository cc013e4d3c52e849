/** What each currency's rates can be, and when. It tells a small figure in percent from a decimal. */

/** No currency's rates have been lower: the franc's touched −1.2% in 2015 and 2019. */
export const LOWEST_RATE = -0.015;

/** With room to spare, since 1996. */
export const HIGHEST_RATES: Partial<Record<string, number>> = { CHF: 0.045, JPY: 0.045 };

/** The months in which a currency's short rates were, or may be, within a few basis points of zero. */
const NEAR_ZERO: Partial<Record<string, [from: string, to: string][]>> = {
  CHF: [
    ['2003-03', '2004-07'],
    ['2008-10', '2022-11'],
    ['2025-03', '2200'],
  ],
  JPY: [['1996-01', '2024-08']],
  EUR: [['2012-07', '2022-11']],
  SEK: [['2014-07', '2022-11']],
};

/** Whose rates some figures are, as far as is known. With no dates, they are today's. */
export interface RateContext {
  currency?: string | undefined;
  from?: string | undefined;
  to?: string | undefined;
  /** Set for the quotes of a whole curve, which do not all lie as close to zero as one rate can. */
  isCurve?: boolean;
}

export const isNearZero = ({ currency = '', from = '2100', to = from }: RateContext): boolean =>
  NEAR_ZERO[currency]?.some(([start, end]) => from >= start && to < end) ?? false;
