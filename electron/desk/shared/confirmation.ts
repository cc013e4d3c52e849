/** A change that a check has warned of is stored only once the user has confirmed each warning. */
import { z } from 'zod';
import { InputError } from '../../../core/api/basics';

/** The warnings that the user has confirmed, word for word: a figure that changes is asked about afresh. */
export const confirmedSchema = z.array(z.string().max(4000)).max(10_000).optional();

/** A command has nobody to ask, so it passes `all` and prints the warnings instead. */
export type Confirmed = readonly string[] | 'all' | undefined;

export class Unconfirmed extends InputError {
  constructor(readonly warnings: readonly string[]) {
    super(`Nothing was saved. Confirm first: ${warnings.join(' ')}`, 'confirmed');
  }
}

export function requireConfirmed(warnings: readonly string[], confirmed: Confirmed = []): void {
  const unconfirmed = confirmed === 'all' ? [] : warnings.filter((warning) => !confirmed.includes(warning));
  if (unconfirmed.length > 0) throw new Unconfirmed(unconfirmed);
}
