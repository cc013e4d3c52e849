import { getContext, setContext } from 'svelte';
import type { Output } from '../client/api';
import { live, type Live } from '../state/live.svelte';
import type { Limit } from '../shared/measures';

const KEY = Symbol();

interface Watched {
  limits: Live<Limit[]>;
  /** Queried separately, since they take far longer. */
  varLimits: Live<Output<'varLimits'>>;
}

/** Limits are watched once, for the header and the hedge screen alike. Call while the frame is being set up. */
export function watchLimits(): void {
  const anySet = live('hasVarLimits', () => null, ['limits']);
  setContext<Watched>(KEY, {
    limits: live('limits', () => null, ['deals', 'market', 'limits']),
    varLimits: live(
      'varLimits',
      () => (anySet.value ? null : undefined),
      ['deals', 'market', 'limits', 'library'],
      'Value at risk limits',
    ),
  });
}

export const watchedLimits = (): Watched => getContext(KEY);
