/** The shared desk that the workstation last connected to. Plain commands do not look at it. */
import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { isAddress } from '../../db/shared/is-address';
import { writeWholeSync } from '../../db/whole-file';

const schema = z.object({ address: z.string().refine(isAddress), inUse: z.boolean() });
const fileIn = (folder: string): string => join(folder, 'shared-desk.json');

export function lastDesk(folder: string): z.infer<typeof schema> | undefined {
  try {
    return schema.parse(JSON.parse(readFileSync(fileIn(folder), 'utf8')));
  } catch {
    return undefined;
  }
}

/** `shown` is an address without its password. With none, this computer's desk is in use, and the last address is kept to offer. */
export function rememberDesk(folder: string, shown: string | undefined): void {
  const address = shown ?? lastDesk(folder)?.address;
  if (address === undefined) return;
  mkdirSync(folder, { recursive: true });
  writeWholeSync(fileIn(folder), JSON.stringify({ address, inUse: shown !== undefined }));
}
