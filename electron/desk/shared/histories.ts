import { z } from 'zod';
import { attempt, InputError } from '../../../core/basics/errors';
import { quoted } from '../../../core/basics/text';
import { warning, type Warning } from '../../../core/basics/warnings';
import { historyCurrency } from '../../../core/history/currency';
import type { History } from '../../../core/history/history';
import { simulatedHistory } from '../../../core/history/simulated';
import type { HistoryRecord } from '../../../db/histories';
import type { HistorySource } from '../../../db/limits';
import { cached, type Desk } from './desk';
import { indicesIn } from './working-market';

const SIMULATED: HistoryRecord = { id: 0, name: 'Simulated rates (not real data)' };

export const historyId = z.int().min(0);

/** Only its name tells a history of vols from one of rates. */
const isNamedAsVols = (name: string): boolean => /(?<![a-z])n?vol(s|atility|atilities)?(?![a-z])/i.test(name);

export interface HistoryChoice extends HistoryRecord {
  /** Null if nothing tells it. */
  currency: string | null;
  ofVols: boolean;
}

/** The user's newest first, before any of vols, and the simulated one last. */
export function historyChoices(desk: Desk): HistoryChoice[] {
  const indices = indicesIn(desk);
  const describe = ({ id, name }: HistoryRecord): HistoryChoice => {
    const stored = attempt(() => desk.store.histories.read(id));
    const names = [name, ...(stored instanceof InputError ? [] : stored.series)];
    return { id, name, currency: historyCurrency(names, indices), ofVols: isNamedAsVols(name) };
  };
  const compute = (): HistoryChoice[] => [
    ...desk.store.histories
      .list()
      .map(describe)
      .sort((a, b) => Number(a.ofVols) - Number(b.ofVols)),
    { ...SIMULATED, currency: null, ofVols: false },
  ];
  return cached(desk, 'history choices', ['library'], compute, indices.key);
}

export const simulatedWarnings = (source: HistorySource): Warning[] =>
  source === SIMULATED.id
    ? [warning('illustrative-data', 'This history is simulated, so the figures say nothing of real risk.')]
    : [];

/** Why a history may not stand for the rates, or the vols, of deals in this currency. */
export function suitabilityWarnings(
  desk: Desk,
  source: HistorySource,
  currency: string,
  usedAs: 'rates' | 'vols' = 'rates',
): Warning[] {
  const history = historyChoices(desk).find(({ id }) => id === source);
  if (!history || source === SIMULATED.id) return simulatedWarnings(source);
  const named = `The history ${quoted(history.name)}`;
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

export const loadHistory = (desk: Desk, id: number): History =>
  cached(
    desk,
    'history',
    ['library'],
    () => (id === SIMULATED.id ? simulatedHistory() : desk.store.histories.read(id)),
    String(id),
  );

export function requireDistinctHistories<Id>(rates: Id, vols: Id): void {
  if (rates === vols)
    throw new InputError('One history cannot be both the rates and the vols. Choose another for one of them.');
}
