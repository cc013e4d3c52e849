/** Fixings turned into payments: what a deal has paid, what is fixed and due, and what is still to fix. */
import { roundToCurrency } from '../../basics/currency';
import { attempt, InputError, memoise } from '../../basics/errors';
import { nodelessCurve } from '../../curves/curve';
import { forwardOf } from '../../curves/forward';
import { rateOf, unknownFixings } from '../../curves/rates';
import { fromIso, type Day } from '../../dates/day';
import type { Observation } from '../../indices/observation';
import { daysOf } from '../../indices/period';
import type { Market } from '../../market/market';
import { sum } from '../../math/arrays';
import type { CashFlow } from '../../products/cash-flow';
import { originalPremiums, restructurePremiums } from '../../trades/premium';
import { PRODUCTS } from '../../trades/products';
import { payoff, payoffOnDays } from './payoff';
import type { ResolvedTrade, ResolvedTrades } from './resolve';

interface Setting {
  state: 'fixed' | 'projected' | 'missing';
  rate: number | null;
}

/** A rate that is known in full needs no curve. */
const NO_CURVE = nodelessCurve(() => NaN);

/** Lists a deal's cash flows by date. Each distinct period's rate is worked out once, however many deals share it. */
export function cashFlowsIn(
  resolved: ResolvedTrades,
  market: Market,
): (deal: ResolvedTrade, limits?: { projected: number }) => CashFlow[] {
  const rateIn = (rate: Observation, fixed: boolean): number =>
    fixed ? rateOf(rate, market, NO_CURVE) : forwardOf(rate, market);
  const settingOf = memoise((id: number): Setting => {
    const { rate } = resolved.periods[id];
    const unknown = rate.firstFixing > market.asOf ? [{ date: rate.firstFixing }] : unknownFixings(rate, market);
    if (unknown.some(({ date }) => date < market.asOf)) return { state: 'missing', rate: null };
    const fixed = unknown.length === 0;
    const found = attempt(() => rateIn(rate, fixed));
    return found instanceof InputError
      ? { state: fixed ? 'missing' : 'projected', rate: null }
      : { state: fixed ? 'fixed' : 'projected', rate: found };
  });
  function meanSetting({ from, to }: ResolvedTrade): Setting {
    const parts = Array.from(resolved.period.subarray(from, to), (id) => ({
      ...settingOf(id),
      days: resolved.periods[id].end - resolved.periods[id].start,
    }));
    const mean = sum(parts.map(({ rate, days }) => (rate ?? NaN) * days)) / sum(parts.map(({ days }) => days));
    return {
      state: parts.some(({ state }) => state === 'missing') ? 'missing' : parts[parts.length - 1].state,
      rate: Number.isNaN(mean) ? null : mean,
    };
  }
  const dailySettings = memoise((id: number) =>
    daysOf(resolved.periods[id]).map(({ accrual, rate }) => ({
      accrual,
      rate: rateIn(rate, settingOf(id).state === 'fixed'),
    })),
  );
  function payoffOf(deal: ResolvedTrade, caplet: number, rate: number): number {
    if (deal.terms.optionOn !== 'each-day') return payoff(resolved, deal, caplet, rate);
    return payoffOnDays(resolved, deal, caplet, dailySettings(resolved.period[caplet]));
  }
  const known = (date: Day | null): 'paid' | 'due' => (date === null || date <= market.asOf ? 'paid' : 'due');

  return (deal, limits = { projected: Infinity }) => {
    const currency = resolved.indices.currencyOf(deal.terms.index);
    const rounded = (amount: number): number => roundToCurrency(amount, currency);
    const lump = (kind: CashFlow['kind'], date: Day | null, toBuyer: number): CashFlow[] =>
      toBuyer === 0
        ? []
        : [{ kind, state: known(date), date, fixing: null, rate: null, amount: rounded(deal.sign * toBuyer) }];
    const flows = [
      ...originalPremiums(deal.terms).flatMap(({ date, amount }) => lump('premium', date ?? null, -amount)),
      ...restructurePremiums(deal.terms).flatMap(({ date, amount }) => lump('restructure', date ?? null, -amount)),
      ...(deal.terms.unwinds ?? []).flatMap(({ date, fee, novatedTo }) =>
        lump(novatedTo ? 'novation' : 'fee', fromIso(date), fee),
      ),
    ];
    const { onAverage } = PRODUCTS[deal.terms.product];
    for (
      let caplet = onAverage ? Math.max(deal.from, deal.to - 1) : deal.from, projected = 0;
      caplet < deal.to && projected < limits.projected;
      caplet++
    ) {
      const { pay, rate: observed } = resolved.periods[resolved.period[caplet]];
      const { state, rate } = onAverage ? meanSetting(deal) : settingOf(resolved.period[caplet]);
      const size = onAverage ? sum(resolved.amount.subarray(deal.from, deal.to)) : resolved.amount[caplet];
      const amount = rate === null ? null : rounded(deal.sign * size * payoffOf(deal, caplet, rate)) + 0;
      if (state === 'projected') projected++;
      flows.push({
        kind: 'period',
        state: state === 'fixed' ? known(pay) : state,
        date: pay,
        fixing: observed.fixingDate,
        rate,
        amount,
      });
    }
    return flows.sort((a, b) => (a.date ?? -1e9) - (b.date ?? -1e9));
  };
}
