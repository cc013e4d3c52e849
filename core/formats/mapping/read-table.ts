/** A sheet read as one kind of table: by the mapping given, or else by the one that detection proposes. */
import type { Mapping, MappingDraft, TableKindName } from '../table/mapping';
import type { ReadOptions } from '../table/read-options';
import { RowLog, type TableRow } from '../table/row-log';
import { MappedTable } from './apply';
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
  if (!options.mapping) kind.propose(rows, draft, options, rowLog);
  return kind.build(new MappedTable(rows, draft, options, rowLog), rowLog);
}
