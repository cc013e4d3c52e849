/** The publicly reported caps and floors that are most like the ticket's deal. */
import { fromIso, yearsBetween } from '../../../core/dates/day';
import { valuedOptions, type ValuedOption } from '../../../core/formats/public/dtcc-vols';
import { DTCC } from '../../../core/formats/public/reports';
import type { Market } from '../../../core/market/market';
import { inPeriod } from '../../../core/products/terms';
import type { Settled } from '../../../core/ticket/solve-ticket';
import { indexStrike } from '../../../core/trades/loan-rate';
import { PRODUCTS } from '../../../core/trades/products';
import { cached, type Desk } from '../shared/desk';
import { publicDays } from '../shared/public-days';

export interface RecentTrades {
  /** The days of reports that the desk holds. */
  days: number;
  /** Only USD trades are kept. */
  covered: boolean;
  total: number;
  trades: ValuedOption[];
  notice: string;
}

const SHOWN = 12;
/** Each of these counts as one step away from the ticket's deal. */
const STEP = { strike: 0.005, years: 1, days: 20 };

export function recentTrades(desk: Desk, { trade, pricer, deal }: Settled, market: Market): RecentTrades {
  const days = publicDays(desk);
  const held = days.map(({ date, rows }) => `${date} ${rows}`).join();
  const covered = market.indices.currencyOf(trade.index) === 'USD';
  const options = covered ? cached(desk, 'public-options', [], () => valuedOptions(days), held) : [];
  const [strikeField] = PRODUCTS[trade.product].strikes;
  const strike = indexStrike(trade, 0, inPeriod(trade[strikeField] ?? 0, 0));
  const product = strikeField === 'floorStrike' ? 'floor' : 'cap';
  const years = yearsBetween(market.asOf, pricer.volDay[pricer.resolved.period[deal.to - 1]] ?? market.asOf);
  const latest = Math.max(...days.map(({ date }) => fromIso(date)));
  const distance = (option: ValuedOption): number =>
    Math.abs(option.strike - strike) / STEP.strike +
    Math.abs(option.years - years) / STEP.years +
    (latest - fromIso(option.traded)) / STEP.days +
    (option.product === product ? 0 : 3) +
    (option.index === trade.index ? 0 : 0.25) +
    (option.vol === null ? 1 : 0);
  return {
    days: days.length,
    covered,
    total: options.length,
    trades: options.toSorted((a, b) => distance(a) - distance(b)).slice(0, SHOWN),
    notice: DTCC.notice,
  };
}
