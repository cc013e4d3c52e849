/** What the import dialog needs for mappings, besides the preview. */
import { z } from 'zod';
import { savedMappingOf, savedMappingText, TABLE_KIND_NAMES, templateCsv } from '../../../core/api/files';
import { exportedFile } from '../exports/file';
import { method } from '../shared/desk';
import { forgetMapping, rememberMapping } from './remembered';
import { inspectSource, sourceSchema } from './source';

export const mappingMethods = {
  tableTemplate: method('task', z.strictObject({ kind: z.enum(TABLE_KIND_NAMES) }), (_, { kind }) =>
    exportedFile(`${kind} template`, 'csv', templateCsv(kind)),
  ),

  mappingFile: method('task', sourceSchema.extend({ name: z.string().max(255) }), async (desk, input) => {
    const { table } = await inspectSource(desk, input);
    return exportedFile(`${input.name.replace(/\.\w+$/, '').slice(0, 60)} layout`, 'json', savedMappingText(table));
  }),

  /** For a loan's schedule, which goes to a form and is not imported. */
  rememberMapping: method('task', sourceSchema, async (desk, input) => {
    rememberMapping(desk, savedMappingOf((await inspectSource(desk, input)).table));
    return null;
  }),

  forgetMapping: method('save', z.strictObject({ id: z.string().max(100) }), (desk, { id }) => {
    forgetMapping(desk, id);
    return null;
  }),
};
