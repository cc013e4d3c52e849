/** What each kind of table brings: the roles that its columns can have, a way to guess them, and its result from mapped rows. */
import type { Mapping, MappingDraft, Role } from '../table/mapping';
import type { ReadOptions } from '../table/read-options';
import type { RowLog, TableRow } from '../table/row-log';
import type { MappedTable } from './apply';

export type { Role };

export interface TableKind<Contents> {
  label: string;
  roles: Record<string, Role>;
  /** The settings of `Mapping.options` that bear on it, besides those of every table. */
  settings: readonly (keyof Mapping['options'])[];
  /** A small table that reads with no question asked. */
  template: string[][];
  /** Fills in what it is sure of. It throws an AmbiguityError where two readings are possible. It reads no value. */
  propose(rows: TableRow[], draft: MappingDraft, options: ReadOptions, rowLog: RowLog): void;
  /** It sees the table through the mapping alone, and never a title or a heading. */
  build(table: MappedTable, rowLog: RowLog): Contents;
}
