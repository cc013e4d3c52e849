/** One stress test of a position: every deal is priced before the move and after it. */
import { attempt, InputError } from '../basics/errors';
import { basisPoints, counted } from '../basics/text';
import { warning, type Warning } from '../basics/warnings';
import type { HistoricalMove } from '../history/moves';
import { replayedValues } from '../history/replay';
import { isHistorical, type Move } from '../history/revalue';
import type { Indices } from '../indices/indices';
import { presentValues } from '../instruments/book';
import { buildMarket, type Market } from '../market/market';
import { groupBy, interpolate, range, sum } from '../math/arrays';
import { scenarioValues } from '../risk/scenarios';
import { scenarioBuildError } from '../risk/stressed-market';
import { describeHeld } from '../trades/describe';
import type { DealVersion, PortfolioDeal } from './deal-version';
import { pricingFailures, type PricingFailures } from './failures';
import { exceptOmitted, omittedWarnings } from './position-warnings';
import type { Positions, Progress } from './positions';
import { movedMarket } from './scenario-grid';

export const MAX_WORST_DEALS = 50;

/** The least loss that is listed, since a smaller one rounds to nothing. */
const MIN_LOSS = 0.5;

/** Both are null if none of the deals has a price. */
interface StressTotal {
  value: number | null;
  change: number | null;
}

interface StressRun extends StressTotal {
  /** Each deal's value before the move. */
  values: (number | InputError)[];
  /** Each deal's change in value, or why it has no price before the move or after it. */
  changes: (number | InputError)[];
  /** Why the moved market cannot be built, if that costs a deal its price. */
  error: string | null;
  failures: PricingFailures;
  warnings: Warning[];
}

function describeReplay({ rates, vols }: HistoricalMove): string {
  const shape =
    rates.years.length === 1
      ? 'one series moves every curve quote in parallel'
      : 'changes move every curve quote by its tenor';
  const [short, long] = [2, 10].map((term) => basisPoints(interpolate(rates.years, rates.changes, term), 3));
  return `The history’s ${shape}, at once: ${short} at 2Y and ${long} at 10Y. Vols ${vols ? 'move too' : 'are held'}.`;
}

/** Counts the vol quotes that could be stripped before the move, and cannot after it. */
function unstrippedAfterMove(market: Market, moved: Market, indices: ReadonlySet<string>): Warning[] {
  const rebuilt = buildMarket(moved.data, moved);
  return [...indices].flatMap((index) => {
    const unstripped = (on: Market): number => on.surfaceFor(index).surface.failures.length;
    const more = attempt(() => unstripped(rebuilt) - unstripped(market));
    return typeof more === 'number' && more > 0
      ? [
          warning(
            'vol-unstripped',
            `After the move, ${counted(more, 'vol quote')} for ${index} cannot be stripped, and neighbours stand in.`,
          ),
        ]
      : [];
  });
}

export const heldVolsWarnings = ({ vols }: HistoricalMove): Warning[] =>
  vols ? [] : [warning('vols-held', 'The history has no vols for these dates, so their risk is left out.')];

/** The sums over those of `deals`, which are indices, that have a change. */
function totalOf(
  { values, changes }: Pick<StressRun, 'values' | 'changes'>,
  deals: number[],
): StressTotal & { omitted: number } {
  const priced = deals.filter((n) => typeof changes[n] === 'number');
  const omitted = deals.length - priced.length;
  if (omitted > 0 && priced.length === 0) return { value: null, change: null, omitted };
  return {
    value: sum(priced.map((n) => Number(values[n]))),
    change: sum(priced.map((n) => Number(changes[n]))),
    omitted,
  };
}

/**
 * The positions are in one currency. `inputWarnings` are those of the deals on the unmoved market, and of any history that
 * the move comes from.
 */
export function runStressTest(
  { versions, resolved }: Positions<PortfolioDeal>,
  market: Market,
  move: Move,
  inputWarnings: Warning[],
  progress: Progress,
): StressRun {
  const values = presentValues(resolved, market);
  progress(0.5);
  const after = isHistorical(move) ? replayedValues(resolved, market, move) : scenarioValues(resolved, market, move);
  const changes = values.map((value, n) => {
    const stressed = after[n];
    if (value instanceof InputError) return value;
    return stressed instanceof InputError ? stressed : stressed - value;
  });
  const indices = new Set(versions.map(({ terms }) => terms.index));
  const moved = movedMarket(market, move);
  const losesPrices = changes.some((change, n) => change instanceof InputError && change !== values[n]);
  const failures = pricingFailures(versions, changes);
  const { value, change } = totalOf({ values, changes }, range(changes.length));
  return {
    value,
    change,
    values,
    changes,
    error: losesPrices ? scenarioBuildError(market, moved, indices) : null,
    failures,
    warnings: [
      ...omittedWarnings(failures),
      ...exceptOmitted(inputWarnings),
      ...unstrippedAfterMove(market, moved, indices),
    ],
  };
}

export interface StressReport extends Omit<StressRun, 'values' | 'changes'> {
  /** The dates that a replay covers, and its move in a sentence. */
  stretch: { from: string; to: string; description: string } | null;
  /** The worst first. */
  books: (StressTotal & { name: string; omitted: number })[];
  worst: { id: string; book: string; summary: string; change: number }[];
}

/** The result by book, with the deals that lose most. */
export function stressReport(result: StressRun, versions: DealVersion[], move: Move, indices: Indices): StressReport {
  const { values, changes, ...totals } = result;
  const byBook = groupBy(range(versions.length), (n) => versions[n].book);
  return {
    ...totals,
    stretch: isHistorical(move) ? { from: move.from, to: move.to, description: describeReplay(move) } : null,
    books: Array.from(byBook, ([name, deals]) => ({ name, ...totalOf({ values, changes }, deals) })).sort(
      (a, b) => (a.change ?? 0) - (b.change ?? 0),
    ),
    worst: changes
      .flatMap((change, n) =>
        typeof change === 'number' && change <= -MIN_LOSS ? [{ change, deal: versions[n] }] : [],
      )
      .sort((a, b) => a.change - b.change)
      .slice(0, MAX_WORST_DEALS)
      .map(({ change, deal: { id, book, terms } }) => ({ id, book, summary: describeHeld(terms, indices), change })),
  };
}
