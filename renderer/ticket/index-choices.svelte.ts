/** The ticket's list of indices: those in use first, and the rest in a group of their own. */
import { live } from '../state/live.svelte';
import { session } from '../state/session.svelte';

/** Call while a component is being set up. It gives the props of a `Field`. */
export function indexChoices(): () => { options: string[]; more: string[] } {
  const used = live('usedIndices', () => null, ['deals', 'market']);
  return () => {
    const names = session.catalogue.indices.map(({ name }) => name);
    const isUsed = (name: string): boolean => used.value?.includes(name) ?? true;
    return { options: names.filter(isUsed), more: names.filter((name) => !isUsed(name)) };
  };
}
