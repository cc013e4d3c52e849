import { existsSync } from 'node:fs';
import { InputError } from '../../../core/api/basics';
import { knownPath, removeExcelLink, setExcelLink, writeExcelLink } from '../../desk/excel-link/write';
import type { Desk } from '../../desk/shared/desk';
import { isSameFile } from '../../desk/shared/excel-link-path';
import { report, requireExistingDatabase, withDesk, type StoreOptions } from './store';

interface Flags extends StoreOptions {
  replace?: boolean;
  remove?: boolean;
}

async function run(desk: Desk, file: string | undefined, { replace, remove }: Flags): Promise<string> {
  if (remove) return removeExcelLink(desk);
  const current = knownPath(desk);
  if (file === undefined) {
    if ((await writeExcelLink(desk)) === null) throw new InputError('there is no Excel link: name a file to make one');
    return `Wrote ${current}.`;
  }
  if (!replace && existsSync(file) && !(current && isSameFile(file, current)))
    throw new InputError(`${file} exists, and would be overwritten after each change: give --replace, or another name`);
  return setExcelLink(desk, file);
}

export async function excelLink(file: string | undefined, flags: Flags): Promise<void> {
  if (flags.remove && file !== undefined) throw new InputError('--remove takes no file');
  await withDesk(requireExistingDatabase(flags), async (desk) => {
    const message = await run(desk, file, flags);
    report(flags, { message, path: knownPath(desk) ?? null });
  });
}
