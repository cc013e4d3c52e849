/** The standing grid of moves in rates and vols. */
import { counted } from '../../../core/basics/text';
import { graded, warning, type GradedWarning } from '../../../core/basics/warnings';
import { marketAfter } from '../../../core/history/replayed-market';
import { isHistorical, type Move } from '../../../core/history/revalue';
import type { Market } from '../../../core/market/market';
import { sum } from '../../../core/math/arrays';
import { buildFault, marketUnder, type Scenario } from '../../../core/risk/stressed-market';
import type { Desk } from '../shared/desk';
import type { Positions } from '../shared/positions';
import { positionsIn, pricingFailures, type PricingFailures, type Scope } from '../shared/scope';
import { workingMarket } from '../shared/working-market';
import { positionWarnings } from './position-warnings';

const RATE_MOVES: Scenario[] = [
  ...[100, 50, 25, 10, 0, -10, -25, -50, -100].map((bp) => ({ parallel: bp / 1e4 })),
  { steepening: 0.0025 },
  { steepening: -0.0025 },
];
const VOL_CHANGES = [-0.25, -0.1, 0, 0.1, 0.25];
const GRID: Scenario[] = RATE_MOVES.flatMap((move) => VOL_CHANGES.map((volChange) => ({ ...move, volChange })));

interface Cell {
  /** Null if no deal has a price both before and after the move. */
  change: number | null;
  /** How many deals lose their price, the first few of them, and why the first does. */
  failures: number;
  ids: string[];
  reason: string | null;
  /** Why the market cannot be built, if that is the cause. */
  fault: string | null;
}

export const movedMarket = (market: Market, move: Move): Market =>
  isHistorical(move) ? marketAfter(market, move) : marketUnder(market, move);

/** The total change under each move, and the deals that are in none of them since they have no price today. */
export async function totalChanges(
  { progress, revalue }: Desk,
  { versions, resolved }: Positions,
  market: Market,
  moves: Move[],
): Promise<{ cells: Cell[]; unpriced: PricingFailures }> {
  const { values, totals, failures } = await revalue(resolved, market, moves, { progress });
  const indices = new Set(versions.map(({ terms }) => terms.index));
  const unpriced = pricingFailures(versions, values);
  const cells = moves.map((move, n): Cell => {
    const lost = failures.find((failure) => failure.move === n);
    const lacking = unpriced.count + (lost?.count ?? 0);
    return {
      change: lacking > 0 && lacking === versions.length ? null : sum(totals.map(({ pnl }) => pnl[n])),
      failures: lost?.count ?? 0,
      ids: lost?.deals.map((deal) => versions[deal].id) ?? [],
      reason: lost?.reason ?? null,
      fault: lost ? buildFault(market, movedMarket(market, move), indices) : null,
    };
  });
  return { cells, unpriced };
}

export async function scenarioGrid(
  desk: Desk,
  scope: Scope,
): Promise<{
  volChanges: number[];
  rows: { move: Scenario; cells: Cell[] }[];
  unpriced: PricingFailures;
  warnings: GradedWarning[];
}> {
  const { cells, unpriced } = await totalChanges(desk, positionsIn(desk, scope), workingMarket(desk), GRID);
  const width = VOL_CHANGES.length;
  const partial = cells.filter(({ failures }) => failures > 0).length;
  const lost = warning('scenario-incomplete', `Deals lose their price in ${counted(partial, 'scenario')}, marked *.`);
  return {
    unpriced,
    warnings: graded([...positionWarnings(desk, scope), ...(partial > 0 ? [lost] : [])]),
    volChanges: VOL_CHANGES,
    rows: RATE_MOVES.map((move, row) => ({ move, cells: cells.slice(row * width, (row + 1) * width) })),
  };
}
