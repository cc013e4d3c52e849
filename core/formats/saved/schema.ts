/** A mapping that is kept for other files: the file of `--layout`, and what the desk remembers. */
import { z } from 'zod';
import { MAX_COLUMNS } from '../limits';
import { mappingSchema } from '../table/mapping';

export const MAX_HEADING = 500;
export const MAX_TITLE = 2000;

export const savedMappingSchema = mappingSchema.extend({
  constants: mappingSchema.shape.constants.default({}),
  options: z.strictObject(mappingSchema.shape.options.omit({ asOf: true, replace: true }).shape).default({}),
  lastRow: mappingSchema.shape.lastRow.default(null),
  /** The whole header row. Without it, only the headings of the mapped columns are checked. */
  headings: z.array(z.string().max(MAX_HEADING)).max(MAX_COLUMNS).optional(),
  /** The words around the header. Another file's must state the same scale, unit and index. */
  title: z.string().max(MAX_TITLE).optional(),
  /** Of the tables in a sheet that have these headings, which one, from 1. */
  occurrence: z.int().min(1).optional(),
  /** A column of dates, whose `keep` is always the latest in the file. */
  keepLatest: z.int().min(0).optional(),
  /** With no `lastRow`, the table ends above the row that has these labels. Empty text stands for a blank row. */
  endsBefore: z.string().max(MAX_HEADING).optional(),
});

export type SavedMapping = z.infer<typeof savedMappingSchema>;
