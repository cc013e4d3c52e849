/** Whether an uncertainty in a deal's value is large enough to warn of. */
import { PRODUCTS } from '../../trades/products';
import { presentValue, withPeriods, type StripPricer } from './kernel';
import type { Strip } from './resolve';

/** A difference of less than this rate a year on the notional is never material. */
const MIN_RUNNING_RATE = 0.1e-4;

/** A difference is material above this share of the deal's gross value. */
const MATERIAL_SHARE = 0.1;

/** The size of the deal's value. A collar's legs can net to nothing, so it takes that of its larger leg. */
function grossValue(pricer: StripPricer, deal: Strip): number {
  const { longOnly, digital } = PRODUCTS[deal.terms.product];
  if (longOnly || digital || deal.legs.every(({ size }) => size > 0)) return Math.abs(presentValue(pricer, deal));
  return Math.max(...deal.legs.map((leg) => Math.abs(presentValue(pricer, deal, { legs: [leg] }))));
}

export const isMaterialAmount = (pricer: StripPricer, deal: Strip, difference: number): boolean =>
  difference > MIN_RUNNING_RATE * Math.abs(withPeriods(pricer, deal, (batch) => batch.annuity())) &&
  difference > MATERIAL_SHARE * grossValue(pricer, deal);
