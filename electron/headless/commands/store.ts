/** The commands that work on the database. */
import { basename } from 'node:path';
import { readForDesk, storeReading } from '../../desk/importing';
import { addLink } from '../../desk/links';
import { openDesk, type DeskOptions, type OpenDesk } from '../../desk/open-desk';
import { print, printJson, readInput, warn } from '../io';
import { aboutFile, readOptionsOf, reportRows, type ReadFlags } from './read';

interface StoreOptions extends DeskOptions {
  json?: boolean;
}

async function withDesk(options: StoreOptions, work: (desk: OpenDesk) => void | Promise<void>): Promise<void> {
  const desk = await openDesk(options);
  try {
    const trouble = await desk.backUpIfDue();
    if (trouble) warn(trouble);
    await work(desk);
  } finally {
    desk.close();
  }
}

const report = <T extends { message: string }>({ json }: StoreOptions, result: T): void =>
  json ? printJson(result) : print(result.message);

export async function importFile(
  file: string,
  flags: StoreOptions & ReadFlags & { book: string; name?: string },
): Promise<void> {
  const [bytes, options] = [readInput(file), readOptionsOf(flags)];
  await withDesk(flags, (desk) =>
    aboutFile(file, async () => {
      const { reading } = await readForDesk(desk, bytes, options);
      const stored = storeReading(desk, reading, options, { name: flags.name ?? basename(file), book: flags.book });
      reportRows(reading);
      report(flags, { ...stored, used: reading.ledger.used, skipped: reading.ledger.with('skipped').length });
    }),
  );
}

export async function link(file: string, flags: StoreOptions & ReadFlags): Promise<void> {
  const options = readOptionsOf(flags);
  await withDesk(flags, async (desk) =>
    report(flags, { message: await aboutFile(file, () => addLink(desk, file, options)) }),
  );
}
