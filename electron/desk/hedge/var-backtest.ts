/** Each mark's value at risk, from the history up to that day alone, against the next day's P&L. */
import { attempt, InputError } from '../../../core/basics/errors';
import { counted } from '../../../core/basics/text';
import { graded, warning, type GradedWarning, type Warning } from '../../../core/basics/warnings';
import { businessDaysAfter } from '../../../core/dates/calendar';
import { fromIso } from '../../../core/dates/day';
import type { History } from '../../../core/history/history';
import { historyWarnings } from '../../../core/history/move-warnings';
import { historicalMoves, LONGEST_CLOSURE } from '../../../core/history/moves';
import { groupBy } from '../../../core/math/arrays';
import { compactPositions, filterPositions, inCurrency, maturityOf } from '../../../core/portfolio/positions';
import type { VarSettings } from '../../../db/limits';
import type { Mark } from '../../../db/marks';
import type { Desk } from '../shared/desk';
import { positionsMatching } from '../shared/positions';
import { inScope, type Scope } from '../shared/scope';
import { versionsForMarket } from '../shared/version-filters';
import { marketOf } from '../shared/working-market';
import { explainPnl } from './pnl';
import { inStep, replay } from './var-measure';
import { changesNeeded, sourcesOf, type Sources } from './var-settings';

const MOST_DAYS = 250;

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
  /** Of so many exceptions or more. */
  chance: number;
  /** How many marked days could not be tested. */
  skipped: number;
  warnings: GradedWarning[];
}

function upTo(history: History, date: string): History {
  const count = history.dates.findLastIndex((day) => day <= date) + 1;
  return { ...history, dates: history.dates.slice(0, count), rates: history.rates.slice(0, count) };
}

/** The binomial distribution's upper tail. */
function chanceOfAtLeast(count: number, trials: number, each: number): number {
  let term = (1 - each) ** trials;
  let fewer = 0;
  for (let n = 0; n < count; n++) {
    fewer += term;
    term *= ((trials - n) / (n + 1)) * (each / (1 - each));
  }
  return Math.max(0, 1 - fewer);
}

/** Or why the day is left out. */
async function testDay(
  desk: Desk,
  scope: Scope,
  settings: VarSettings,
  sources: Sources,
  { from, to }: Record<'from' | 'to', Mark>,
): Promise<TestedDay | string> {
  const market = marketOf(desk, from.marketId);
  const overnight = market.indices.overnightOf(scope.currency);
  if (overnight === undefined) return `the market had no ${scope.currency} index`;
  const { calendar } = market.indices.get(overnight);
  if (fromIso(to.asOf) > businessDaysAfter(calendar, market.asOf, 1)) return 'the business day before has no mark';
  const known = {
    history: upTo(sources.history, from.asOf),
    volHistory: sources.volHistory && upTo(sources.volHistory, from.asOf),
  };
  const needed = Math.min(settings.days, changesNeeded(settings.confidence));
  const short = `the history had fewer than ${counted(needed, 'change')} by then`;
  if (known.history.dates.length <= needed) return short;
  const moves = attempt(() => historicalMoves(known, settings));
  if (moves instanceof InputError) return moves.message;
  if (moves.length < needed) return short;

  const wanted = [inScope(desk, scope), inCurrency(scope.currency, market.indices)];
  const all = positionsMatching(desk, versionsForMarket(desk, from.marketId, from.asOf), market.indices);
  const held = compactPositions(
    filterPositions(all, (version) => !version.cancelled && wanted.every((test) => test(version))),
  );
  if (held.versions.every((_, n) => maturityOf(held, n).lastPay <= market.asOf)) return 'no deal was held';
  const {
    tail,
    pnl: changes,
    failures,
    unbuilt,
  } = await replay(inStep(desk, 0, 2), held, market, moves, settings.confidence);
  const explained = explainPnl(inStep(desk, 1, 2), scope, { from: from.marketId, to: to.marketId }, 0);
  if (changes.every((change) => change === 0) || explained.count === 0) return 'no deal with a price was at risk';
  const pnl = explained.total.total - explained.total.deals;
  return {
    to: to.asOf,
    valueAtRisk: tail.var,
    pnl,
    exception: -pnl > tail.var,
    partial: failures.count + explained.failures.count > 0 || unbuilt !== '',
    stale: market.asOf - fromIso(moves[moves.length - 1].to) > LONGEST_CLOSURE,
    short: moves.length < settings.days,
    warnings: historyWarnings(moves, {
      ...sources,
      ...known,
      ...settings,
      asOf: from.asOf,
      currencies: [scope.currency],
    }),
  };
}

export async function backtestVar(desk: Desk, scope: Scope, asked: VarSettings): Promise<VarBacktest> {
  const settings = { ...asked, horizon: 1 };
  const sources = sourcesOf(desk, settings, scope.currency);
  const all = desk.store.marks.latest();
  const marks = all.slice(0, MOST_DAYS + 1).toReversed();
  const days: TestedDay[] = [];
  const skipped: string[] = [];
  for (let n = 1; n < marks.length; n++) {
    const step = inStep(desk, n - 1, marks.length - 1);
    step.progress(0);
    const day = await testDay(step, scope, settings, sources, { from: marks[n - 1], to: marks[n] });
    if (typeof day === 'string') skipped.push(day);
    else days.push(day);
  }
  const exceptions = days.filter(({ exception }) => exception).length;
  const partial = days.filter((day) => day.partial);
  const stale = days.filter((day) => day.stale).length;
  const short = days.filter((day) => day.short).length;
  const warnings = [
    asked.horizon > 1 && warning('history-note', 'The P&L is daily, so the figure tested is that of one day.'),
    all.length > marks.length && warning('history-note', `Only the last ${MOST_DAYS} marked days are tested.`),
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
    chance: chanceOfAtLeast(exceptions, days.length, 1 - settings.confidence),
    skipped: skipped.length,
    warnings: graded(warnings.filter((one) => one !== false)),
  };
}
