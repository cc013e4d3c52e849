/** The at-the-money strike, and the strike that meets a budget. */
import { attempt, InputError } from '../../basics/errors';
import { cash, percent } from '../../basics/text';
import { warning, type Warning } from '../../basics/warnings';
import { fieldError } from '../../checks/terms';
import type { CapletBatch } from '../../formulas/batch';
import { findAllRoots } from '../../math/all-roots';
import { range } from '../../math/arrays';
import { findRoot } from '../../math/roots';
import { CAP_LESS_FLOOR, type Leg } from '../../products/legs';
import { paidOnSetting, type StrikeField } from '../../products/terms';
import { gearingIn, indexStrike, isStruckAllIn, payoffGearing } from '../../trades/loan-rate';
import { premiumValue } from '../../trades/premium';
import { productOf, stripPricingOf } from '../../trades/products';
import { loadPeriods, modelOf, presentValue, type Pricer, type Valuation } from './kernel';
import type { ResolvedTrade } from './resolve';

/** The first root of `f` met in searching both ways from `centre`, out to rates of ±100%. */
export function nearestRoot(f: (strike: number) => number, centre: number): number | undefined {
  const atCentre = f(centre);
  if (atCentre === 0) return centre;
  for (let reach = 0.00025; reach < 4; reach *= 2) {
    for (const direction of [1, -1]) {
      const edge = Math.max(-1, Math.min(1, centre + direction * reach));
      if (f(edge) * Math.sign(atCentre) < 0) return findRoot(f, centre, edge);
    }
  }
  return undefined;
}

/** Σ notional × accrual × discount over the unpaid periods: the value of one unit of rate a year. */
export function annuity(pricer: Pricer, deal: ResolvedTrade): number {
  const batch = loadPeriods(pricer, deal);
  if (deal.terms.gearing === undefined) return batch.annuity();
  return batch.total(byRow(batch, (n) => 1 / payoffGearing(deal.terms, n)));
}

/** A figure for each unpaid period, from its place in the schedule. */
const byRow = ({ count, ordinal }: CapletBatch, figure: (n: number) => number): Float64Array =>
  Float64Array.from({ length: count }, (_, row) => figure(ordinal + row));

/** Each unpaid period's strike on the index is base + slope × the one strike that is dealt. */
interface StrikeLine {
  base: Float64Array;
  slope: Float64Array;
}

/** Undefined where the strike dealt is the one on the index. */
function strikeLine({ resolved }: Pricer, { terms, to }: ResolvedTrade, batch: CapletBatch): StrikeLine | undefined {
  const { fixedLeg } = productOf(terms);
  if (!fixedLeg && !isStruckAllIn(terms)) return undefined;
  return {
    base: byRow(batch, (n) => indexStrike(terms, n, 0)),
    // A swap's second strike column holds its fixed leg per unit of fixed rate.
    slope: fixedLeg ? resolved.strikes[1].subarray(to - batch.count, to) : byRow(batch, (n) => 1 / gearingIn(terms, n)),
  };
}

function strikeAt(batch: CapletBatch, line: StrikeLine | undefined, strike: number): void {
  for (let row = 0; row < batch.count; row++)
    batch.strike[row] = line ? line.base[row] + line.slope[row] * strike : strike;
}

/**
 * The strike at which the cap and the floor are worth the same, or a swap's par rate. It is all-in where the deal's own
 * strikes are. Null if nothing is unpaid.
 */
export function atmStrike(pricer: Pricer, deal: ResolvedTrade): number | null {
  const batch = loadPeriods(pricer, deal);
  const weight = batch.annuity();
  if (weight === 0) return null;
  const product = stripPricingOf(deal.terms);
  const line = strikeLine(pricer, deal, batch);
  const floating = batch.total(batch.forward);
  const mean = line ? (floating - batch.total(line.base)) / batch.total(line.slope) : floating / weight;
  if (product.parRate)
    return product.parRate(
      pricer.resolved.strikes[0][deal.from],
      (deal.sign * presentValue(pricer, deal)) / batch.amount[0],
    );
  if (!paidOnSetting(deal.terms) && deal.terms.optionOn !== 'each-day' && !modelOf(pricer, deal).ownForwards)
    return mean;
  const legs = deal.legs[0].omega === 0 ? deal.legs : CAP_LESS_FLOOR;
  const capLessFloor = (strike: number): number =>
    presentValue(pricer, deal, { legs, trial: true, restrike: (leg) => strikeAt(leg, line, strike) });
  return nearestRoot(capLessFloor, mean) ?? null;
}

