/**
 * Writes a quarterly cap on one day of a history, marks it at one normal vol, and hedges it to its end.
 * The cap and every hedge are holdings of the zero bonds that mature on the cap's dates, funded at the shortest rate.
 * Each day's step sees that day's curve and the holdings carried into it, and nothing later.
 */
import { InputError } from '../basics/errors';
import { fromIso, toIso, yearsBetween } from '../dates/day';
import { addTenor } from '../dates/tenor';
import { MIN_WEEKS, principalComponents } from '../history/factor-estimates';
import type { ZeroCurves } from '../history/history';
import { stepsPerYear, withoutGaps } from '../history/realised-vol';
import { groupBy, interpolate, lowerBound, range, sum } from '../math/arrays';
import { differences, variance } from '../math/statistics';
import { normalOption } from '../models/average';

export const REHEDGES = ['daily', 'weekly', 'threshold'] as const;

export interface BacktestTerms {
  /** By default a year in, so that there is a past to estimate from. */
  start?: string | undefined;
  years: number;
  notional: number;
  /** The strike's distance above the money. */
  offset: number;
  /** By default that realised over the year before the start. */
  vol?: number | undefined;
  rehedge: (typeof REHEDGES)[number];
  /** The mismatch in delta that calls for a trade, as a share of the notional. */
  threshold: number;
  /** Paid on each trade, in rate from mid. */
  cost: number;
}

export interface StrategyResult {
  name: string;
  /** The writer's P&L to each date, after costs. */
  pnl: number[];
  costs: number;
  rehedges: number;
  /** Of the unhedged daily P&L's variance. */
  varianceRemoved: number;
}

export interface Backtest {
  dates: string[];
  strike: number;
  vol: number;
  premium: number;
  /** Whether the history reaches the cap's end. */
  finished: boolean;
  tracks: StrategyResult[];
}

interface Strategy {
  name: string;
  /** Periods with the same key are hedged by one swap. */
  keyOf?: (period: number) => number;
  /** The vol of a bond this far from maturity; without it, rates move in parallel. */
  bondVol?: (years: number) => number;
}

const sliceHistory = ({ years, dates, zeros }: ZeroCurves, from: number, to: number): ZeroCurves => ({
  years,
  dates: dates.slice(from, to + 1),
  zeros: zeros.slice(from, to + 1),
});

function realisedVol({ years, dates, zeros }: ZeroCurves, term: number): number {
  if (dates.length < 20)
    throw new InputError(
      'The history has too little before that start to estimate a vol from; type one, or start later',
      'vol',
    );
  const changes = withoutGaps(dates, differences(zeros.map((curve) => interpolate(years, curve, term))));
  return Math.sqrt(variance(changes) * stepsPerYear(dates));
}

function strategiesAfter(before: ZeroCurves): Strategy[] {
  const plain: Strategy[] = [
    { name: 'Unhedged' },
    { name: 'Futures strip', keyOf: (period) => period },
    { name: 'Swap ladder', keyOf: (period) => period >> 2 },
    { name: 'One swap', keyOf: () => 0 },
  ];
  const moved = before.zeros.some((curve) => curve.some((rate, n) => rate !== before.zeros[0][n]));
  if (!moved || (before.dates.length * 52) / stepsPerYear(before.dates) < 2 * MIN_WEEKS) return plain;
  const [{ vols }] = principalComponents(before);
  return [
    ...plain,
    {
      name: 'One swap, by the factor',
      keyOf: () => 0,
      bondVol: (years) => years * interpolate(before.years, vols, years),
    },
  ];
}

/** One day: the bonds' prices and years to maturity, and the cap as holdings of them. Period n runs from bond n to bond n + 1. */
interface DayState {
  bonds: number[];
  times: number[];
  accruals: number[];
  open: number[];
  cap: number[];
}

const valueOf = (holdings: number[], bonds: number[]): number =>
  sum(holdings.map((quantity, n) => quantity * bonds[n]));

/** The par swaps that move as the cap does: their bonds, and their notional in each period. */
function hedgeOf(
  { bonds, times, accruals, open, cap }: DayState,
  { keyOf, bondVol = (years): number => years }: Strategy,
): { holdings: number[]; notionals: number[] } {
  const holdings = bonds.map(() => 0);
  const notionals = accruals.map(() => 0);
  for (const periods of keyOf ? groupBy(open, keyOf).values() : []) {
    const first = periods[0];
    const last = periods[periods.length - 1] + 1;
    const par = (bonds[first] - bonds[last]) / sum(periods.map((n) => accruals[n] * bonds[n + 1]));
    const swap = bonds.map((_, n) => {
      if (n === first) return 1;
      if (n < first || n > last) return 0;
      return -par * accruals[n - 1] - (n === last ? 1 : 0);
    });
    // A move in one period's forward discounts every later bond.
    const response = (quantities: number[]): number =>
      sum(
        periods.map(
          (n) => (bondVol(times[n + 1]) - bondVol(times[n])) * valueOf(quantities.slice(n + 1), bonds.slice(n + 1)),
        ),
      );
    const notional = response(cap) / response(swap) || 0;
    swap.forEach((quantity, n) => (holdings[n] += notional * quantity));
    for (const n of periods) notionals[n] = notional;
  }
  return { holdings, notionals };
}

