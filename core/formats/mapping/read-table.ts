/** A sheet read as one kind of table: by the mapping given, or else by the one that detection proposes. */
import type { Mapping, MappingDraft, Role, TableKindName } from '../table/mapping';
import type { ReadOptions } from '../table/read-options';
import { RowLog, type TableRow } from '../table/row-log';
import { InputError } from '../../basics/errors';
import { quoted } from '../../basics/text';
import { widthOf } from '../table/layout';
import { MappedTable, transposed } from './apply';
import type { TableKind } from './table-kind';

export const emptyDraft = (as: TableKindName): MappingDraft => ({
  as,
  headerRow: null,
  firstRow: 1,
  lastRow: null,
  columns: [],
  constants: {},
  options: {},
  unrecognised: [],
});

/** Refuses a mapping that does not fit its kind or the sheet. */
function checkMapping(mapping: Mapping, roles: Record<string, Role>, sheet: TableRow[]): void {
  const { headerRow, firstRow, lastRow, columns, constants } = mapping;
  const rows = mapping.transposed ? transposed(sheet) : sheet;
  const end = rows.at(-1)?.line ?? 0;
  for (const [name, line] of Object.entries({ headerRow, firstRow, lastRow }))
    if (line !== null && line > end)
      throw new InputError(`the layout's ${name} is ${line}, but the sheet ends at row ${end}`);
  if (lastRow !== null && lastRow < firstRow)
    throw new InputError(`the layout's lastRow, ${lastRow}, is above its firstRow`);
  const width = widthOf(rows);
  const outside = columns.find(({ column }) => column >= width);
  if (outside)
    throw new InputError(
      `the layout has ${quoted(outside.heading)} in column ${outside.column + 1}, but the sheet ends at column ${width}`,
    );
  const used = columns.map(({ role }) => role).filter((role) => role !== 'key');
  const unknown = [...used, ...Object.keys(constants)].find((role) => !Object.hasOwn(roles, role));
  if (unknown !== undefined)
    throw new InputError(`the layout's role ${quoted(unknown)} is not one of ${Object.keys(roles).join(', ')}, key`);
  const twice = used.find((role, n) => !roles[role].per && !roles[role].many && used.indexOf(role) !== n);
  if (twice) throw new InputError(`the layout gives the role ${quoted(twice)} to more than one column`);
}

/** The mapping is left in `rowLog`, as far as it got, whether or not the table can be read. */
export function readMapped<Contents>(
  as: TableKindName,
  kind: TableKind<Contents>,
  rows: TableRow[],
  options: ReadOptions & { mapping?: Mapping },
  rowLog: RowLog,
): Contents {
  const draft = { ...emptyDraft(as), ...structuredClone(options.mapping) };
  rowLog.mapping = draft;
  if (options.mapping) checkMapping(draft, kind.roles, rows);
  else kind.propose(rows, draft, options, rowLog);
  if (draft.unrecognised.length > 0)
    rowLog.notes.push(
      `Not understood, and so ignored: ${draft.unrecognised.map(quoted).join(', ')}. If that changes the meaning, give a --layout.`,
    );
  return kind.build(new MappedTable(rows, draft, kind.roles, options, rowLog), rowLog);
}
