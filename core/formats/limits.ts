/** How much a file may hold. Each limit is checked before the work or the memory that it bounds is spent. */
import { InputError } from '../basics/errors';

const MAX_FILE_BYTES = 50 * 1024 * 1024;
export const MAX_COLUMNS = 1000;

/** A check that refuses a count above `most`. */
export const limitOf =
  (most: number, unit: string) =>
  (count: number, what = 'the file'): void => {
    if (count > most) throw new InputError(`${what} is over the limit of ${most.toLocaleString('en-US')} ${unit}`);
  };

export function checkSize(bytes: number, what = 'the file'): void {
  if (bytes > MAX_FILE_BYTES) throw new InputError(`${what} is over the limit of 50 MB`);
}

export const checkRows = limitOf(200_000, 'rows');
export const checkColumns = limitOf(MAX_COLUMNS, 'columns');
export const checkCells = limitOf(20_000_000, 'cells');
/** Twice what Excel allows, and more than a list with an entry for each of a trade's 1,300 periods. */
export const checkCellLength = limitOf(65_536, 'characters');
