/** The values of a grid's rows, with each one's warnings in a few words. */
import type { Desk } from '../../electron/desk/shared/desk';
import type { InputError } from '../basics/errors';
import { graded, isMaterial, type GradedWarning } from '../basics/warnings';
import { dealWarnings } from '../instruments/strip/deal-warnings';
import { eachDeal, presentValue, pricerFor } from '../instruments/strip/kernel';
import type { ResolvedTrades } from '../instruments/strip/resolve';
import type { Market } from '../market/market';

export type WarningLabel = Pick<GradedWarning, 'label' | 'severity'>;

interface ValuedRows {
  values: (number | InputError)[];
  /** The most serious first. Rows with the same codes share one list, which is sent to the window once. */
  labelSets: WarningLabel[][];
  /** For each row, its place in `labelSets`. The first set is empty. */
  labelSetOf: number[];
}

export function valuedRows(desk: Desk, resolved: ResolvedTrades, market: Market): ValuedRows {
  const pricer = pricerFor(resolved, market);
  const labelSets: WarningLabel[][] = [[]];
  const labelSetOf = resolved.deals.map(() => 0);
  const places = new Map([['', 0]]);
  const values = eachDeal(resolved, (deal, n) => {
    if (n % 2048 === 0) desk.progress(n / resolved.deals.length);
    const value = presentValue(pricer, deal);
    const warnings = dealWarnings(pricer, deal).filter(isMaterial);
    const key = warnings.map(({ code }) => code).join();
    if (!places.has(key)) {
      const byCode = new Map(graded(warnings).map(({ code, label, severity }) => [code, { label, severity }]));
      places.set(key, labelSets.push([...byCode.values()]) - 1);
    }
    labelSetOf[n] = places.get(key) ?? 0;
    return value;
  });
  return { values, labelSets, labelSetOf };
}
