/** Back-testing: each mark's value at risk, from the history up to that day alone, against the next day's P&L. */
import { attempt, InputError } from '../basics/errors';
import { counted } from '../basics/text';
import { graded, warning, type GradedWarning, type Warning } from '../basics/warnings';
import { businessDaysAfter } from '../dates/calendar';
import { fromIso } from '../dates/day';
import type { History } from '../history/history';
import { historyWarnings } from '../history/move-warnings';
import { historicalMoves, MAX_CLOSURE_DAYS } from '../history/moves';
import type { Market } from '../market/market';
import { groupBy } from '../math/arrays';
import type { PnlReport } from './pnl-report';
import { maturityOf, type Positions, type Progress } from './positions';
import type { RevaluationHost } from './scenario-grid';
import { inStep, simulatePnl } from './var-measure';
import { minObservations, type VarSettings, type VarSources } from './var-settings';

const MAX_DAYS_TESTED = 250;

interface TestedDay {
  to: string;
  valueAtRisk: number;
  pnl: number;
  exception: boolean;
  /** Whether a deal is missing from either figure. */
  partial: boolean;
  /** Whether the history had stopped well before. */
  stale: boolean;
  /** Whether it had fewer changes than were asked for. */
  short: boolean;
  warnings: Warning[];
}

export interface VarBacktest {
  days: TestedDay[];
  exceptions: number;
  expected: number;
  /** The probability of this many exceptions or more, if the model is right. */
  chance: number;
  /** How many marked days could not be tested. */
  skipped: number;
  warnings: GradedWarning[];
}

function historyUpTo(history: History, date: string): History {
  const count = history.dates.findLastIndex((day) => day <= date) + 1;
  return { ...history, dates: history.dates.slice(0, count), rates: history.rates.slice(0, count) };
}

/** P(X ≥ count) for X ~ Binomial(trials, probability). */
function binomialTail(count: number, trials: number, probability: number): number {
  let term = (1 - probability) ** trials;
  let cdf = 0;
  for (let n = 0; n < count; n++) {
    cdf += term;
    term *= ((trials - n) / (n + 1)) * (probability / (1 - probability));
  }
  return Math.max(0, 1 - cdf);
}

/** The marked days of one position, in one currency. */
export interface MarkedDays<Mark extends { asOf: string }> {
  currency: string;
  /** The latest first. */
  marks: Mark[];
  market(mark: Mark): Market;
  /** The live deals that the mark holds. */
  positions(mark: Mark, market: Market): Positions;
  pnl(from: Mark, to: Mark, progress: Progress): PnlReport;
}

/** Returns the reason if the day cannot be tested. */
async function testDay<Mark extends { asOf: string }>(
  marked: MarkedDays<Mark>,
  { from, to }: Record<'from' | 'to', Mark>,
  sources: VarSources,
  settings: VarSettings,
  host: RevaluationHost,
): Promise<TestedDay | string> {
  const market = marked.market(from);
  const overnight = market.indices.overnightOf(marked.currency);
  if (overnight === undefined) return `the market had no ${marked.currency} index`;
  const { calendar } = market.indices.get(overnight);
  if (fromIso(to.asOf) > businessDaysAfter(calendar, market.asOf, 1)) return 'the business day before has no mark';
  const known = {
    history: historyUpTo(sources.history, from.asOf),
    volHistory: sources.volHistory && historyUpTo(sources.volHistory, from.asOf),
  };
  const needed = Math.min(settings.days, minObservations(settings.confidence));
  const tooShort = `the history had fewer than ${counted(needed, 'change')} by then`;
  if (known.history.dates.length <= needed) return tooShort;
  const moves = attempt(() => historicalMoves(known, settings));
  if (moves instanceof InputError) return moves.message;
  if (moves.length < needed) return tooShort;

  const held = marked.positions(from, market);
  if (held.versions.every((_, n) => maturityOf(held, n).lastPay <= market.asOf)) return 'no deal was held';
  const {
    tail,
    pnl: changes,
    failures,
    scenarioError,
  } = await simulatePnl(held, market, moves, settings.confidence, inStep(host, 0, 2));
  const explained = marked.pnl(from, to, inStep(host, 1, 2).progress);
  if (changes.every((change) => change === 0) || explained.count === 0) return 'no deal with a price was at risk';
  // Hypothetical P&L: the day's new and changed deals are no part of the forecast.
  const pnl = explained.total.total - explained.total.deals;
  return {
    to: to.asOf,
    valueAtRisk: tail.var,
    pnl,
    exception: -pnl > tail.var,
    partial: failures.count + explained.failures.count > 0 || scenarioError !== '',
    stale: market.asOf - fromIso(moves[moves.length - 1].to) > MAX_CLOSURE_DAYS,
    short: moves.length < settings.days,
    warnings: historyWarnings(moves, {
      ...sources,
      ...known,
      ...settings,
      asOf: from.asOf,
      currencies: [marked.currency],
    }),
  };
}

export async function backtestVar<Mark extends { asOf: string }>(
  marked: MarkedDays<Mark>,
  sources: VarSources,
  requested: VarSettings,
  host: RevaluationHost,
): Promise<VarBacktest> {
  const settings = { ...requested, horizon: 1 };
  const marks = marked.marks.slice(0, MAX_DAYS_TESTED + 1).toReversed();
  const days: TestedDay[] = [];
  const skipped: string[] = [];
  for (let n = 1; n < marks.length; n++) {
    const step = inStep(host, n - 1, marks.length - 1);
    step.progress(0);
    const day = await testDay(marked, { from: marks[n - 1], to: marks[n] }, sources, settings, step);
    if (typeof day === 'string') skipped.push(day);
    else days.push(day);
  }
  const exceptions = days.filter(({ exception }) => exception).length;
  const partial = days.filter((day) => day.partial);
  const stale = days.filter((day) => day.stale).length;
  const short = days.filter((day) => day.short).length;
  const warnings = [
    requested.horizon > 1 && warning('history-note', 'The P&L is daily, so the figure tested is that of one day.'),
    marked.marks.length > marks.length &&
      warning('history-note', `Only the last ${MAX_DAYS_TESTED} marked days are tested.`),
    ...[...groupBy(skipped, (reason) => reason)].map(([reason, { length }]) =>
      warning('figure-omitted', `Left out: ${counted(length, 'day')} where ${reason}.`),
    ),
    partial.length > 0 &&
      warning(
        'trades-omitted',
        `Deals that cannot be priced are missing on ${counted(partial.length, 'day')}, such as ${partial[0].to}.`,
      ),
    short > 0 &&
      warning(
        'history-short',
        `On ${counted(short, 'day')} of the test, the history had fewer changes than were asked for.`,
      ),
    stale > 0 && warning('history-stale', `On ${counted(stale, 'day')} of the test, the history was out of date.`),
    ...sources.warnings,
    ...(days.at(-1)?.warnings ?? []),
  ];
  return {
    days,
    exceptions,
    expected: days.length * (1 - settings.confidence),
    chance: binomialTail(exceptions, days.length, 1 - settings.confidence),
    skipped: skipped.length,
    warnings: graded(warnings.filter((one) => one !== false)),
  };
}
