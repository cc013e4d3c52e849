/** The commands that work on the database. */
import { basename } from 'node:path';
import { parseMarket } from '../../../core/market/schema';
import { openDesk, type DeskOptions, type OpenDesk } from '../../desk/open-desk';
import { replaceMarket } from '../../desk/working-market';
import { fromJsonFile, print, printJson, warn } from '../io';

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

export async function importFile(file: string, options: StoreOptions): Promise<void> {
  const market = fromJsonFile(file, parseMarket);
  await withDesk(options, (desk) => replaceMarket(desk, market, basename(file)));
  if (options.json) printJson({ asOf: market.asOf });
  else print(`The market of ${market.asOf} is now in use.`);
}
