/** What the commands that read tables share. This module loads the table readers. */
import { check, InputError } from '../../../core/api/basics';
import {
  readOptionsSchema,
  readTradeList,
  rowCounts,
  type ParsedFile,
  type ReadOptions,
} from '../../../core/api/files';
import { BUILT_IN_INDICES } from '../../../core/api/indices';
import { indexNamed, type TradeList } from '../../../core/api/text';
import { warn } from './terminal';

export type ReadFlags = Omit<ReadOptions, 'index'> & { index?: string; json?: boolean };

export const readOptionsOf = (flags: ReadFlags): ReadOptions =>
  check(readOptionsSchema, {
    ...flags,
    index: flags.index && (indexNamed(flags.index, BUILT_IN_INDICES) ?? flags.index),
  });

/** Runs `work`, and names the file in any error. */
export async function withFileContext<T>(file: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${file}: ${error.message}`) : error;
  }
}

const ROUTINE_SKIPS = /^(blank|a title|the header|a comment)/;
const SKIPS_SHOWN = 10;

/** The row log goes to standard error, which leaves standard output to the result. */
export function reportRows({ rowLog, as }: Pick<ParsedFile, 'rowLog' | 'as'>): void {
  for (const note of new Set(rowLog.notes)) warn(note);
  for (const { row, why } of rowLog
    .rowsWith('skipped')
    .filter((fate) => !ROUTINE_SKIPS.test(fate.why))
    .slice(0, SKIPS_SHOWN))
    warn(`Row ${row} was skipped: ${why}.`);
  if (as !== 'market') warn(`${rowCounts(rowLog)}.`);
}

/** `renameFlags` is for a command whose flags for this file are not those of `caplet read`. */
export async function loadTradeTable(
  file: string,
  bytes: Uint8Array,
  options: ReadOptions,
  renameFlags = (text: string): string => text,
): Promise<TradeList> {
  const { rowLog, ...list } = await withFileContext(file, () =>
    readTradeList(bytes, options).catch((error: unknown) => {
      throw error instanceof InputError ? new InputError(renameFlags(error.message), error.field, error.code) : error;
    }),
  );
  rowLog.notes.splice(0, Infinity, ...[...new Set(rowLog.notes)].map(renameFlags));
  reportRows({ rowLog, as: 'trades' });
  return list;
}
