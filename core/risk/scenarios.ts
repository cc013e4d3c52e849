/** Full revaluations: every quote is moved, the curves are built and the vols stripped again, and each deal is priced. */
import { InputError } from '../basics/errors';
import { presentValues } from '../instruments/book';
import type { ResolvedTrades } from '../instruments/instrument';
import type { Market } from '../market/market';
import { marketUnder, type Scenario } from './stressed-market';
import { stressedOwnVol } from './vol-stress';

type Values = (number | InputError)[];

export function scenarioValues(resolved: ResolvedTrades, market: Market, scenario: Scenario): Values {
  const { volChange = 0, volShift = 0 } = scenario;
  const moved = marketUnder(market, scenario);
  if (volChange === 0 && volShift === 0) return presentValues(resolved, moved);
  return presentValues(resolved, moved, { moveOwnVol: (own) => stressedOwnVol(own, scenario) });
}

/** The change over the deals that have a value in both, and how many lost theirs. */
export function changeIn(before: Values, after: Values): { change: number; failures: number } {
  let change = 0;
  let failures = 0;
  before.forEach((was, n) => {
    const now = after[n];
    if (was instanceof InputError) return;
    if (now instanceof InputError) failures++;
    else change += now - was;
  });
  return { change, failures };
}

/** One calendar day on, with forwards and caplet vols held. */
export function thetaOf(resolved: ResolvedTrades, market: Market, values: Values): number {
  return changeIn(values, presentValues(resolved, market, { daysAhead: 1 })).change;
}
