/** Lets an export read the page with its figures unrounded and its dates in ISO form. */
import { flushSync } from 'svelte';
import { createSubscriber } from 'svelte/reactivity';

let exact = false;
let invalidate: (() => void) | undefined;
const subscribe = createSubscriber((update) => void (invalidate = update));

/** Reactive, so whatever was formatted is formatted again when it changes. */
export function isExact(): boolean {
  subscribe();
  return exact;
}

function setExact(value: boolean): void {
  exact = value;
  invalidate?.();
  flushSync();
}

/** The page is rendered again before and after `read`, all in one task, so the browser never paints the difference. */
export function readExact<T>(read: () => T): T {
  try {
    setExact(true);
    return read();
  } finally {
    setExact(false);
  }
}
