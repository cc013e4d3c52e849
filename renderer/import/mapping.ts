/** The changes that the dialog makes to a mapping. Each returns a new one. */
import type { Output } from '../client/api';

export type TableView = NonNullable<Output<'previewImport'>['table']>;
export type Mapping = NonNullable<TableView['mapping']>;
export type ColumnMapping = Mapping['columns'][number];

/** The role of a column that only picks rows. */
export const KEY = 'key';

export const columnAt = (mapping: Mapping | undefined, column: number): ColumnMapping | undefined =>
  mapping?.columns.find((mapped) => mapped.column === column);

const headingAt = ({ rows }: TableView, mapping: Mapping | undefined, column: number): string =>
  rows.find(({ line }) => line === mapping?.headerRow)?.cells.at(column) ?? '';

export const columnName = (table: TableView, mapping: Mapping | undefined, column: number): string =>
  headingAt(table, mapping, column) || `column ${column + 1}`;

function withColumn(mapping: Mapping, column: number, mapped: ColumnMapping | undefined): Mapping {
  const others = mapping.columns.filter((other) => other.column !== column);
  return { ...mapping, columns: [...others, ...(mapped ? [mapped] : [])].sort((a, b) => a.column - b.column) };
}

export function withDetails(mapping: Mapping, column: number, details: Partial<ColumnMapping>): Mapping {
  const mapped = columnAt(mapping, column);
  return mapped ? withColumn(mapping, column, { ...mapped, ...details }) : mapping;
}

export function withConstant(mapping: Mapping, role: string, text: string | undefined): Mapping {
  const others = Object.entries(mapping.constants).filter(([other]) => other !== role);
  return { ...mapping, constants: Object.fromEntries(text ? [...others, [role, text]] : others) };
}

/** A role that only one column may have is taken from the column or the constant that had it. No role ignores the column. */
export function withRole(mapping: Mapping, table: TableView, column: number, role: string): Mapping {
  if (!role) return withColumn(mapping, column, undefined);
  const heading = headingAt(table, mapping, column);
  const keep = columnAt(mapping, column)?.keep;
  if (role === KEY) return withColumn(mapping, column, { column, heading, role, keep: keep ?? [] });
  const { per } = table.roles[role];
  const columns = mapping.columns.filter((other) => per !== undefined || other.role !== role);
  const mapped = { column, heading, role, keep: keep?.length ? keep : undefined, ...(per && { [per]: heading }) };
  return withColumn({ ...withConstant(mapping, role, undefined), columns }, column, mapped);
}

/** Gives this column's role and unit to each to its right that has a heading and no other role. */
export function filledRight(mapping: Mapping, table: TableView, { column, role, unit }: ColumnMapping): Mapping {
  let filled = mapping;
  for (let next = column + 1; next < table.width; next++)
    if (!columnAt(mapping, next) && headingAt(table, mapping, next))
      filled = withDetails(withRole(filled, table, next, role), next, { unit });
  return filled;
}

/** A unit for the whole table takes the place of the columns' own. */
export function withOption(mapping: Mapping, option: string, value: unknown): Mapping {
  const columns =
    option === 'unit' ? mapping.columns.map((mapped) => ({ ...mapped, unit: undefined })) : mapping.columns;
  return { ...mapping, columns, options: { ...mapping.options, [option]: value } };
}
