/** The warnings of the deals and the market behind a total. */
import { attempt, InputError } from '../../../core/basics/errors';
import { counted } from '../../../core/basics/text';
import { warning, type Warning } from '../../../core/basics/warnings';
import { dealWarnings } from '../../../core/instruments/strip/deal-warnings';
import { presentValue, pricerFor } from '../../../core/instruments/strip/kernel';
import type { Market } from '../../../core/market/market';
import { WarningTally } from '../../../core/pricing/book-warnings';
import { cached, type Desk } from '../shared/desk';
import type { Positions } from '../shared/positions';
import { positionsIn, scopeCacheKey, type PricingFailures, type Scope } from '../shared/scope';
import { workingMarket } from '../shared/working-market';

/** One warning per code, however many deals there are. It can be cancelled. */
export function warningsOf(desk: Desk, parts: Positions[], market: Market): Warning[] {
  const tally = new WarningTally();
  for (const { versions, resolved } of parts) {
    const pricer = pricerFor(resolved, market);
    resolved.deals.forEach((deal, n) => {
      if (n % 2048 === 2047) desk.progress(n / versions.length);
      const outcome = attempt(() => {
        if (deal instanceof InputError) return deal;
        presentValue(pricer, deal);
        return dealWarnings(pricer, deal);
      });
      tally.add(versions[n].id, outcome);
    });
  }
  return tally.warnings();
}

/** On the market in use. Every tab and limit of a position shares one pass over its deals. */
export function positionWarnings(desk: Desk, scope: Scope): Warning[] {
  const market = workingMarket(desk);
  return cached(
    desk,
    `warnings ${scopeCacheKey(scope)}`,
    ['deals', 'market'],
    () => warningsOf(desk, [positionsIn(desk, scope)], market),
    `${scope.deal} ${market.asOf}`,
  );
}

/** For a figure that leaves out other deals than those with no price today, and so names its own. */
export const exceptOmitted = (warnings: Warning[]): Warning[] =>
  warnings.filter(({ code }) => code !== 'trades-omitted');

export const omittedWarnings = ({ count, first }: PricingFailures): Warning[] =>
  count === 0
    ? []
    : [
        warning(
          'trades-omitted',
          `Leaves out ${counted(count, 'deal')} with no price. ${first[0].id}: ${first[0].error}.`,
        ),
      ];
