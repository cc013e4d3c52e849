/** What the reader of a value at risk should know of the histories behind it. */
import { attempt, InputError } from '../basics/errors';
import { counted } from '../basics/words';
import { fromIso } from '../dates/day';
import type { Market } from '../market/market';
import type { ResolvedTrades } from '../pricing/resolve';
import { quoteName } from '../vols/schema';
import { doubtfulDays } from './doubtful-days';
import { LONGEST_CLOSURE, termColumns, volUnitOf, type HistoricalMove, type Histories, type Lookback } from './moves';
import type { LostPrices } from './revalue';
import { tailCount } from './value-at-risk';

export interface Basis extends Histories, Lookback {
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

function sourceNotes({ history, currencies, ownCurves }: Basis): string[] {
  const notes: string[] = [];
  if (!ownCurves)
    notes.push(
      'The history is a proxy unless it is of these very curves: its changes are applied to every curve quote.',
    );
  if (termColumns(history).length === 1)
    notes.push('The history has one series, so the curves move in parallel and never change shape.');
  if (currencies.length > 1)
    notes.push(`One history moves ${currencies.join(' and ')} alike, though their rates do not move together.`);
  return notes;
}

function lengthNotes(moves: readonly HistoricalMove[], { days, horizon, confidence, asOf }: Basis): string[] {
  const notes: string[] = [];
  const { to } = moves[moves.length - 1];
  if (moves.length < days)
    notes.push(`The history is short: it gives ${counted(moves.length, 'change')} of the ${days} asked for.`);
  if (tailCount(moves.length, confidence) === 1)
    notes.push('With so few changes at this confidence, both figures are simply the worst loss.');
  if (horizon > 1) notes.push(`Changes over ${horizon} days overlap, so one event can be several of the worst.`);
  if (daysIn({ from: to, to: asOf }) > STALE_DAYS)
    notes.push(`The history ends on ${to}, more than a month before the market's date.`);
  if (to > asOf) notes.push(`The history runs to ${to}, after the market's date.`);
  return notes;
}

function gapNotes(moves: readonly HistoricalMove[], { history, horizon }: Basis): string[] {
  const notes: string[] = [];
  const long = moves.filter((move) => daysIn(move) > LONGEST_CLOSURE + 1.5 * (horizon - 1));
  if (long.length > 0) {
    const { from, to } = long.reduce((a, b) => (daysIn(b) > daysIn(a) ? b : a));
    notes.push(
      `The history has gaps, which lengthen ${counted(long.length, 'change')}; the longest is from ${from} to ${to}.`,
    );
  }
  const terms = termColumns(history).length;
  const partial = moves.filter(({ rates }) => rates.years.length < terms).length;
  if (partial > 0) notes.push(`A tenor is missing from ${counted(partial, 'change')}, where its neighbours stand in.`);
  return notes;
}

function volNotes(moves: readonly HistoricalMove[], { volHistory, volModel }: Basis): string[] {
  if (!volHistory) return ['There is no history of vols, so vols are held and their risk is left out.'];
  const held = moves.filter(({ vols }) => !vols).length;
  if (held === moves.length)
    return ['The history of vols covers none of these dates, so vols are held and their risk is left out.'];
  const unit =
    volUnitOf(volHistory, volModel) === 'normal'
      ? 'The history of vols was taken as normal vols: normal vols move by its changes, and Black vols in proportion.'
      : 'The history of vols was taken as Black vols: every vol moves in proportion.';
  return held > 0 ? [unit, `Vols are held in ${counted(held, 'change')} that their history does not cover.`] : [unit];
}

export const historyNotes = (moves: readonly HistoricalMove[], basis: Basis): string[] => [
  ...doubtfulDays(basis, moves.length + basis.horizon - 1),
  ...sourceNotes(basis),
  ...lengthNotes(moves, basis),
  ...gapNotes(moves, basis),
  ...volNotes(moves, basis),
];

/** The vol quotes on these deals' surfaces that cannot be stripped before any move. */
export function unstrippedNotes({ deals }: ResolvedTrades, market: Market): string[] {
  const indices = new Set(deals.flatMap((deal) => (deal instanceof InputError ? [] : deal.terms.index)));
  const notes = [...indices].flatMap((index) => {
    const found = attempt(() => market.surfaceFor(index).surface);
    if (found instanceof InputError) return [];
    const bridged = found.faults.filter(({ after, upTo }) => upTo > after);
    if (bridged.length === 0) return [];
    const [first, ...others] = bridged;
    const more = others.length > 0 ? ` and ${counted(others.length, 'other')}` : '';
    return `In today's market, the ${found.data.index} ${quoteName(found.data, first)}${more} cannot be stripped, and neighbours stand in. Vols there may jump under a move, so correct or clear such quotes.`;
  });
  return [...new Set(notes)];
}

/** Names the deals that lost their price, and why. The caller names the move. */
export function lostPricesInWords({ count, deals, reason }: LostPrices, resolved: ResolvedTrades): string {
  const names = deals.map((n) => {
    const deal = resolved.deals[n];
    return (deal instanceof InputError ? undefined : deal.terms.id) ?? `trade ${n + 1}`;
  });
  const more = count > deals.length ? ` and ${counted(count - deals.length, 'other')}` : '';
  return `${names.join(', ')}${more} could not be priced, and ${count === 1 ? 'is' : 'are'} left out of it: ${reason}`;
}
