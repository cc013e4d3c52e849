/** Optimistic locking: a save that was made from an outdated view is refused, with who changed what. */
import { InputError, utcMinute } from '../core/api/basics';
import type { Signature } from './connection';

export interface OtherChange extends Signature {
  /** As it follows the user's name: "removed the delta limit". */
  did: string;
}

const MAX_NAMED = 4;

export class Conflict extends InputError {
  /** A save that names `latestVersion` replaces these changes. */
  constructor(
    changes: readonly OtherChange[],
    readonly latestVersion?: number,
  ) {
    const named = changes.slice(-MAX_NAMED).map(({ user, did, at }) => `${user} ${did} (${utcMinute(at)})`);
    super(
      `Since you opened this, ${named.join(', and ') || 'the desk was restored from a backup'}. Nothing was saved. Check it, and try again if you still want your change.`,
      'seen',
    );
  }
}
