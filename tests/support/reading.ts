import { readFile, requireClean } from '../../core/formats/read-file';

export const reading = (file, options) => readFile(typeof file === 'string' ? Buffer.from(file) : file, options);

export async function read(file, options) {
  const found = await reading(file, options);
  requireClean(found);
  return found.value;
}

export const table = (rows, separator = ',', end = '\n') => rows.map((row) => row.join(separator)).join(end) + end;
