/** What decides a sheet's mapping before it is read: one that is given or saved, or a part of the sheet to detect one in. */
import { z } from 'zod';
import { attempt, InputError, memoise } from '../basics/errors';
import { quoted } from '../basics/text';
import { transposed } from './mapping/apply';
import { listUnrecognised } from './mapping/propose';
import { chooseSaved, type SavedMappings } from './saved/choose';
import { titleOf } from './saved/landmarks';
import type { SavedMapping } from './saved/schema';
import type { SourceTable } from './saved/source-table';
import { decodeText } from './table/decode';
import { delimitedRows } from './table/delimited';
import { nonEmptyRows } from './table/layout';
import type { Mapping } from './table/mapping';
import { isDate } from './table/notation';
import { FILE_KINDS, type ReadOptions } from './table/read-options';
import { RowLog, type TableRow } from './table/row-log';
import type { Sheet } from './table/workbook';

/** One block of a sheet, by its rows, or the whole sheet turned over. */
export const regionSchema = z.union([z.strictObject({ from: z.int(), to: z.int() }), z.literal('transposed')]);

export interface MappingOptions extends SavedMappings {
  /** For this very file. Nothing is then detected. */
  mapping?: Mapping | undefined;
  /** Reads it as a kind of table that is no `FileKind`. */
  loanTable?: 'schedule' | 'loans' | undefined;
  /** Where detection is to look. */
  region?: z.infer<typeof regionSchema> | undefined;
  /** Called before a table is read, so that the caller has it even if the reading fails. */
  onTable?: ((table: SourceTable) => void) | undefined;
}

export type SheetOptions = ReadOptions & MappingOptions & { saved?: SavedMapping | undefined; sheets?: string[] };

/** The options with the mapping that the file is to be read by, if it has one, and with that mapping's kind, sheet and encoding. */
export function withMapping<Options extends SheetOptions>(
  options: Options,
  sheetsIn: (encoding: string | undefined) => Sheet[],
): Options {
  const { mapping, saved } =
    ((options.mapping ?? options.region) ? undefined : chooseSaved(sheetsIn, options)) ?? options;
  if (!mapping) return options;
  const { sheet = options.sheet, encoding = options.encoding } = mapping.options;
  return { ...options, mapping, saved, as: FILE_KINDS.find((kind) => kind === mapping.as), sheet, encoding };
}

/** A text file's one sheet, and the options to read it by. A saved mapping may have another encoding than `text` was read in. */
export function textTable(
  bytes: Uint8Array,
  text: string,
  given: SheetOptions,
  rowLog: RowLog,
): { sheet: Sheet; options: SheetOptions } {
  const sheetsIn = memoise((encoding: string | undefined): Sheet[] => [
    {
      name: '',
      rows: delimitedRows(encoding === given.encoding ? text : decodeText(bytes, { encoding }, new RowLog())),
    },
  ]);
  const options = withMapping(given, sheetsIn);
  // All that has been noted so far is a guess at the encoding.
  if (options.encoding !== given.encoding) rowLog.notes.length = 0;
  return { sheet: sheetsIn(options.encoding)[0], options };
}

export function refuseMapping({ mapping, layout }: MappingOptions): void {
  if (mapping ?? layout) throw new InputError('it is not a table, so no layout applies to it');
}

type ReadRows<Contents> = (rows: TableRow[], options: SheetOptions, rowLog: RowLog, isTrial: boolean) => Contents;

/** Detects a mapping in the region alone, and restates it for the whole sheet. */
function proposeInRegion(rows: TableRow[], options: SheetOptions, rowLog: RowLog, read: ReadRows<unknown>): void {
  const { region } = options;
  const block = region === 'transposed' ? undefined : region;
  const part = block ? rows.filter(({ line }) => line >= block.from && line <= block.to) : transposed(rows);
  const trial = new RowLog();
  trial.comments.push(...rowLog.comments);
  const result = attempt(() => read(part, options, trial, true));
  const draft = trial.mapping;
  if (draft?.transposed && block) throw new InputError('a block whose records are columns must be alone in its sheet');
  if (draft && block) {
    draft.lastRow ??= block.to;
    // The sheet's own title may speak for every block.
    const own = titleOf(part, [], null, draft.firstRow);
    listUnrecognised(draft, [titleOf(rows, [], null, draft.firstRow)], [own]);
  } else if (draft) draft.transposed = !draft.transposed;
  rowLog.mapping = draft;
  if (result instanceof InputError) throw result;
  rowLog.notes.push(...trial.notes);
}

export function readSheet<Contents>(
  sheet: Sheet,
  options: SheetOptions,
  rowLog: RowLog,
  read: ReadRows<Contents>,
): Contents {
  const rows = nonEmptyRows(sheet.rows, rowLog);
  const { sheets = [], saved, onTable } = options;
  onTable?.({ sheets, sheet: sheet.name || undefined, rows, options, rowLog, saved });
  if (rows.length === 0) throw new InputError('it is empty');
  for (const [role, text] of Object.entries(saved?.constants ?? {}))
    if (isDate(text)) rowLog.notes.push(`The saved mapping gives every row ${quoted(text)} as its ${role}.`);
  if (!options.region || options.mapping) return read(rows, options, rowLog, false);
  proposeInRegion(rows, options, rowLog, read);
  return read(rows, { ...options, mapping: rowLog.mapping }, rowLog, false);
}
