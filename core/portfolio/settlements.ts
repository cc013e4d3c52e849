/** A book's payments: net totals by currency, and the nearest in each state. */
import { InputError } from '../basics/errors';
import { counted } from '../basics/text';
import type { Warning } from '../basics/warnings';
import { toIso, type Day } from '../dates/day';
import { presentValues, resolveTrade, resolveTrades } from '../instruments/book';
import type { Instrument } from '../instruments/instrument';
import type { Market } from '../market/market';
import { missingFixings } from '../pricing/missing-fixings';
import { tradeWarnings } from '../pricing/trade-warnings';
import type { CashFlow } from '../products/cash-flow';
import type { Trade } from '../trades/schema';
import { PROGRESS_INTERVAL, type Positions, type Progress } from './positions';

/** A cash flow with ISO dates. */
export interface DatedFlow extends Omit<CashFlow, 'date' | 'fixing'> {
  date: string | null;
  fixing: string | null;
}

const datedFlow = (flow: CashFlow): DatedFlow => ({
  ...flow,
  date: flow.date === null ? null : toIso(flow.date),
  fixing: flow.fixing === null ? null : toIso(flow.fixing),
});

interface CurrencyTotal {
  currency: string;
  paid: number;
  due: number;
  /** Payments whose amount is not known for want of a fixing, and so are in neither sum. */
  missing: number;
}

export interface Settlements {
  totals: CurrencyTotal[];
  /** How many deals have no schedule, and so no payment here. */
  unresolvedCount: number;
  lists: Record<
    CashFlow['state'],
    { count: number; rows: (DatedFlow & { id: string; counterparty: string; currency: string })[] }
  >;
}

const MAX_ROWS = 300;

/** Payment dates, both ends included. */
interface PaymentRange {
  from?: Day | undefined;
  to?: Day | undefined;
}

/** Of the periods yet to fix, a range with an end has them all, and any other only each deal's next. */
function flowsIn(deal: Instrument, market: Market, { from, to }: PaymentRange): CashFlow[] {
  if (from === undefined && to === undefined) return deal.cashFlows(market, 1);
  const flows = deal
    .cashFlows(market)
    .filter(({ date }) => date !== null && date >= (from ?? date) && date <= (to ?? date));
  const next = flows.find(({ state }) => state === 'projected');
  return to === undefined ? flows.filter((flow) => flow.state !== 'projected' || flow === next) : flows;
}

export function settlementsOf(
  { resolved, versions }: Positions,
  market: Market,
  progress: Progress,
  range: PaymentRange = {},
): Settlements {
  if ((range.from ?? -Infinity) > (range.to ?? Infinity))
    throw new InputError('The first payment date is later than the last', 'from');
  const totals = new Map<string, CurrencyTotal>();
  const flowsByState: Record<CashFlow['state'], [CashFlow, number][]> = {
    paid: [],
    due: [],
    projected: [],
    missing: [],
  };
  resolved.deals.forEach((deal, n) => {
    if (n % PROGRESS_INTERVAL === 0) progress(n / versions.length);
    if (deal instanceof InputError) return;
    const currency = resolved.indices.currencyOf(deal.terms.index);
    const total = totals.get(currency) ?? { currency, paid: 0, due: 0, missing: 0 };
    totals.set(currency, total);
    for (const flow of flowsIn(deal, market, range)) {
      if (flow.state === 'missing') total.missing++;
      else if (flow.state !== 'projected') total[flow.state] += flow.amount ?? 0;
      if (flow.amount !== 0 || flow.state === 'projected') flowsByState[flow.state].push([flow, n]);
    }
  });
  const list = (state: CashFlow['state'], sortKey: (flow: CashFlow) => number): Settlements['lists']['paid'] => ({
    count: flowsByState[state].length,
    rows: flowsByState[state]
      .sort(([a], [b]) => sortKey(a) - sortKey(b))
      .slice(0, MAX_ROWS)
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
    unresolvedCount: resolved.deals.filter((deal) => deal instanceof InputError).length,
    lists: {
      paid: list('paid', latestFirst),
      due: list('due', ({ date }) => date ?? 0),
      projected: list('projected', ({ fixing }) => fixing ?? 0),
      missing: list('missing', latestFirst),
    },
  };
}

/** Every payment of one deal, by date, and what their amounts rest on. */
export function dealCashFlows(terms: Trade, market: Market): { flows: DatedFlow[]; warnings: Warning[] } {
  const deal = resolveTrade(terms, market);
  return { flows: deal.cashFlows(market).map(datedFlow), warnings: tradeWarnings(terms, market) };
}

/** Why some of a deal's payments have no amount: its earliest missing fixing, or else why it cannot be priced. */
export function unknownAmountCause(terms: Trade, market: Market): InputError {
  const resolved = resolveTrades([terms], market);
  const missing = missingFixings(resolved, market);
  const earliest = missing.at(-1);
  if (earliest) {
    const others = missing.length > 1 ? `, and lacks ${counted(missing.length - 1, 'later one')}` : '';
    return new InputError(
      `the market has no ${earliest.index} fixing for ${earliest.date}${others}`,
      undefined,
      'missing-fixing',
    );
  }
  const [value] = presentValues(resolved, market);
  return value instanceof InputError
    ? value
    : new InputError(`the market gives no ${terms.index} rate for one of its periods`);
}
