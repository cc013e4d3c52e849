/** Full revaluations: every quote is moved, the curves are built and the vols stripped again, and each deal is priced. */
import { InputError } from '../basics/errors';
import { eachDeal, presentValue, pricerFor, type Pricer } from '../instruments/strip/kernel';
import { valuesWithOwnVolsMoved } from '../instruments/strip/own-vols';
import type { ResolvedTrades } from '../instruments/strip/resolve';
import type { Market } from '../market/market';
import { marketUnder, type Scenario } from './stressed-market';
import { stressedOwnVol } from './vol-stress';

type Values = (number | InputError)[];

const lastPricer = new WeakMap<ResolvedTrades, { curves: Market['projection']; pricer: Pricer }>();

/** Scenarios that share their curves share forwards and discount factors too. Only the pricer's models read vols. */
function pricerUnder(resolved: ResolvedTrades, market: Market, scenario: Scenario): Pricer {
  const moved = marketUnder(market, scenario);
  const curves = moved.projection;
  const last = lastPricer.get(resolved);
  if (last?.curves === curves) return { ...last.pricer, market: moved, usualModels: new Map() };
  const pricer = pricerFor(resolved, moved);
  lastPricer.set(resolved, { curves, pricer });
  return pricer;
}

export function scenarioValues(resolved: ResolvedTrades, market: Market, scenario: Scenario): Values {
  const { volChange = 0, volShift = 0 } = scenario;
  const pricer = pricerUnder(resolved, market, scenario);
  if (volChange === 0 && volShift === 0) return eachDeal(resolved, (deal) => presentValue(pricer, deal));
  return valuesWithOwnVolsMoved(pricer, (_vol, unit, _years, batch, row) => stressedOwnVol(batch, row, unit, scenario));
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
  const pricer = pricerFor(resolved, market);
  return changeIn(
    values,
    eachDeal(resolved, (deal) => presentValue(pricer, deal, { daysAhead: 1 })),
  ).change;
}
