import type { FileData } from '../../electron/runtime/protocol';
import { bridge, unwrap } from '../client/api';
import { runAction, toast } from './session.svelte';

/** Offers a file to the user, and returns what to tell them. */
export async function offerFile({ warning, ...file }: FileData): Promise<string | undefined> {
  const name = unwrap(await bridge.saveFile(file));
  if (name && warning) toast(warning, true);
  return name ? `Saved ${name}` : undefined;
}

/** Has the desk make a file, and offers it. */
export const saveAs = (createFile: () => Promise<FileData>): Promise<void> =>
  runAction(async () => offerFile(await createFile()));
