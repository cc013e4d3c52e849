import type { FileData } from '../../electron/desk/protocol';
import { perform } from '../state/session.svelte';
import { bridge, unwrap } from './api';

/** Has the desk make a file, and offers it to the user. */
export const saveAs = (make: () => Promise<FileData>): Promise<void> =>
  perform(async () => {
    const name = unwrap(await bridge.saveFile(await make()));
    return name ? `Saved ${name}` : undefined;
  });
