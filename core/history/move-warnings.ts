/** What the reader of a value at risk should know of the histories behind it. */
import { attempt, InputError } from '../basics/errors';
import { counted } from '../basics/text';
import { ranked, warning, type Warning } from '../basics/warnings';
import { fromIso } from '../dates/day';
import type { ResolvedTrades } from '../instruments/instrument';
import type { Market } from '../market/market';
import { median } from '../math/statistics';
import { quoteName } from '../vols/schema';
import { MAX_CLOSURE_DAYS, termColumns, volUnitOf, type HistoricalMove, type Histories, type Lookback } from './moves';
import { outlierWarnings } from './outliers';
import type { MoveFailure } from './revalue';
import { tailCount } from './value-at-risk';

export interface VarBasis extends Histories, Lookback {
  confidence: number;
  /** The market's date. */
  asOf: string;
  /** Those of the deals. */
  currencies: readonly string[];
  /** Set if the history is of the very curves that price the deals, and so no proxy. */
  ownCurves?: boolean;
}

const STALE_DAYS = 31;

const daysIn = ({ from, to }: Pick<HistoricalMove, 'from' | 'to'>): number => fromIso(to) - fromIso(from);

function sourceWarnings({ history, currencies, ownCurves }: VarBasis): Warning[] {
  const warnings: Warning[] = [];
  if (!ownCurves)
    warnings.push(
      warning(
        'history-proxy',
        'The history is a proxy unless it is of these very curves: its changes are applied to every curve quote.',
      ),
    );
  if (termColumns(history).length === 1)
    warnings.push(
      warning('history-proxy', 'The history has one series, so the curves move in parallel and never change shape.'),
    );
  if (currencies.length > 1)
    warnings.push(
      warning(
        'history-proxy',
        `One history moves ${currencies.join(' and ')} alike, though their rates do not move together.`,
      ),
    );
  return warnings;
}

/** `last` is the history's last date, and `asOf` the market's. */
export function historyAgeWarnings(last: string, asOf: string): Warning[] {
  if (last > asOf) return [warning('history-note', `The history runs to ${last}, after the market's date.`)];
  return daysIn({ from: last, to: asOf }) > STALE_DAYS
    ? [warning('history-stale', `The history ends on ${last}, more than a month before the market's date.`)]
    : [];
}

function lengthWarnings(moves: readonly HistoricalMove[], { days, horizon, confidence, asOf }: VarBasis): Warning[] {
  const warnings: Warning[] = [];
  const { to } = moves[moves.length - 1];
  if (moves.length < days)
    warnings.push(
      warning(
        'history-short',
        `The history is short: it gives ${counted(moves.length, 'change')} of the ${days} asked for.`,
      ),
    );
  if (tailCount(moves.length, confidence) === 1)
    warnings.push(
      warning('history-short', 'With so few changes at this confidence, both figures are simply the worst loss.'),
    );
  if (horizon > 1)
    warnings.push(
      warning('history-note', `Changes over ${horizon} days overlap, so one event can be several of the worst.`),
    );
  return [...warnings, ...historyAgeWarnings(to, asOf)];
}

/** For a figure that reads a history's rows as evenly spaced. */
export function dateGapWarnings(dates: readonly string[]): Warning[] {
  const steps = dates.slice(1).map((to, n) => ({ from: dates[n], to }));
  const usual = median(steps.map(daysIn));
  const gaps = steps.filter((step) => daysIn(step) > usual + MAX_CLOSURE_DAYS);
  if (gaps.length === 0) return [];
  const { from, to } = gaps.reduce((a, b) => (daysIn(b) > daysIn(a) ? b : a));
  return [
    warning('history-gap', `The history has ${counted(gaps.length, 'gap')}; the longest is from ${from} to ${to}.`),
  ];
}

function gapWarnings(moves: readonly HistoricalMove[], { history, horizon }: VarBasis): Warning[] {
  const warnings: Warning[] = [];
  const long = moves.filter((move) => daysIn(move) > MAX_CLOSURE_DAYS + 1.5 * (horizon - 1));
  if (long.length > 0) {
    const { from, to } = long.reduce((a, b) => (daysIn(b) > daysIn(a) ? b : a));
    warnings.push(
      warning(
        'history-gap',
        `The history has gaps, which lengthen ${counted(long.length, 'change')}; the longest is from ${from} to ${to}.`,
      ),
    );
  }
  const terms = termColumns(history).length;
  const partial = moves.filter(({ rates }) => rates.years.length < terms).length;
  if (partial > 0)
    warnings.push(
      warning('history-gap', `A tenor is missing from ${counted(partial, 'change')}, where its neighbours stand in.`),
    );
  return warnings;
}

function volWarnings(moves: readonly HistoricalMove[], { volHistory, volModel }: VarBasis): Warning[] {
  if (!volHistory)
    return [warning('vols-held', 'There is no history of vols, so vols are held and their risk is left out.')];
  const held = moves.filter(({ vols }) => !vols).length;
  if (held === moves.length)
    return [
      warning(
        'vols-held',
        'The history of vols covers none of these dates, so vols are held and their risk is left out.',
      ),
    ];
  const unit =
    volUnitOf(volHistory, volModel) === 'normal'
      ? 'The history of vols was taken as normal vols: normal vols move by its changes, and Black vols in proportion.'
      : 'The history of vols was taken as Black vols: every vol moves in proportion.';
  return held > 0
    ? [
        warning('history-note', unit),
        warning('vols-held', `Vols are held in ${counted(held, 'change')} that their history does not cover.`),
      ]
    : [warning('history-note', unit)];
}

export const historyWarnings = (moves: readonly HistoricalMove[], basis: VarBasis): Warning[] => [
  ...outlierWarnings(basis, moves.length + basis.horizon - 1).map((text) => warning('history-outlier', text)),
  ...sourceWarnings(basis),
  ...lengthWarnings(moves, basis),
  ...gapWarnings(moves, basis),
  ...volWarnings(moves, basis),
];

/** The vol quotes on these deals' surfaces that cannot be stripped before any move. */
export function unstrippedWarnings({ deals }: ResolvedTrades, market: Market): Warning[] {
  const indices = new Set(deals.flatMap((deal) => (deal instanceof InputError ? [] : deal.terms.index)));
  const warnings = [...indices].flatMap((index) => {
    const found = attempt(() => market.surfaceFor(index).surface);
    if (found instanceof InputError) return [];
    const bridged = found.failures.filter(({ after, upTo }) => upTo > after);
    if (bridged.length === 0) return [];
    const [first, ...others] = bridged;
    const more = others.length > 0 ? ` and ${counted(others.length, 'other')}` : '';
    return warning(
      'vol-unstripped',
      `In today's market, the ${found.data.index} ${quoteName(found.data, first)}${more} cannot be stripped, and neighbours stand in. Vols there may jump under a move, so correct or clear such quotes.`,
    );
  });
  return ranked(warnings);
}

/** Names the deals that lost their price, and why. The caller names the move. */
export function formatMoveFailure({ count, deals, reason }: MoveFailure, resolved: ResolvedTrades): string {
  const names = deals.map((n) => {
    const deal = resolved.deals[n];
    return (deal instanceof InputError ? undefined : deal.terms.id) ?? `trade ${n + 1}`;
  });
  const more = count > deals.length ? ` and ${counted(count - deals.length, 'other')}` : '';
  return `${names.join(', ')}${more} could not be priced, and ${count === 1 ? 'is' : 'are'} left out of it: ${reason}`;
}
