/** Rows of a history that look like data errors. They are used unchanged, with a warning. */
import { attempt, InputError } from '../basics/errors';
import { basisPoints, counted, percent } from '../basics/text';
import { historicalMoves, MAX_DAYS, type HistoricalMove, type Histories } from './moves';

/** Treasuries' and gilts' largest days from 2018 to 2024 were under 60 bp. */
const MAX_RATE_CHANGE = 0.01;
const MAX_VOL_RATIO = 2;
/** Weekends that repeat Friday are two rows in seven. */
const MAX_UNCHANGED_SHARE = 0.2;
const MAX_NAMED = 3;

const largest = (changes: number[]): number => changes.reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a), 0);

function rateJump({ rates, to }: HistoricalMove): string[] {
  const change = largest(rates.changes);
  return Math.abs(change) > MAX_RATE_CHANGE ? [`${basisPoints(change, 3)} to ${to}`] : [];
}

function volJump({ vols, to }: HistoricalMove): string[] {
  const ratio = Math.exp(largest(vols?.shares.map(Math.log1p) ?? []));
  const share = Number((ratio - 1).toPrecision(3));
  return Math.max(ratio, 1 / ratio) > MAX_VOL_RATIO ? [`${percent(share)} to ${to}`] : [];
}

function jumpNote(what: string, jumps: string[]): string[] {
  if (jumps.length === 0) return [];
  const more = jumps.length > MAX_NAMED ? ` and ${counted(jumps.length - MAX_NAMED, 'other')}` : '';
  return [
    `Check the history of ${what} from one row to the next: ${jumps.slice(0, MAX_NAMED).join(', ')}${more}. The figures take that as real.`,
  ];
}

/** Among the last `days` changes from one row to the next. */
export function outlierWarnings(histories: Histories, days: number): string[] {
  // Over a longer horizon, neighbouring rows need have no tenor in common.
  const moves = attempt(() => historicalMoves(histories, { days: Math.min(days, MAX_DAYS), horizon: 1 }));
  if (moves instanceof InputError) return [];
  const unchanged = moves.filter(({ rates }) => rates.changes.every((change) => change === 0)).length;
  return [
    ...jumpNote('rates, which jumps by over 100 bp', moves.flatMap(rateJump)),
    ...jumpNote('vols, which doubles or halves', moves.flatMap(volJump)),
    ...(unchanged > MAX_UNCHANGED_SHARE * moves.length
      ? [
          `No rate moves on ${unchanged} of ${counted(moves.length, 'day')}. If those rows are filled in, the figures are too low.`,
        ]
      : []),
  ];
}
