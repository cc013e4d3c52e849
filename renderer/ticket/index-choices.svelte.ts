/** The ticket's list of indices: those in use first, and the rest in a group of their own. */
import { live } from '../state/live.svelte';
import { session } from '../state/session.svelte';

/** Where most caps are dealt, for a desk that has nothing of its own to go by. */
const USUAL_INDICES = ['USD-SOFR', 'USD-TERM-SOFR-1M', 'EUR-EURIBOR-3M', 'EUR-EURIBOR-6M', 'GBP-SONIA'];

/** Call while a component is being set up. It gives the props of a `Field`. */
export function indexChoices(): () => { options: string[]; more: string[] } {
  const used = live('indicesInUse', () => null, ['market', 'deals', 'loans']);
  return () => {
    const names = session.catalogue.indices.map(({ name }) => name);
    const isUsed = (name: string): boolean => (used.value?.length ? used.value : USUAL_INDICES).includes(name);
    return { options: names.filter(isUsed), more: names.filter((name) => !isUsed(name)) };
  };
}
