/** The values of a grid's rows, with the labels of each one's warnings. */
import type { InputError } from '../basics/errors';
import { graded, isMaterial, type GradedWarning } from '../basics/warnings';
import { eachDeal } from '../instruments/book';
import type { ResolvedTrades } from '../instruments/instrument';
import type { Market } from '../market/market';
import { PROGRESS_INTERVAL, type Progress } from './positions';

export type WarningLabel = Pick<GradedWarning, 'label' | 'severity'>;

export interface RowValues {
  values: (number | InputError)[];
  /** The most serious first. Rows with the same codes share one list, which is sent to the window once. */
  labelSets: WarningLabel[][];
  /** For each row, its index in `labelSets`. The first set is empty. */
  labelSetOf: number[];
}

export function valueRows(resolved: ResolvedTrades, market: Market, progress: Progress): RowValues {
  const labelSets: WarningLabel[][] = [[]];
  const labelSetOf = resolved.deals.map(() => 0);
  const setIndexByCodes = new Map([['', 0]]);
  const values = eachDeal(resolved, (deal, n) => {
    if (n % PROGRESS_INTERVAL === 0) progress(n / resolved.deals.length);
    const value = deal.value(market);
    const warnings = deal.warnings(market).filter(isMaterial);
    const key = warnings.map(({ code }) => code).join();
    if (!setIndexByCodes.has(key)) {
      const byCode = new Map(graded(warnings).map(({ code, label, severity }) => [code, { label, severity }]));
      setIndexByCodes.set(key, labelSets.push([...byCode.values()]) - 1);
    }
    labelSetOf[n] = setIndexByCodes.get(key) ?? 0;
    return value;
  });
  return { values, labelSets, labelSetOf };
}
