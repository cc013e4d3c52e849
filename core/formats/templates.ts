import Papa from 'papaparse';
import { TABLE_KINDS } from './mapping/kinds';
import type { TableKindName } from './table/mapping';

/** A small table of that kind to fill in. */
export const templateCsv = (kind: TableKindName): string =>
  `${Papa.unparse(TABLE_KINDS[kind]?.template ?? [], { newline: '\n' })}\n`;
