import Papa from 'papaparse';
import type { TableKindName } from './table/mapping';
import { TABLE_KINDS } from './table-kinds';

/** A small table of that kind to fill in. */
export const templateCsv = (kind: TableKindName): string =>
  `${Papa.unparse(TABLE_KINDS[kind].template, { newline: '\n' })}\n`;
