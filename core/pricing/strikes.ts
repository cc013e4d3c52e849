/** The at-the-money strike, and the strike that meets a budget. */
import { InputError } from '../errors';
import { rootBetween } from '../math/roots';
import type { Batch } from '../models/batch';
import { premiumValue } from '../trades/premium';
import { CAP_LESS_FLOOR, PRODUCTS, type Leg, type StrikeField } from '../trades/products';
import { fieldFault } from '../trades/schema';
import { cash, percent } from '../words';
import type { Deal } from './book';
import { loadPeriods, modelOf, runDeal, type Pricer, type Run } from './kernel';

/** The root of `f` nearest to `centre`, searching both ways out to rates of ±100%. */
function nearestRoot(f: (strike: number) => number, centre: number): number | undefined {
  const atCentre = f(centre);
  if (atCentre === 0) return centre;
  for (let reach = 0.00025; reach < 4; reach *= 2) {
    for (const direction of [1, -1]) {
      const edge = Math.max(-1, Math.min(1, centre + direction * reach));
      if (f(edge) * Math.sign(atCentre) < 0) return rootBetween(f, centre, edge);
    }
  }
  return undefined;
}

/** Σ notional × accrual × discount over the unpaid periods: the value of one unit of rate a year. */
export const annuity = (pricer: Pricer, deal: Deal): number => loadPeriods(pricer, deal).annuity();

/** A swap's second strike column holds its fixed leg per unit of fixed rate. */
const fixedPerUnit = (pricer: Pricer, deal: Deal, batch: Batch): Float64Array =>
  pricer.book.strikes[1].subarray(deal.to - batch.count, deal.to);

/** The strike at which the cap and the floor are worth the same, or a swap's par rate. Null if nothing is unpaid. */
export function atmStrike(pricer: Pricer, deal: Deal): number | null {
  const weight = annuity(pricer, deal);
  if (weight === 0) return null;
  const { batch } = pricer;
  const mean =
    batch.total(batch.forward) /
    (deal.terms.product === 'swap' ? batch.total(fixedPerUnit(pricer, deal, batch)) : weight);
  if (deal.terms.product === 'future') return (deal.sign * runDeal(pricer, deal)) / -batch.amount[0] + batch.strike[0];
  if (deal.terms.payment !== 'atReset' && !modelOf(pricer, deal).ownForwards) return mean;
  const capLessFloor = (strike: number): number =>
    runDeal(pricer, deal, {
      legs: CAP_LESS_FLOOR,
      trial: true,
      restrike: (leg) => leg.strike.fill(strike, 0, leg.count),
    });
  return nearestRoot(capLessFloor, mean) ?? null;
}

export interface Budget {
  amount: number;
  /** The bought trade's price, where that is not its mid. */
  priceOf?: (run: Run) => number;
}

/** The one strike, for every period, at which the bought trade is worth a budget: by default its discounted premium. */
export function solveStrike(
  pricer: Pricer,
  deal: Deal,
  field: StrikeField,
  { amount: budget, priceOf }: Budget = { amount: premiumValue(deal.terms, pricer.market) },
): number {
  const { terms } = deal;
  const position = PRODUCTS[terms.product].strikes.indexOf(field);
  const centre = atmStrike(pricer, deal);
  if (centre === null) throw fieldFault(field, 'cannot be solved, as every period is paid');
  const valueAt = (strike: number, trial: boolean): number => {
    const restrike = (batch: Batch, leg: Leg): void => {
      if (leg.strike !== position) return;
      if (terms.product === 'swap') batch.strike.set(fixedPerUnit(pricer, deal, batch).map((unit) => unit * strike));
      else batch.strike.fill(strike, 0, batch.count);
    };
    return priceOf ? priceOf({ trial, restrike }) : deal.sign * runDeal(pricer, deal, { trial, restrike });
  };
  const strike = nearestRoot((trial) => valueAt(trial, true) - budget, centre);
  if (strike === undefined) {
    const values = [-1, centre, 1].map((edge) => valueAt(edge, true));
    const tooMuch = budget > Math.max(...values);
    const bound = tooMuch
      ? `above the upper bound, ${cash(Math.max(...values))}`
      : `not above the least that it can be worth, ${cash(Math.min(...values))}`;
    throw new InputError(`no ${field} within ±${percent(1)} fits: the premium of ${cash(budget)} is ${bound}`, field);
  }
  valueAt(strike, false);
  return strike;
}
