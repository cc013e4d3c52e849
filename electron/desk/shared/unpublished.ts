/** Where one person's own market on a shared desk would leave the others with something different. */
import { attempt, InputError } from '../../../core/api/basics';
import { fromIso } from '../../../core/api/dates';
import type { Indices } from '../../../core/api/indices';
import { indicesOf } from '../../../core/api/market';
import { tradeDates, type Trade } from '../../../core/api/trades';
import { cached, type Desk } from './desk';

/** Undefined if the market in use is the published one, or there is no other. */
export function unpublishedMarketWarning({ store }: Desk): string | undefined {
  const { published, working } = store.sharing?.marketStatus() ?? {};
  if (!published || working === 'published') return undefined;
  const theirs = `of ${published.asOf}${published.by ? `, published by ${published.by.user}` : ''}`;
  return working === 'own'
    ? `The market in use is your own, and not the desk’s ${theirs}.`
    : `The market in use is your own, and was overtaken by the desk’s ${theirs}.`;
}

/** Whether the market in use on a shared desk has changes that nobody else sees. */
export const isPrivate = ({ store: { sharing } }: Desk): boolean =>
  sharing !== undefined && sharing.marketStatus().working !== 'published';

export const isMarketSuperseded = ({ store }: Desk): boolean => store.sharing?.marketStatus().working === 'superseded';

/** Refuses a trade that would have other dates for everyone else, or none. It has an anchor, so `asOf` moves nothing. */
export function publishedDatesCheck(desk: Desk, ours: Indices): (trade: Trade, anchor: string) => void {
  const { sharing } = desk.store;
  if (!sharing) return () => undefined;
  const { theirs } = cached(desk, 'published indices', ['sharing'], () => {
    const market = sharing.market();
    return { theirs: market && indicesOf(market) };
  });
  if (!theirs || theirs.key === ours.key) return () => undefined;
  return (trade, anchor) => {
    const [here, there] = [ours, theirs].map((indices) =>
      attempt(() => JSON.stringify(tradeDates(trade, { asOf: fromIso(anchor), indices }))),
    );
    if (here !== there)
      throw new InputError(
        `Your market defines ${trade.index} or its holidays otherwise than the published one, so others would not see this deal’s dates. Publish your market first, or take the published one.`,
      );
  };
}
