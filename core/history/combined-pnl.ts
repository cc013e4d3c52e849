/** Several currencies' simulated P&Ls as one, for value at risk in a reporting currency. */
import { InputError } from '../basics/errors';
import { warning, type Warning } from '../basics/warnings';
import { fxFactor, type Conversion } from '../market/fx-conversion';

export interface DatedPnl {
  currency: string;
  /** The day on which each change ended, oldest first. */
  dates: readonly string[];
  pnl: readonly number[];
}

interface CombinedPnl {
  /** Those that every currency has. */
  dates: string[];
  pnl: number[];
  /** That exchange rates are held, and how many days were dropped. */
  warnings: Warning[];
}

/** Adds the P&Ls of the same day at today's exchange rates. A day that one currency's history lacks is dropped from all. */
export function combinedPnl(series: readonly DatedPnl[], rates: readonly Conversion[], to: string): CombinedPnl {
  const converted = series.map(({ currency, dates, pnl }) => {
    const factor = fxFactor(rates, currency, to);
    return new Map(dates.map((date, n) => [date, pnl[n] * factor]));
  });
  const allDates = [...new Set(series.flatMap(({ dates }) => dates))].sort();
  const dates = allDates.filter((date) => converted.every((byDate) => byDate.has(date)));
  const currencies = series.map(({ currency }) => currency);
  if (dates.length === 0 && allDates.length > 0)
    throw new InputError(`The histories of ${currencies.join(' and ')} share no day, so their P&Ls cannot be added`);
  const warnings: Warning[] = [];
  if (currencies.some((currency) => currency !== to))
    warnings.push(
      warning('fx-held', `Exchange rates are held at today’s, so the figures in ${to} include no currency risk.`),
    );
  if (dates.length < allDates.length)
    warnings.push(
      warning('history-gap', `Only the ${dates.length} of ${allDates.length} days that every currency has are added.`),
    );
  const pnl = dates.map((date) => converted.reduce((total, byDate) => total + (byDate.get(date) ?? 0), 0));
  return { dates, pnl, warnings };
}
