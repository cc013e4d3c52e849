/** Value and risk in each currency, with their total in one. `allLimits` gives the limits' use. */
import { graded, type GradedWarning } from '../../../core/api/basics';
import { fxWarnings } from '../../../core/api/market';
import { combinedRisk, combinedWarnings, type CombinedRisk } from '../../../core/api/risk';
import type { Desk } from '../shared/desk';
import { currenciesIn, scopeRisk, type Scope } from '../shared/scope';
import { workingMarket } from '../shared/working-market';
import { deskInStep } from './currency-scope';
import { scopeWarnings } from './scope-warnings';

/** The scope's currency is that of the total. The whole desk's is `{ deal: null, book: null, currency }`. */
export function riskByCurrency(desk: Desk, scope: Scope): CombinedRisk & { warnings: GradedWarning[] } {
  const market = workingMarket(desk);
  const positions = currenciesIn(desk, scope).map((currency, n, { length }) => {
    const step = deskInStep(desk, n, length);
    const own = { ...scope, currency };
    return { currency, risk: scopeRisk(step, own), warnings: scopeWarnings(step, own) };
  });
  const combined = combinedRisk(positions, market, scope.currency);
  const warnings = [...combinedWarnings(positions), ...fxWarnings(combined.fx, market.data.asOf)];
  return { ...combined, warnings: graded(warnings) };
}
