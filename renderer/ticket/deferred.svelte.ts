import { untrack } from 'svelte';

/** `read`'s value, updated `lagMs` after the frame that shows the price. Drawing takes longer than pricing, and must not hold it up. */
export function deferred<T>(read: () => T, lagMs: number): { readonly value: T } {
  let value = $state.raw(untrack(read));
  $effect(() => {
    const next = read();
    let timer: ReturnType<typeof setTimeout>;
    const frame = requestAnimationFrame(() => (timer = setTimeout(() => (value = next), lagMs)));
    return (): void => {
      cancelAnimationFrame(frame);
      clearTimeout(timer);
    };
  });
  return {
    get value() {
      return value;
    },
  };
}
