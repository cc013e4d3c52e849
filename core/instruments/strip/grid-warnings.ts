/** Warnings for the vol quotes that a deal depends on: blank cells, extrapolation and arbitrage. */
import { attempt, InputError } from '../../basics/errors';
import { cash } from '../../basics/text';
import { warning, type Warning } from '../../basics/warnings';
import type { Day } from '../../dates/day';
import { markedMarket } from '../../market/mark-vols';
import { movedVols } from '../../market/vol-grid';
import { PRODUCTS } from '../../trades/products';
import type { Suspicion } from '../../vols/arbitrage';
import { quoteMapOf, type QuoteMap } from '../../vols/quote-map';
import { modelOf, presentValue, withVolsOf, type StripPricer } from './kernel';
import { isMaterialAmount } from './materiality';
import {
  runsOf,
  TOLERANCE_DAYS,
  vegaTo,
  weightsOfCalibration,
  weightsOnSurface,
  type CellWeight,
  type Run,
} from './quote-weights';
import type { Strip } from './resolve';

/** A deal depends on a cell that has this share of the vega of its largest. */
const MIN_VEGA_SHARE = 0.01;
/** It is extrapolated at the short end if this share of its vega is. */
const SHORT_END_VEGA_SHARE = 0.1;
const MAX_CELLS_LISTED = 3;

/** A quote sets only the total of the caplets in its cap, so a deal that starts or ends among the first one's splits it. */
function isExtrapolatedAtShortEnd(
  { firstDay, spotStart, coveredFrom }: QuoteMap,
  runs: Run[],
  asOf: Day,
  byExpiry: boolean,
): boolean {
  const within = (day: Day): number => (byExpiry || day >= firstDay - TOLERANCE_DAYS ? 0 : vegaTo(day, asOf));
  const uncovered = (day: Day): number => vegaTo(Math.min(day, coveredFrom - TOLERANCE_DAYS), asOf);
  let shortEndVega = 0;
  let totalVega = 0;
  for (const { from, to, notional } of runs) {
    const size = Math.abs(notional);
    const split = within(to) - (from > spotStart + TOLERANCE_DAYS ? within(from) : 0);
    shortEndVega += size * (uncovered(to) > uncovered(from) ? uncovered(to) - uncovered(from) : split);
    totalVega += size * (vegaTo(to, asOf) - vegaTo(from, asOf));
  }
  return Math.abs(shortEndVega) > SHORT_END_VEGA_SHARE * totalVega;
}

function filledWarning(weights: CellWeight[], asOf: Day): Warning[] {
  if (!weights.some(({ cell }) => cell.isBlank)) return [];
  const vegaOf = ({ row, notional }: CellWeight): number => Math.abs(notional) * vegaTo(row.day, asOf);
  const minVega = MIN_VEGA_SHARE * Math.max(...weights.map(vegaOf));
  const blanks = weights
    .filter((one) => one.cell.isBlank && vegaOf(one) > minVega)
    .sort((a, b) => vegaOf(b) - vegaOf(a));
  if (blanks.length === 0) return [];
  const names = blanks.slice(0, MAX_CELLS_LISTED).map(({ cell }) => `the ${cell.name}`);
  if (blanks.length > MAX_CELLS_LISTED) names.push(`${blanks.length - MAX_CELLS_LISTED} more`);
  const what = blanks.length === 1 ? 'a blank cell that is' : 'blank cells that are';
  return [warning('vol-filled', `The price rests on ${what} filled from other quotes: ${names.join(', ')}.`)];
}

/** Of the products that never pay less than nothing, only those with a short leg can be valued below it. */
function hasNegativeValue(pricer: StripPricer, deal: Strip): boolean {
  const { longOnly, digital } = PRODUCTS[deal.terms.product];
  if (!longOnly && !digital) return false;
  const [lower, upper] = pricer.columns.strikes;
  for (let caplet = deal.from; longOnly && caplet < deal.to; caplet++) if (upper[caplet] < lower[caplet]) return false;
  return deal.sign * presentValue(pricer, deal) < -0.005;
}

