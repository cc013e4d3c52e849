import { localDate } from '../../../core/api/dates';
import { indicesFor, readFile, requireClean } from '../../../core/api/files';
import { previewOf } from '../../desk/import/preview';
import { readOptionsOf, reportRows, withFileContext, type ReadFlags } from '../io/table-files';
import { print, printJson, printTable, readInput } from '../io/terminal';

export async function read(file: string, flags: ReadFlags): Promise<void> {
  const bytes = readInput(file);
  const options = readOptionsOf(flags);
  const reading = await withFileContext(file, async () => {
    const found = await readFile(bytes, { asOf: localDate(new Date()), ...options });
    requireClean(found);
    return found;
  });
  reportRows(reading);
  if (flags.json) return printJson(reading.value);
  const { title, heads, rows } = previewOf(reading, Infinity, indicesFor(options));
  print(title);
  for (const [heading, meaning] of reading.rowLog.columns) print(`${heading}: ${meaning}.`);
  printTable(heads, rows);
}
