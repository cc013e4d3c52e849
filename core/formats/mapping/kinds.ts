/** Every kind of table that is read through a mapping. */
import type { TableKindName } from '../table/mapping';
import type { TableKind } from './table-kind';

export const TABLE_KINDS: Partial<Record<TableKindName, TableKind<unknown>>> = {};