/** A quote this far from its likely vol is a typing error, too large for a first-order estimate of its effect. */
const GROSS_ERROR = 0.25;

const isGross = (suspicion: Suspicion | undefined): suspicion is Suspicion & { likelyVol: number } =>
  suspicion?.likelyVol !== undefined && Math.abs(suspicion.quote.vol / suspicion.likelyVol - 1) > GROSS_ERROR;

/** The change in the deal's value if that quote had its likely vol; zero if it then has no price. */
function effectOfError(
  pricer: StripPricer,
  deal: Strip,
  { quote, likelyVol }: Suspicion & { likelyVol: number },
): number {
  const { market } = pricer;
  const { data } = market.surfaceFor(deal.terms.index).surface;
  const corrected = market.derived(`likely vol ${data.index} ${quote.row} ${quote.column}`, () => {
    const column = quote.column ?? data.strikes.length;
    return markedMarket(
      market,
      movedVols(data, (vol, row, at) => (row === quote.row && at === column ? likelyVol : vol)),
    );
  });
  const value = attempt(() => presentValue(withVolsOf(pricer, corrected), deal));
  return value instanceof InputError ? 0 : Math.abs(value - presentValue(pricer, deal));
}

/** Broker grids are full of small violations, so one counts only if it is material to this deal. */
export function arbitrageWarning(pricer: StripPricer, deal: Strip, weights: CellWeight[]): Warning[] {
  let worst: CellWeight | undefined;
  let amount = 0;
  for (const weight of weights) {
    const { suspicion } = weight.cell;
    const estimate = Math.abs(weight.notional) * (suspicion?.size ?? 0);
    const impact =
      estimate > 0 && isGross(suspicion) ? Math.max(estimate, effectOfError(pricer, deal, suspicion)) : estimate;
    if (impact > amount) [worst, amount] = [weight, impact];
  }
  const isNegative = hasNegativeValue(pricer, deal);
  if (!isNegative && !(worst && isMaterialAmount(pricer, deal, amount))) return [];
  const cause = worst?.cell.suspicion
    ? `The ${worst.cell.name} implies arbitrage: ${worst.cell.suspicion.why}. The value may be out by about ${cash(Number(amount.toPrecision(2)), 0)}.`
    : 'Its vols give a cap spread an impossible price.';
  const prefix = isNegative ? 'Its payoff is never negative, but its value to the buyer is. ' : '';
  return [warning('vol-arbitrage', prefix + cause)];
}

/** For a deal whose vols come from the market's surface, directly or by calibration. `first` is its first unpaid caplet. */
export function gridWarnings(pricer: StripPricer, deal: Strip, first: number): Warning[] {
  const { market } = pricer;
  const { asOf } = market;
  const { surface } = market.surfaceFor(deal.terms.index);
  const map = quoteMapOf(surface);
  const byExpiry = surface.data.kind === 'caplet';
  const runs = runsOf(pricer, deal, first, byExpiry);
  const warnings: Warning[] = [];
  if (runs.length === 0) return warnings;
  const last = runs[runs.length - 1];
  if ((byExpiry ? last.from : last.to) > map.lastDay + TOLERANCE_DAYS)
    warnings.push(warning('vol-extrapolated', 'Vols are extrapolated beyond the last quoted tenor.'));
  // A future's or a swap's convexity is too small a part of its price for the rest to matter.
  if (PRODUCTS[deal.terms.product].linear) return warnings;
  if (isExtrapolatedAtShortEnd(map, runs, asOf, byExpiry))
    warnings.push(
      warning('vol-extrapolated', `Vols are extrapolated before the first quoted tenor, ${map.firstTenor}.`),
    );
  let weights: CellWeight[] = [];
  if (map.hasBlankOrSuspect)
    weights = modelOf(pricer, deal).calibrated
      ? weightsOfCalibration(map, runs, asOf)
      : weightsOnSurface(map, runs, asOf, byExpiry);
  return [...warnings, ...filledWarning(weights, asOf), ...arbitrageWarning(pricer, deal, weights)];
}