export function backtest(history: ZeroCurves, terms: BacktestTerms): Backtest {
  const days = history.dates.map(fromIso);
  const first = lowerBound(days, terms.start ? fromIso(terms.start) : days[0] + 365);
  if (first > days.length - 10 || (terms.start && terms.start < history.dates[0]))
    throw new InputError(
      `The start must leave ten days of the history, which runs from ${history.dates[0]} to ${history.dates.at(-1)}`,
      'start',
    );
  const before = sliceHistory(history, lowerBound(days, days[first] - 365), first);
  const vol = terms.vol ?? realisedVol(before, terms.years / 2);
  const strategies = strategiesAfter(before);
  const ends = range(4 * terms.years + 1).map((n) => addTenor(days[first], `${3 * n}M`));
  const accruals = differences(ends).map((length) => length / 365);
  const bondsOn = (row: number): number[] =>
    ends
      .map((end) => yearsBetween(days[row], end))
      .map((t) => Math.exp(-t * interpolate(history.years, history.zeros[row], t)));
  const start = bondsOn(first);
  const strike =
    (start[1] - start[ends.length - 1]) / sum(accruals.map((tau, n) => (n > 0 ? tau * start[n + 1] : 0))) +
    terms.offset;
  const fixings: (number | undefined)[] = [-Infinity];

  function stateOn(row: number): DayState {
    const bonds = bondsOn(row);
    const times = ends.map((end) => yearsBetween(days[row], end));
    const cap = bonds.map(() => 0);
    const open = [] as number[];
    accruals.forEach((tau, n) => {
      const forward = (bonds[n] / bonds[n + 1] - 1) / tau;
      if (times[n] <= 0) fixings[n] ??= forward;
      else open.push(n);
      const { value, delta } = normalOption((fixings[n] ?? forward) - strike, vol * Math.sqrt(Math.max(times[n], 0)));
      const deltaFace = times[n] > 0 ? terms.notional * delta : 0;
      cap[n] += deltaFace;
      cap[n + 1] += terms.notional * tau * value - (deltaFace * bonds[n]) / bonds[n + 1];
    });
    return { bonds, times, accruals, open, cap };
  }

  const books = strategies.map(() => ({
    holdings: ends.map(() => 0),
    notionals: accruals.map(() => 0),
    daily: [] as number[],
    costs: 0,
    rehedges: 0,
    last: -Infinity,
  }));
  let previous = stateOn(first);
  const premium = valueOf(previous.cap, previous.bonds);
  let row = first;
  for (; row < days.length && previous.times[ends.length - 1] > 0; row++) {
    const prior = previous;
    const now = stateOn(row);
    const growth = row > first ? Math.exp(history.zeros[row - 1][0] * yearsBetween(days[row - 1], days[row])) : 1;
    // A bond that had matured by yesterday is cash.
    const gain = (opening: number[], closing: number[]): number =>
      sum(
        ends.map((_, n) => (prior.times[n] > 0 ? closing[n] * now.bonds[n] - opening[n] * prior.bonds[n] * growth : 0)),
      );
    books.forEach((book, k) => {
      let change = gain(book.holdings, book.holdings) - gain(prior.cap, now.cap);
      const target = hedgeOf(now, strategies[k]);
      const annuities = now.open.map((n) => accruals[n] * now.bonds[n + 1]);
      const gaps = now.open.map((n, j) => (target.notionals[n] - book.notionals[n]) * annuities[j]);
      const due = {
        daily: true,
        weekly: days[row] - book.last >= 7,
        threshold: row === first || Math.abs(sum(gaps)) >= terms.threshold * terms.notional * sum(annuities),
      };
      // Once the last rate is set there is nothing to hedge, so every strategy closes what it holds.
      if (due[terms.rehedge] || now.open.length === 0) {
        const cost = terms.cost * sum(gaps.map(Math.abs));
        Object.assign(book, target, {
          last: days[row],
          costs: book.costs + cost,
          rehedges: book.rehedges + (gaps.some(Boolean) ? 1 : 0),
        });
        change -= cost;
      }
      book.daily.push(change);
    });
    previous = now;
  }
  const unhedged = variance(books[0].daily);
  const tracks = books.map(({ daily, costs, rehedges }, k): StrategyResult => {
    let total = 0;
    return {
      name: strategies[k].name,
      pnl: daily.map((change) => (total += change)),
      costs,
      rehedges,
      varianceRemoved: unhedged > 0 ? 1 - variance(daily) / unhedged : 0,
    };
  });
  return {
    dates: days.slice(first, row).map(toIso),
    strike,
    vol,
    premium,
    finished: previous.times[ends.length - 1] <= 0,
    tracks,
  };
}
