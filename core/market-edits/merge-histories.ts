import { InputError } from '../basics/errors';
import { parseHistory, type History } from '../history/history';

/** Only the tenors that every part has, so that each date is a whole curve. On one date, the later part wins. */
export function mergeHistories(parts: readonly History[]): History {
  const series = parts[0].series.filter((name) => parts.every((part) => part.series.includes(name)));
  if (series.length < 2) throw new InputError('its tenors are not those of the history so far');
  const rows = new Map<string, (number | null)[]>();
  for (const part of parts) {
    const columns = series.map((name) => part.series.indexOf(name));
    part.dates.forEach((date, n) =>
      rows.set(
        date,
        columns.map((column) => part.rates[n][column]),
      ),
    );
  }
  const dates = [...rows.keys()].sort();
  return parseHistory({ yields: parts[0].yields, series, dates, rates: dates.map((date) => rows.get(date)) });
}