export interface Budget {
  amount: number;
  /** The bought trade's price, where that is not its mid. */
  priceOf?: (run: Valuation) => number;
}

interface StrikeSearch {
  centre: number;
  /** The bought trade's price. Outside a trial, it throws if the model cannot take the strike. */
  valueAt: (strike: number, trial: boolean) => number;
  /** Every strike that meets the budget, nearest the money first. */
  everyRoot: () => number[];
}

/** From 2.5 bp out to beyond 100%. */
const REACHES = range(22).map((n) => 0.00025 * 1.5 ** n);

function strikeSearch(
  pricer: Pricer,
  deal: ResolvedTrade,
  field: StrikeField,
  { amount, priceOf }: Budget,
): StrikeSearch {
  const { terms } = deal;
  const product = productOf(terms);
  const position = product.strikes.indexOf(field);
  const centre = atmStrike(pricer, deal);
  if (centre === null) throw fieldError(field, 'cannot be solved, as every period is paid');
  const line = strikeLine(pricer, deal, loadPeriods(pricer, deal));
  const valueAt = (strike: number, trial: boolean): number => {
    const restrike = (batch: CapletBatch, leg: Leg): void => {
      if (leg.strike === position) strikeAt(batch, line, strike);
    };
    return priceOf ? priceOf({ trial, restrike }) : deal.sign * presentValue(pricer, deal, { trial, restrike });
  };
  const excess = (strike: number): number => {
    const value = attempt(() => valueAt(strike, true));
    return value instanceof InputError ? NaN : value - amount;
  };
  const everyRoot = (): number[] => {
    const around = [centre, ...REACHES.flatMap((reach) => [centre - reach, centre + reach])];
    const grid = [-1, 1, ...around.filter((strike) => Math.abs(strike) < 1)].sort((a, b) => a - b);
    return findAllRoots(excess, grid, 1e-12 * annuity(pricer, deal)).sort(
      (a, b) => Math.abs(a - centre) - Math.abs(b - centre),
    );
  };
  return { centre, valueAt, everyRoot };
}

const premiumBudget = (pricer: Pricer, deal: ResolvedTrade): Budget => ({
  amount: premiumValue(deal.terms, pricer.market),
});

function outOfReach(budget: number, values: number[]): string {
  if (budget > Math.max(...values)) return `is above the upper bound, ${cash(Math.max(...values))}`;
  if (budget > Math.min(...values)) return 'lies in a jump of its value, where the strike passes a rate that is set';
  return `is not above the least that it can be worth, ${cash(Math.min(...values))}`;
}

/** The one strike, for every period, at which the bought trade is worth a budget: by default its discounted premium. */
export function solveStrike(
  pricer: Pricer,
  deal: ResolvedTrade,
  field: StrikeField,
  budget: Budget = premiumBudget(pricer, deal),
): number {
  const { amount } = budget;
  const { centre, valueAt, everyRoot } = strikeSearch(pricer, deal, field, budget);
  const strike = nearestRoot((trial) => valueAt(trial, true) - amount, centre) ?? everyRoot().at(0);
  if (strike === undefined) {
    const why = outOfReach(
      amount,
      [-1, centre, 1].map((edge) => valueAt(edge, true)),
    );
    throw new InputError(
      `no ${field} within ±${percent(1)} fits: the premium of ${cash(amount)} ${why}`,
      field,
      'no-solution',
    );
  }
  valueAt(strike, false);
  return strike;
}

/** Names any strike besides the one `solved` that meets the same budget, as a straddle's on the other side of the money. */
export function otherStrikeWarnings(
  pricer: Pricer,
  deal: ResolvedTrade,
  field: StrikeField,
  solved: number,
  budget: Budget = premiumBudget(pricer, deal),
): Warning[] {
  const { valueAt, everyRoot } = strikeSearch(pricer, deal, field, budget);
  return everyRoot()
    .filter(
      (strike) => Math.abs(strike - solved) > 1e-7 && !(attempt(() => valueAt(strike, false)) instanceof InputError),
    )
    .map((strike) => warning('several-solutions', `A strike of ${percent(strike)} also gives this premium.`));
}
