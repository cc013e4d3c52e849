/** Runs a call at most once for its idempotency key, and tells a page how a call with a lost reply ended. */
import { z } from 'zod';
import { resultOf } from '../../../db/idempotency';
import type { Store } from '../../../db/store';
import { method, type Desk } from '../shared/desk';

export const keySchema = z.uuid();

/**
 * The first transaction that `work` begins stays open until it ends, and any later one nests in it, so the key, the
 * result and every change are committed together. Nothing else may use the desk's connection meanwhile.
 * A repeat is found under the write lock and rolled back, and gets the first result even if it has failed.
 */
export async function runOnce(desk: Desk, key: string, work: (desk: Desk) => unknown): Promise<unknown> {
  const keyed = desk.store.saves.transactionFor(key);
  const store: Store = {
    ...desk.store,
    transaction(change) {
      keyed.begin();
      return desk.store.transaction(change);
    },
  };
  try {
    let result: unknown;
    try {
      result = await work({ ...desk, store });
    } catch (error) {
      const previous = keyed.previousSave(error);
      if (previous) return resultOf(previous);
      throw error;
    }
    const previous = keyed.previousSave();
    if (previous) return resultOf(previous);
    keyed.commit(result);
    return result;
  } finally {
    keyed.rollBack();
  }
}

export const idempotencyMethods = {
  /** Null if the call of this key saved nothing. */
  saveOutcome: method('save', z.strictObject({ key: keySchema }), (desk, { key }) => {
    const save = desk.store.saves.find(key);
    return save ? { result: resultOf(save) } : null;
  }),
};
