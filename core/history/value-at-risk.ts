/** The losing tail of a list of changes in value. Losses are positive amounts. */
import { InputError } from '../basics/errors';
import { range } from '../math/arrays';

export interface Losses {
  var: number;
  expectedShortfall: number;
}

export interface Tail extends Losses {
  /** The positions of the k worst changes, worst first. The last of them is the value at risk. */
  worst: number[];
}

export function checkConfidence(confidence: number): void {
  if (!(confidence >= 0.5 && confidence < 1))
    throw new InputError('confidence must be at least 0.5 and below 1; it is a decimal, so 99% is 0.99', 'confidence');
}

/** ⌈days × (1 − confidence)⌉, where 500 × (1 − 0.99) is 5 despite rounding. */
export function tailCount(days: number, confidence: number): number {
  checkConfidence(confidence);
  return Math.max(1, Math.ceil(days * (1 - confidence) - 1e-9));
}

/** Component VaR and expected shortfall: a part's losses on the portfolio's worst days. The components sum to the total. */
export function componentLosses(worst: readonly number[], changeOn: (move: number) => number): Losses {
  return {
    var: 0 - changeOn(worst[worst.length - 1]),
    expectedShortfall: worst.reduce((total, move) => total - changeOn(move), 0) / worst.length,
  };
}

export function tailOf(pnl: readonly number[], confidence: number): Tail {
  const worst = range(pnl.length)
    .sort((a, b) => pnl[a] - pnl[b] || a - b)
    .slice(0, tailCount(pnl.length, confidence));
  return { ...componentLosses(worst, (move) => pnl[move]), worst };
}
