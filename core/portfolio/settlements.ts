/** A book's payments: totals by currency, and the nearest of each kind. */
import type { Desk } from '../../electron/desk/shared/desk';
import type { Positions } from '../../electron/desk/shared/positions';
import { InputError } from '../basics/errors';
import { toIso } from '../dates/day';
import { cashFlowsIn } from '../instruments/strip/cash-flows';
import type { Market } from '../market/market';
import type { CashFlow } from '../products/cash-flow';

export interface DatedFlow extends Omit<CashFlow, 'date' | 'fixing'> {
  date: string | null;
  fixing: string | null;
}

export const datedFlow = (flow: CashFlow): DatedFlow => ({
  ...flow,
  date: flow.date === null ? null : toIso(flow.date),
  fixing: flow.fixing === null ? null : toIso(flow.fixing),
});

interface Total {
  currency: string;
  paid: number;
  due: number;
  /** Payments whose amount is not known for want of a fixing, and so are in neither sum. */
  missing: number;
}

export interface Settlements {
  totals: Total[];
  /** How many deals have no schedule, and so no payment here. */
  lacking: number;
  lists: Record<
    CashFlow['state'],
    { count: number; rows: (DatedFlow & { id: string; counterparty: string; currency: string })[] }
  >;
}

const ROWS_SHOWN = 300;

export function settlementsOf(desk: Desk, { resolved, versions }: Positions, market: Market): Settlements {
  const flowsOf = cashFlowsIn(resolved, market);
  const totals = new Map<string, Total>();
  const found: Record<CashFlow['state'], [CashFlow, number][]> = { paid: [], due: [], projected: [], missing: [] };
  resolved.deals.forEach((deal, n) => {
    if (n % 2048 === 0) desk.progress(n / versions.length);
    if (deal instanceof InputError) return;
    const currency = resolved.indices.currencyOf(deal.terms.index);
    const total = totals.get(currency) ?? { currency, paid: 0, due: 0, missing: 0 };
    totals.set(currency, total);
    for (const flow of flowsOf(deal, { projected: 1 })) {
      if (flow.state === 'missing') total.missing++;
      else if (flow.state !== 'projected') total[flow.state] += flow.amount ?? 0;
      if (flow.amount !== 0 || flow.state === 'projected') found[flow.state].push([flow, n]);
    }
  });
  const list = (state: CashFlow['state'], order: (flow: CashFlow) => number): Settlements['lists']['paid'] => ({
    count: found[state].length,
    rows: found[state]
      .sort(([a], [b]) => order(a) - order(b))
      .slice(0, ROWS_SHOWN)
      .map(([flow, n]) => {
        const { id, terms } = versions[n];
        return {
          ...datedFlow(flow),
          id,
          counterparty: terms.counterparty ?? '',
          currency: resolved.indices.currencyOf(terms.index),
        };
      }),
  });
  const latestFirst = ({ date }: CashFlow): number => -(date ?? 0);
  return {
    totals: [...totals.values()],
    lacking: resolved.deals.filter((deal) => deal instanceof InputError).length,
    lists: {
      paid: list('paid', latestFirst),
      due: list('due', ({ date }) => date ?? 0),
      projected: list('projected', ({ fixing }) => fixing ?? 0),
      missing: list('missing', latestFirst),
    },
  };
}
