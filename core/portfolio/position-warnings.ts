/** The warnings of the deals and the market behind a total. */
import { attempt, InputError } from '../basics/errors';
import { counted } from '../basics/text';
import { warning, type Warning } from '../basics/warnings';
import type { Market } from '../market/market';
import { WarningTally } from '../pricing/book-warnings';
import type { PortfolioDeal } from './deal-version';
import type { PricingFailures } from './failures';
import { PROGRESS_INTERVAL, type Positions, type Progress } from './positions';

/** One warning per code, however many deals there are. */
export function aggregateWarnings(parts: Positions<PortfolioDeal>[], market: Market, progress: Progress): Warning[] {
  const tally = new WarningTally();
  for (const { versions, resolved } of parts) {
    resolved.deals.forEach((deal, n) => {
      if ((n + 1) % PROGRESS_INTERVAL === 0) progress(n / versions.length);
      const result = attempt(() => {
        if (deal instanceof InputError) return deal;
        deal.value(market);
        return deal.warnings(market);
      });
      tally.add(versions[n].id, result);
    });
  }
  return tally.warnings();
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
