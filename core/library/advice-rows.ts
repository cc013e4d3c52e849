import { attempt, InputError } from '../basics/errors';
import { idOf } from '../formats/text/json';
import { adviseOnLoan } from '../lending/advice';
import type { Market } from '../market/market';
import type { AdvisedLoan } from './results';

/** Each loan stands or falls alone. One with no id of its own goes by its cap's. */
export function adviceRow(entry: unknown, market: Market): AdvisedLoan {
  const id = idOf(entry) ?? (typeof entry === 'object' && entry !== null && 'cap' in entry ? idOf(entry.cap) : null);
  const advice = attempt(() => adviseOnLoan(entry, market));
  return advice instanceof InputError ? { id, error: advice.message, code: advice.code } : { id, ...advice };
}
