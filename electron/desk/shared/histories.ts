import { z } from 'zod';
import { InputError } from '../../../core/basics/errors';
import type { History } from '../../../core/history/history';
import { simulatedHistory } from '../../../core/history/simulated';
import type { HistoryRecord } from '../../../db/histories';
import { cached, type Desk } from './desk';

const SIMULATED: HistoryRecord = { id: 0, name: 'Simulated rates (not real data)' };

export const historyId = z.int().min(0);

/** Only its name tells a history of vols from one of rates. */
export const isNamedAsVols = (name: string): boolean => /(?<![a-z])n?vol(s|atility|atilities)?(?![a-z])/i.test(name);

/** The first is the default for rates: the user's newest, before any of vols, and the simulated one for want of another. */
export const historyChoices = (desk: Desk): HistoryRecord[] => [
  ...desk.store.histories.list().toSorted((a, b) => Number(isNamedAsVols(a.name)) - Number(isNamedAsVols(b.name))),
  SIMULATED,
];

export const historyOf = (desk: Desk, id: number): History =>
  cached(
    desk,
    'history',
    ['library'],
    () => (id === SIMULATED.id ? simulatedHistory() : desk.store.histories.read(id)),
    String(id),
  );

export function requireTwoHistories<Id>(rates: Id, vols: Id): void {
  if (rates === vols)
    throw new InputError('One history cannot be both the rates and the vols. Choose another for one of them.');
}
