import type { ErrorCode } from '../../../core/api/basics';
import { unreadableOf } from '../../../core/api/trades';
import type { DealVersion } from '../../../db/deals';

export interface UnreadableDeal {
  id: string;
  error: string;
  code: ErrorCode;
}

export const unreadableIn = (versions: readonly DealVersion[]): UnreadableDeal[] =>
  versions.flatMap(({ id, terms }) => {
    const error = unreadableOf(terms)?.error;
    return error ? { id, error: error.message, code: error.code } : [];
  });
