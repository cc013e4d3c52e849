/** Results that are worked out for each currency apart, and then added in one. */
import type { Warning } from '../basics/warnings';
import { sum } from '../math/arrays';

export interface CurrencyPart<Result> {
  currency: string;
  /** An amount in `currency`, times this, is in the currency of the total. */
  factor: number;
  result: Result;
}

export type CurrencyParts<Result> = readonly CurrencyPart<Result>[];

/** A part with no figure is left out. The sum is null if that leaves none. */
export function convertedSum<Result>(
  parts: CurrencyParts<Result>,
  amountOf: (result: Result) => number | null,
): number | null {
  const amounts = parts.flatMap(({ factor, result }) => {
    const amount = amountOf(result);
    return amount === null ? [] : factor * amount;
  });
  return amounts.length === 0 && parts.length > 0 ? null : sum(amounts);
}

/** A warning that only some of the currencies have is given under their names. */
export function combinedWarnings(parts: readonly { currency: string; warnings: readonly Warning[] }[]): Warning[] {
  const distinct = new Map(parts.flatMap(({ warnings }) => warnings.map((one) => [one.text, one])));
  return Array.from(distinct.values(), ({ code, text }) => {
    const having = parts.filter(({ warnings }) => warnings.some((one) => one.text === text));
    const names = having.map(({ currency }) => currency).join(', ');
    return { code, text: having.length === parts.length ? text : `${names}: ${text}` };
  });
}

export const warningsOfParts = (parts: CurrencyParts<{ warnings: readonly Warning[] }>): Warning[] =>
  combinedWarnings(parts.map(({ currency, result }) => ({ currency, warnings: result.warnings })));
