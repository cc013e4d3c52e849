/** A desk's books kept the plain way: a copy of each deal after every change, and a copy of them all at every mark. */
import { marketOf, pv, sampleData } from './pricing';

export const DAYS = ['2026-03-16', '2026-03-17', '2026-03-18', '2026-03-19', '2026-03-20', '2026-03-23'];
const FIXINGS = { '2025-03-17': 0.025, '2025-09-17': 0.023, '2026-03-17': 0.024 };

/** A 2% cap's payments on a notional of 1. The second falls among the days, and is the last of a one-year cap. */
const PAYMENTS = [
  ['2025-09-19', (0.005 * 184) / 360],
  ['2026-03-19', (0.003 * 181) / 360],
];

export const SEASONED = { product: 'cap', index: 'EUR-EURIBOR-6M', start: '2025-03-19', capStrike: 0.02 };

export function marketOn(day) {
  const data = sampleData(day);
  for (const { quotes } of data.curves) for (const quote of quotes) quote.rate += 4e-4 * Math.sin(DAYS.indexOf(day));
  const known = Object.entries(FIXINGS).filter(([date]) => date <= day);
  return { ...data, fixings: { [SEASONED.index]: Object.fromEntries(known) } };
}

/** The day's market with a real EUR/USD rate, or with no rate at all. */
export function marketAt(day, rate = undefined) {
  const market = marketOn(day);
  delete market.fx;
  delete market.fxIllustrative;
  return rate ? { ...market, fx: { 'EUR/USD': rate } } : market;
}

const units = new Map();
function unitValue(end, day) {
  if (!units.has(end + day)) units.set(end + day, pv({ ...SEASONED, end, notional: 1 }, marketOf(marketOn(day))));
  return units.get(end + day);
}

const left = (deal, pay) => deal.unwinds.reduce((rest, { date, share }) => (date < pay ? rest * (1 - share) : rest), 1);
const sign = ({ side }) => (side === 'sell' ? -1 : 1);

export const valueOn = (deal, day) =>
  deal.cancelled ? 0 : sign(deal) * deal.notional * left(deal, '9999') * unitValue(deal.end, day);

/** All that the deal has made by a day: its value, payments and fees, less its premium. */
export function madeBy(deal, day) {
  if (deal.cancelled) return 0;
  let cash = -deal.premium;
  for (const [pay, amount] of PAYMENTS) if (pay <= day) cash += amount * deal.notional * left(deal, pay);
  for (const { fee } of deal.unwinds) cash += fee;
  return valueOn(deal, day) + sign(deal) * cash;
}

export class Ledger {
  open = DAYS[0];
  /** By id, each deal's states, oldest first. */
  histories = new Map();
  /** By day, the marks not withdrawn, oldest first. */
  marks = new Map(DAYS.map((day) => [day, []]));
  visited = new Set([DAYS[0]]);

  latest(id) {
    return this.histories.get(id).at(-1);
  }

  write(id, changes, day = this.open) {
    const history = this.histories.get(id) ?? [];
    const last = history.at(-1);
    this.histories.set(id, [...history, { ...last, ...changes, id, day: last?.day > day ? last.day : day }]);
  }

  dated(day) {
    return [...this.histories.values()].flatMap((history) => history.filter((state) => state.day <= day).slice(-1));
  }

  closed(day) {
    return this.marks.get(day).at(-1) ?? this.dated(day);
  }
}
