import { basename } from 'node:path';
import { z } from 'zod';
import { attempt, InputError } from '../../../core/api/basics';
import {
  AmbiguityError,
  LINKED_KINDS,
  LoanScheduleError,
  readOptionsSchema,
  requireClean,
} from '../../../core/api/files';
import { buildMarket } from '../../../core/api/market';
import { compareImport, type ImportComparison, type ImportEffect } from '../../../core/api/market-edits';
import { reviewDeals } from '../dealing/commit';
import { reviewMarket } from '../market/commit';
import { confirmedSchema } from '../shared/confirmation';
import { method } from '../shared/desk';
import { indicesIn, workingMarket } from '../shared/working-market';
import { describeAdmissions, proposeImport } from './import-trades';
import { readForDesk, storeReading } from './importing';
import { acceptLink, followLink, overlappingLinks } from './links';
import { previewOf } from './preview';
import { proposeReading } from './propose-market';

const source = z.strictObject({
  base64: z.string().optional(),
  text: z.string().optional(),
  options: readOptionsSchema,
});
const bytesOf = ({ base64, text }: z.infer<typeof source>): Uint8Array =>
  base64 === undefined ? Buffer.from(text ?? '') : Buffer.from(base64, 'base64');

const ROWS_SHOWN = 200;
const COLUMNS_SHOWN = 60;
/** The window has a control where the command has a flag. */
const withoutFlags = (note: string): string => note.replace(/ \(--[^)]*\)/g, '');

export const importMethods = {
  previewImport: method('task', source.extend({ book: z.string().optional() }), async (desk, input) => {
    const indices = indicesIn(desk);
    const read = await readForDesk(desk, bytesOf(input), input.options).catch((error: unknown) => {
      if (error instanceof AmbiguityError || error instanceof LoanScheduleError) return error;
      throw error;
    });
    if (read instanceof LoanScheduleError) return { as: undefined, loan: read.periods };
    if (read instanceof AmbiguityError)
      return { as: read.about, question: { text: read.question, option: read.option, choices: read.choices } };
    const { reading, admissions } = read;
    const { as, rowLog } = reading;
    const notes = [...new Set(rowLog.notes)];
    const skipped = rowLog.rowsWith('skipped');
    const refused = rowLog.rowsWith('refused');
    if (as === 'trades') notes.push(describeAdmissions(admissions, 'will be added'));
    const marketDate = workingMarket(desk).data.asOf;
    const effects: ImportEffect[] = [];
    const charts: (ImportComparison | null)[] = [];
    const warningsToConfirm: string[] = [];
    const blocked = attempt(() => {
      if (refused.length > 0)
        throw new InputError('An import is all or nothing. Correct the refused rows, or remove them.');
      requireClean(reading, workingMarket(desk).data);
      if (reading.as === 'trades')
        warningsToConfirm.push(
          ...reviewDeals(desk, proposeImport(desk, reading.value, input.book ?? '', '', rowLog.books).changes),
        );
      if (!LINKED_KINDS.includes(as)) return;
      const after = proposeReading(desk, reading, input.options, notes);
      effects.push(...after.effects);
      warningsToConfirm.push(...reviewMarket(desk, after.market));
      charts.push(compareImport(reading, workingMarket(desk), buildMarket(after.market), warningsToConfirm));
      for (const { path } of overlappingLinks(desk, after.supplied))
        effects.push({ text: `${basename(path)} is linked, and its next save can overwrite this.`, warn: true });
      if (after.unmergeable) throw new InputError('This cannot be merged with what is held. Choose Replace to use it.');
    });
    return {
      as,
      understood: {
        preview: previewOf(reading, ROWS_SHOWN, indices),
        counts: { used: rowLog.used, skipped: skipped.length, refused: refused.length },
        fates: [...refused, ...skipped].slice(0, ROWS_SHOWN),
        notes: notes.map(withoutFlags),
        effects,
        ownDate:
          reading.published ?? (rowLog.quotedOn !== undefined || (rowLog.referenceDate ?? marketDate) !== marketDate),
        columns: [...rowLog.columns].slice(0, COLUMNS_SHOWN),
        chart: charts.at(0) ?? null,
        warningsToConfirm,
        hasBooks: rowLog.books.size > 0,
        blocked: blocked?.message ?? null,
      },
    };
  }),

  commitImport: method(
    'task',
    source.extend({ name: z.string().max(255), book: z.string(), confirmed: confirmedSchema }),
    async (desk, input) =>
      storeReading(desk, (await readForDesk(desk, bytesOf(input), input.options)).reading, input.options, input),
  ),

  readLinks: method('task', z.strictObject({ ids: z.array(z.int()) }), async (desk, { ids }) => {
    for (const link of desk.store.links.list()) if (ids.includes(link.id)) await followLink(desk, link);
    return null;
  }),

  acceptLink: method('task', z.strictObject({ id: z.int(), confirmed: confirmedSchema }), (desk, { id, confirmed }) =>
    acceptLink(desk, id, confirmed),
  ),

  unlink: method('save', z.strictObject({ id: z.int() }), (desk, { id }) => {
    desk.store.links.remove(id);
    return null;
  }),
};
