/** The premiums and fees that any deal may have, beside its payoffs. */
import { roundToCurrency } from '../basics/currency';
import { fromIso, type Day } from '../dates/day';
import type { MarketDay } from '../indices/indices';
import type { CashFlow } from '../products/cash-flow';
import { originalPremiums, restructurePremiums } from '../trades/premium';
import { sideSign, type Trade } from '../trades/schema';

/** Of a payment whose amount is known. One with no date counts as paid. */
export const paymentState = (date: Day | null, asOf: Day): 'paid' | 'due' =>
  date === null || date <= asOf ? 'paid' : 'due';

/** All of a deal's cash flows, by date, each rounded to its currency's smallest unit. */
export function withPremiumsAndFees(
  terms: Trade,
  payoffs: readonly CashFlow[],
  { asOf, indices }: MarketDay,
): CashFlow[] {
  const currency = indices.currencyOf(terms.index);
  const payment = (kind: CashFlow['kind'], date: Day | null, toBuyer: number): CashFlow[] =>
    toBuyer === 0
      ? []
      : [{ kind, state: paymentState(date, asOf), date, fixing: null, rate: null, amount: sideSign(terms) * toBuyer }];
  const flows = [
    ...originalPremiums(terms).flatMap(({ date, amount }) => payment('premium', date ?? null, -amount)),
    ...restructurePremiums(terms).flatMap(({ date, amount }) => payment('restructure', date ?? null, -amount)),
    ...(terms.unwinds ?? []).flatMap(({ date, fee, novatedTo }) =>
      payment(novatedTo ? 'novation' : 'fee', fromIso(date), fee),
    ),
    ...payoffs,
  ];
  return flows
    .map((flow) => ({ ...flow, amount: flow.amount === null ? null : roundToCurrency(flow.amount, currency) + 0 }))
    .sort((a, b) => (a.date ?? -1e9) - (b.date ?? -1e9));
}
