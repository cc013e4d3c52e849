/** The publicly reported caps and floors that are most like the ticket's deal. */
import { fromIso, yearsBetween } from '../dates/day';
import type { ValuedOption } from '../formats/public/dtcc-vols';
import { volDayOf } from '../indices/period';
import { isStrip } from '../instruments/caplet-strip';
import type { Market } from '../market/market';
import { inPeriod } from '../products/terms';
import { indexStrike } from '../trades/loan-rate';
import { PRODUCTS } from '../trades/products';
import type { SolvedTicket } from './solve-ticket';

const MAX_TRADES = 12;
/** Each of these counts as one step away from the ticket's deal. */
const DISTANCE_UNIT = { strike: 0.005, years: 1, days: 20 };

/** Nearest first, by strike, term and age. `reportDates` are those of the reports that the options came from. */
export function comparableTrades(
  options: readonly ValuedOption[],
  reportDates: readonly string[],
  { trade, deal }: SolvedTicket,
  market: Market,
): ValuedOption[] {
  if (!isStrip(deal)) return [];
  const [strikeField] = PRODUCTS[trade.product].strikes;
  const strike = indexStrike(trade, 0, inPeriod(trade[strikeField] ?? 0, 0));
  const product = strikeField === 'floorStrike' ? 'floor' : 'cap';
  const last = deal.periods().at(-1);
  const years = yearsBetween(market.asOf, last ? volDayOf(last) : market.asOf);
  const latest = Math.max(...reportDates.map((date) => fromIso(date)));
  const distance = (option: ValuedOption): number =>
    Math.abs(option.strike - strike) / DISTANCE_UNIT.strike +
    Math.abs(option.years - years) / DISTANCE_UNIT.years +
    (latest - fromIso(option.traded)) / DISTANCE_UNIT.days +
    (option.product === product ? 0 : 3) +
    (option.index === trade.index ? 0 : 0.25) +
    (option.vol === null ? 1 : 0);
  return options.toSorted((a, b) => distance(a) - distance(b)).slice(0, MAX_TRADES);
}
