/** Keyboard commands run in the order pressed. Each waits for its screen, and one that cannot run says so. */
import { tick } from 'svelte';
import { isLoading } from './live.svelte';
import { runAction, toast } from './session.svelte';
import { view } from './view.svelte';

const POLL_MS = 20;

let queue = Promise.resolve();

export function enqueueCommand(command: () => Promise<void>): void {
  queue = queue.then(() => runAction(command));
}

/**
 * Runs `attempt` on the screen that is now showing, until it returns true. There is no time limit: it gives up once the
 * screen has loaded without what it needs, or once the user has typed, clicked or left, since by then it could act on
 * something that they did not mean.
 */
export function whenReady(label: string, attempt: () => boolean): void {
  const { screen } = view;
  const interruption = new AbortController();
  const { signal } = interruption;
  for (const type of ['input', 'pointerdown'])
    addEventListener(type, () => interruption.abort(), { capture: true, signal });

  const isInterrupted = (): boolean =>
    signal.aborted || view.screen !== screen || document.querySelector('dialog[open]') !== null;

  enqueueCommand(async () => {
    try {
      for (await tick(); !isInterrupted(); await tick()) {
        if (attempt()) return;
        if (!isLoading()) return toast(`“${label}” is not available here just now.`, true);
        await new Promise((resolve) => setTimeout(resolve, POLL_MS));
      }
      toast(`“${label}” was not done, as its screen was not ready. Try it again.`, true);
    } finally {
      interruption.abort();
    }
  });
}
