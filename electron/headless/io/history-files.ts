/** A history of rates, and perhaps one of vols, from the files that a command is given. */
import { InputError } from '../../../core/api/basics';
import { readFile, requireClean, type ReadOptions } from '../../../core/api/files';
import type { Histories, History } from '../../../core/api/value-at-risk';
import { reportRows, withFileContext } from './table-files';
import { readInput, warn } from './terminal';

interface InputFile {
  file: string;
  bytes: Uint8Array;
}

const readInputFile = (file: string): InputFile => ({ file, bytes: readInput(file) });

/** `renameFlags` turns the flags of `caplet read` in a message into the command's own for this file. */
async function loadHistory(
  { file, bytes }: InputFile,
  options: ReadOptions,
  renameFlags = (text: string) => text,
): Promise<History> {
  return withFileContext(file, async () => {
    const reading = await readFile(bytes, { ...options, as: 'history', yields: 'zero' }).catch((error: unknown) => {
      throw error instanceof InputError ? new InputError(renameFlags(error.message)) : error;
    });
    requireClean(reading);
    if (reading.as !== 'history') throw new InputError('it is not a history');
    const { notes } = reading.rowLog;
    notes.splice(0, notes.length, ...notes.map(renameFlags));
    warn(`${file}:`);
    reportRows(reading);
    return reading.value;
  });
}

const renameFlagsForVols = (text: string): string =>
  text
    .replace('--unit', '--vol-unit')
    .replace('check its unit', 'check its unit, or give --vol-model black')
    .replace(/^Rates/, 'Vols');

export interface HistoryFlags extends Pick<ReadOptions, 'dateOrder' | 'unit' | 'sheet' | 'column'> {
  history: string;
  volHistory?: string | undefined;
  volModel?: ReadOptions['model'];
  volUnit?: ReadOptions['unit'];
}

/** `renameFlags` is for a command whose flags for these files are not those of `caplet var`. */
export async function loadHistories(
  flags: HistoryFlags,
  renameFlags = (text: string): string => text,
): Promise<Histories> {
  const { dateOrder, unit, sheet, column, volModel, volUnit } = flags;
  const rates = readInputFile(flags.history);
  const vols = flags.volHistory === undefined ? undefined : readInputFile(flags.volHistory);
  if (vols && (sheet ?? column) === undefined && Buffer.compare(rates.bytes, vols.bytes) === 0)
    throw new InputError(
      '--history and --vol-history hold the same table, which cannot be both the rates and the vols',
    );
  const history = await loadHistory(rates, { dateOrder, unit, sheet, column }, renameFlags);
  const volHistory =
    vols &&
    (await loadHistory(vols, { dateOrder, unit: volUnit, model: volModel }, (text) =>
      renameFlags(renameFlagsForVols(text)),
    ));
  return { history, volHistory, volModel };
}
