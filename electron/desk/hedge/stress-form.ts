/** A stress test as it is typed. */
import { z } from 'zod';
import { readReplayDates, readShiftStress, type StressTest } from '../../../core/api/risk';
import type { Locale } from '../../../core/api/text';
import { requireDistinctHistories } from '../../../core/api/value-at-risk';
import type { Desk } from '../shared/desk';
import { historyId, loadHistory } from '../shared/histories';

const text = z.string().max(1000);
export const stressFormSchema = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('move'), parallel: text, byTenor: text, vols: text }),
  z.strictObject({
    kind: z.literal('replay'),
    history: historyId,
    volHistory: historyId.nullable(),
    from: text,
    to: text,
  }),
]);

export function readStressForm(
  desk: Desk,
  form: z.infer<typeof stressFormSchema>,
  { decimal, dateOrder }: Locale,
): StressTest {
  if (form.kind === 'move') return readShiftStress(form, decimal);
  const { history, volHistory } = form;
  requireDistinctHistories(history, volHistory);
  return { kind: 'replay', history, volHistory, ...readReplayDates(form, loadHistory(desk, history), dateOrder) };
}
