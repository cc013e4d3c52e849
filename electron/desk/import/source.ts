/** A file or a paste as the import dialog sends it, with all that the user has said of how to read it. */
import { z } from 'zod';
import { InputError } from '../../../core/api/basics';
import {
  mappingSchema,
  readLoans,
  readOptionsSchema,
  regionSchema,
  type MappingOptions,
  type ReadOptions,
  type SourceTable,
} from '../../../core/api/files';
import type { Desk } from '../shared/desk';
import { indicesIn } from '../shared/working-market';
import { readForDesk } from './importing';

export const sourceSchema = z.strictObject({
  base64: z.string().optional(),
  text: z.string().optional(),
  options: readOptionsSchema,
  /** The kinds of table that no import stores, and so `options.as` lacks. */
  loanTable: z.enum(['schedule', 'loans']).optional(),
  mapping: mappingSchema.optional(),
  region: regionSchema.optional(),
  ignoreRemembered: z.boolean().optional(),
});
type ImportSource = z.infer<typeof sourceSchema>;

export const bytesOf = ({ base64, text }: ImportSource): Uint8Array =>
  base64 === undefined ? Buffer.from(text ?? '') : Buffer.from(base64, 'base64');

export const optionsOf = ({
  options,
  loanTable,
  mapping,
  region,
  ignoreRemembered,
}: ImportSource): ReadOptions & MappingOptions => ({
  ...options,
  loanTable,
  mapping,
  region,
  remembered: ignoreRemembered ? [] : undefined,
});

type Outcome = Awaited<ReturnType<typeof readForDesk> | ReturnType<typeof readLoans>> | InputError;

/** The reading or why there is none, and in either case the table, if it is one. */
export async function inspectSource(
  desk: Desk,
  source: ImportSource,
): Promise<{ outcome: Outcome; table: SourceTable | undefined }> {
  let table: SourceTable | undefined;
  const options = { ...optionsOf(source), onTable: (read: SourceTable): void => void (table = read) };
  const reading =
    (source.mapping?.as ?? source.loanTable) === 'loans'
      ? readLoans(bytesOf(source), { ...options, indices: indicesIn(desk) })
      : readForDesk(desk, bytesOf(source), options);
  const outcome = await reading.catch((error: unknown) => {
    if (error instanceof InputError) return error;
    throw error;
  });
  return { outcome, table };
}
