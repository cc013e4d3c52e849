/** The stored histories of rates and vols, and the simulated one. */
import { z } from 'zod';
import { attempt, InputError, warning, type Warning } from '../../../core/api/basics';
import {
  historyMismatchWarnings,
  profileHistory,
  SIMULATED_HISTORY,
  simulatedHistory,
  type History,
  type HistorySource,
} from '../../../core/api/value-at-risk';
import type { HistoryRecord } from '../../../db/histories';
import { cached, type Desk } from './desk';
import { indicesIn } from './working-market';

const SIMULATED: HistoryRecord = { id: SIMULATED_HISTORY, name: 'Simulated rates (not real data)' };

export const historyId = z.int().min(0);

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
    return { ...profileHistory(name, stored instanceof InputError ? [] : stored.series, indices), id, name };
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
  const history = source === 'closes' ? undefined : historyChoices(desk).find(({ id }) => id === source);
  if (!history || source === SIMULATED.id) return simulatedWarnings(source);
  return historyMismatchWarnings(history, currency, usedAs);
}

export const loadHistory = (desk: Desk, id: number): History =>
  cached(
    desk,
    'history',
    ['library'],
    () => (id === SIMULATED.id ? simulatedHistory() : desk.store.histories.read(id)),
    String(id),
  );
