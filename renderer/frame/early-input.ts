/** Shortcuts and menu commands that arrive while the window is starting, which run once the workstation is there. */
import { keyName } from '../shared/keys';
import { toast } from '../state/session.svelte';
import { actionFor, type Action } from './actions';

/** Undefined once the start has succeeded or failed. */
let buffered: Action[] | undefined = [];
let hasDroppedKeys = false;

export function runOrBuffer(action: Action): void {
  if (buffered) buffered.push(action);
  else action.run();
}

export function bufferEarlyKey(event: KeyboardEvent): void {
  if (!buffered) return;
  const action = actionFor(event);
  if (action) {
    event.preventDefault();
    if (!event.repeat) buffered.push(action);
  } else if (event.key.length === 1 && keyName(event) !== 'Ctrl+V') hasDroppedKeys = true;
}

export function discardEarlyInput(): void {
  buffered = undefined;
}

/** Text typed meanwhile had no field to go to. A shortcut that followed it, such as Ctrl+S, would act without it. */
export function replayEarlyInput(): void {
  if (!buffered) return;
  const actions = buffered;
  buffered = undefined;
  if (hasDroppedKeys) toast('Caplet Desk was still starting, so those keys did nothing. Type them again.', true);
  else for (const action of actions) action.run();
}
