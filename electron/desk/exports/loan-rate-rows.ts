/** A term sheet's rows for a margin and a gearing. */
import { formatLoanRate, isStruckAllIn, PRODUCTS, type Trade } from '../../../core/api/trades';

/** Each value with the period from which it holds, counting from the first that is covered. */
function stepsRow(label: string, term: Trade['margin'], write: (value: number) => string, skipped: number): string[][] {
  const values = [term ?? 0].flat().slice(skipped);
  const steps = values.flatMap((value, n) => (value === values[n - 1] ? [] : [`${write(value)} from period ${n + 1}`]));
  return new Set([term].flat()).size > 1 ? [[label, steps.join('; ')]] : [];
}

function effectOf(trade: Trade): string {
  const { fixedLeg, digital } = PRODUCTS[trade.product];
  if (fixedLeg) return 'The floating leg pays this rate in place of the index.';
  if (isStruckAllIn(trade)) return 'Strikes are all-in: the payoff reads this rate in place of the index.';
  return `Strikes are on the index alone${trade.gearing === undefined || digital ? '' : ', and the payoff is multiplied by the gearing'}.`;
}

export function loanRateRows(trade: Trade, skipped: number): string[][] {
  if (trade.margin === undefined && trade.gearing === undefined) return [];
  return [
    ['Loan rate', `${formatLoanRate(trade, 'index')}. ${effectOf(trade)}`],
    ...stepsRow('Margin', trade.margin, (margin) => `${Number((100 * margin).toFixed(6))}%`, skipped),
    ...stepsRow('Gearing', trade.gearing, String, skipped),
  ];
}
