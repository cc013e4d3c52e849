/** A deal's warnings about its vols, wherever its model takes them from. */
import type { Warning } from '../../basics/warnings';
import { stripPricingOf } from '../../trades/products';
import { arbitrageWarning, gridWarnings } from './grid-warnings';
import { modelOf, type StripPricer } from './kernel';
import type { Strip } from './resolve';
import { surfaceWarnings } from './surface-warnings';

/** `first` is the deal's first unpaid caplet. A product with a model of its own gives its own vol warnings. */
export function volWarnings(pricer: StripPricer, deal: Strip, first: number): Warning[] {
  if (stripPricingOf(deal.terms).model) return [];
  const { surface, calibrated } = modelOf(pricer, deal);
  if (surface) return surfaceWarnings(pricer, deal, surface, first);
  if (calibrated) return gridWarnings(pricer, deal, first);
  // Vols that are typed caplet by caplet can contradict each other too.
  return deal.terms.capletVols ? arbitrageWarning(pricer, deal, []) : [];
}
