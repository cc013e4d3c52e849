/** The scenario grids and stress tests of several currencies, added in one with exchange rates held. */
import { warning, type Warning } from '../basics/warnings';
import { groupBy, sum } from '../math/arrays';
import { convertedSum, type CurrencyParts } from './currency-parts';
import { combinedFailures } from './failures';
import { gridOf, type ScenarioCell, type ScenarioGrid, type TotalChanges } from './scenario-grid';
import { MAX_WORST_DEALS, type StressReport } from './stress-result';

function combinedCell(cells: CurrencyParts<ScenarioCell>): ScenarioCell {
  const results = cells.map(({ result }) => result);
  return {
    change: convertedSum(cells, ({ change }) => change),
    failures: sum(results.map(({ failures }) => failures)),
    ids: results.flatMap(({ ids }) => ids),
    reason: results.find(({ reason }) => reason !== null)?.reason ?? null,
    error: results.find(({ error }) => error !== null)?.error ?? null,
  };
}

/** The parts, of which there is at least one, were revalued under the same moves. */
export const combinedChanges = (parts: CurrencyParts<TotalChanges>): TotalChanges => ({
  cells: parts[0].result.cells.map((_, n) =>
    combinedCell(parts.map((part) => ({ ...part, result: part.result.cells[n] }))),
  ),
  unpriced: combinedFailures(parts.map(({ result }) => result.unpriced)),
});

export const combinedGrid = (parts: CurrencyParts<TotalChanges>): ScenarioGrid => gridOf(combinedChanges(parts));

interface CombinedStress extends Omit<StressReport, 'warnings'> {
  /** `own` is the change in the currency itself. */
  currencies: { currency: string; own: number | null; change: number | null; omitted: number }[];
}

export function combinedStress(parts: CurrencyParts<StressReport>): CombinedStress {
  const books = parts.flatMap((part) => part.result.books.map((book) => ({ ...part, result: book })));
  return {
    value: convertedSum(parts, ({ value }) => value),
    change: convertedSum(parts, ({ change }) => change),
    error: parts.find(({ result }) => result.error !== null)?.result.error ?? null,
    failures: combinedFailures(parts.map(({ result }) => result.failures)),
    stretch: parts[0].result.stretch,
    currencies: parts.map((part) => ({
      currency: part.currency,
      own: part.result.change,
      change: convertedSum([part], ({ change }) => change),
      omitted: part.result.failures.count,
    })),
    books: Array.from(
      groupBy(books, ({ result }) => result.name),
      ([name, own]) => ({
        name,
        value: convertedSum(own, ({ value }) => value),
        change: convertedSum(own, ({ change }) => change),
        omitted: sum(own.map(({ result }) => result.omitted)),
      }),
    ).sort((a, b) => (a.change ?? 0) - (b.change ?? 0)),
    worst: parts
      .flatMap(({ factor, result }) => result.worst.map((deal) => ({ ...deal, change: factor * deal.change })))
      .sort((a, b) => a.change - b.change)
      .slice(0, MAX_WORST_DEALS),
  };
}

/** For a move of the market whose result is converted into `to`. */
export const heldFxWarnings = (parts: CurrencyParts<unknown>, to: string): Warning[] =>
  parts.some(({ currency }) => currency !== to)
    ? [warning('fx-held', 'Every currency takes the same move, and exchange rates are held.')]
    : [];
