/** Whether a history can stand for the rates or the vols of a position. */
import { InputError } from '../basics/errors';
import { quoted } from '../basics/text';
import { warning, type Warning } from '../basics/warnings';
import { historyCurrency } from '../history/currency';
import type { Indices } from '../indices/indices';

export interface HistoryProfile {
  /** Absent for a history that is given and not stored. */
  name?: string;
  /** Null if neither its name nor its series tell. */
  currency: string | null;
  ofVols: boolean;
}

/** Only its name tells a history of vols from one of rates. */
const VOLS_NAME = /(?<![a-z])n?vol(s|atility|atilities)?(?![a-z])/i;

export const profileHistory = (
  name: string | undefined,
  series: readonly string[],
  indices: Indices,
): HistoryProfile => ({
  name,
  currency: historyCurrency(name === undefined ? [...series] : [name, ...series], indices),
  ofVols: VOLS_NAME.test(name ?? ''),
});

/** Why a history may not stand for the rates, or the vols, of deals in this currency. */
export function historyMismatchWarnings(
  history: HistoryProfile,
  currency: string,
  usedAs: 'rates' | 'vols',
): Warning[] {
  const named = history.name === undefined ? `The history of ${usedAs}` : `The history ${quoted(history.name)}`;
  if (usedAs === 'rates' && history.ofVols)
    return [
      warning(
        'history-mismatch',
        'By its name, the history of rates holds vols. If so, choose another: these figures mean nothing.',
      ),
    ];
  if (history.currency === null)
    return [warning('history-proxy', `${named} is of an unknown currency. Check that it holds ${currency} ${usedAs}.`)];
  return history.currency === currency
    ? []
    : [warning('history-mismatch', `${named} is of ${history.currency} ${usedAs}, not ${currency}.`)];
}

export function requireDistinctHistories<Id>(rates: Id, vols: Id): void {
  if (rates === vols)
    throw new InputError('One history cannot be both the rates and the vols. Choose another for one of them.');
}
