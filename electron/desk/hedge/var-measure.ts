/** A position's changes in value under a history's moves, and what the reader must know of them. */
import { InputError } from '../../../core/basics/errors';
import { counted } from '../../../core/basics/text';
import { warning, type Warning } from '../../../core/basics/warnings';
import { historyWarnings, lostPricesInWords, unstrippedWarnings } from '../../../core/history/move-warnings';
import { historicalMoves, type HistoricalMove } from '../../../core/history/moves';
import { tailOf, type Tail } from '../../../core/history/value-at-risk';
import { resolveTrades } from '../../../core/instruments/book';
import type { Market } from '../../../core/market/market';
import { pricingFailures, type PricingFailures } from '../../../core/portfolio/failures';
import type { Positions } from '../../../core/portfolio/positions';
import type { Trade } from '../../../core/trades/schema';
import type { VarSettings } from '../../../db/limits';
import { cached, type Desk } from '../shared/desk';
import { positionsIn, scopeCacheKey, type Scope } from '../shared/scope';
import { workingMarket } from '../shared/working-market';
import { scopeWarnings } from './scope-warnings';
import { sourcesOf } from './var-settings';

interface Replayed {
  /** Each deal's value today. */
  values: (number | InputError)[];
  pnl: number[];
  books: { group: string; pnl: number[] }[];
  tail: Tail;
  failures: PricingFailures;
  /** The moves under which deals lost their price; empty if there is none. */
  unbuilt: string;
}

export interface Measured extends Replayed {
  moves: HistoricalMove[];
  warnings: Warning[];
}

const DATES_NAMED = 12;
const SETTINGS_KEPT = 4;

/** The positions are all in one currency. */
export async function replay(
  desk: Desk,
  { versions, resolved }: Positions,
  market: Market,
  moves: HistoricalMove[],
  confidence: number,
): Promise<Replayed> {
  const groups = versions.map(({ book }) => book);
  const { values, totals, failures } = await desk.revalue(resolved, market, moves, { groups, progress: desk.progress });
  const pnl = totals.at(0)?.pnl ?? moves.map(() => 0);
  const dates = failures.slice(0, DATES_NAMED).map(({ move }) => moves[move].to);
  const more = failures.length > dates.length ? ` and ${counted(failures.length - dates.length, 'other')}` : '';
  return {
    values,
    pnl,
    books: totals.at(0)?.groups ?? [],
    tail: tailOf(pnl, confidence),
    failures: pricingFailures(versions, values),
    unbuilt:
      failures.length > 0
        ? `The figure may be too low, since deals have no price under the change to ${dates.join(', ')}${more}. Under the first, ${lostPricesInWords(failures[0], resolved)}`
        : '',
  };
}

async function measureAfresh(desk: Desk, scope: Scope, settings: VarSettings): Promise<Measured> {
  const market = workingMarket(desk);
  const sources = sourcesOf(desk, settings, scope.currency);
  const marked = sources.history.dates.length;
  if (settings.rates === 'closes' && marked <= settings.horizon)
    throw new InputError(
      `The desk has ${counted(marked, 'marked day')}, and needs at least ${settings.horizon + 1} to measure a change. Choose a history of ${scope.currency} rates, import one, or fetch a public one.`,
    );
  const moves = historicalMoves(sources, settings);
  const positions = positionsIn(desk, scope);
  const replayed = await replay(desk, positions, market, moves, settings.confidence);
  const { count, first } = replayed.failures;
  if (count > 0 && count === positions.versions.length)
    throw new InputError(`No deal can be priced. ${first[0].id}: ${first[0].error}`);
  const basis = { ...sources, ...settings, asOf: market.data.asOf, currencies: [scope.currency] };
  return {
    ...replayed,
    moves,
    warnings: [
      ...scopeWarnings(desk, scope),
      ...(replayed.unbuilt ? [warning('scenario-incomplete', replayed.unbuilt)] : []),
      ...sources.warnings,
      ...historyWarnings(moves, basis),
      ...unstrippedWarnings(positions.resolved, market),
    ],
  };
}

/** Kept while its inputs stand, so that the screen, a limit and a proposal share the work. */
export async function measure(desk: Desk, scope: Scope, settings: VarSettings): Promise<Measured> {
  const kept = cached(
    desk,
    `value at risk ${scopeCacheKey(scope)}`,
    ['deals', 'market', 'library'],
    () => new Map<string, Measured>(),
    `${scope.deal} ${workingMarket(desk).asOf}`,
  );
  const key = JSON.stringify(settings);
  const found = kept.get(key) ?? (await measureAfresh(desk, scope, settings));
  if (!kept.has(key) && kept.size >= SETTINGS_KEPT) kept.clear();
  kept.set(key, found);
  return found;
}

/** The changes in value once these trades are held too. Only they are priced again. */
export async function pnlWith(desk: Desk, held: Pick<Measured, 'moves' | 'pnl'>, trades: Trade[]): Promise<number[]> {
  if (trades.length === 0) return held.pnl;
  const market = workingMarket(desk);
  const resolved = resolveTrades(trades, market);
  const { values, totals, failures } = await desk.revalue(resolved, market, held.moves, { progress: desk.progress });
  const unpriced = values.find((value) => value instanceof InputError);
  if (unpriced) throw unpriced;
  if (failures.length > 0)
    throw new InputError(
      `under the change to ${held.moves[failures[0].move].to}, ${lostPricesInWords(failures[0], resolved)}`,
    );
  if (totals.length !== 1) throw new InputError('the trades must be in one currency', 'trades');
  return held.pnl.map((change, n) => change + totals[0].pnl[n]);
}

/** The desk, with its progress counted as the nth of some equal steps. */
export const inStep = (desk: Desk, step: number, steps: number): Desk => ({
  ...desk,
  store: desk.store,
  progress: (share) => desk.progress((step + share) / steps),
});
