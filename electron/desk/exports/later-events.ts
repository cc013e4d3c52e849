/** What has happened to a deal or a package since it was dealt, as the rows of its confirmation. */
import { netLifeEvents } from '../../../core/api/dealing';
import type { Indices } from '../../../core/api/indices';
import type { Trade } from '../../../core/api/trades';
import { formatCash, payerOf } from './premium-rows';
import type { Issuer } from './terms-rows';

export function eventRows(histories: Trade[][], issuer: Issuer, indices: Indices): string[][] {
  const legs = histories.map((history) => history[history.length - 1]);
  const currency = indices.currencyOf(legs[0].index);
  return netLifeEvents(histories, indices).map(({ date, paidOn, texts, net }) => {
    const payment = `${formatCash(net, currency)}, paid by ${payerOf(net, legs, issuer)} on ${paidOn}`;
    return [date, texts.join('\n'), net === 0 ? 'None' : payment];
  });
}
