/** Arguments that the methods of several screens take. */
import { z } from 'zod';
import { dateSchema } from '../../../core/api/basics';
import { DATE_ORDERS } from '../../../core/api/text';

export const localeSchema = z.strictObject({ decimal: z.enum(['.', ',']), dateOrder: z.enum(DATE_ORDERS) });

/** Without one, a number that has two readings is refused. */
export const optionalLocale = localeSchema.optional();

/** The version of a record that the user saw, or 0 if there was none. A screen always gives it. */
export const seenVersion = z.int().min(0).optional();

/** A stored market's id, or null for the working one. */
export const marketId = z.int().nullable();

/** One book or all, as it stands or as it stood at the end of a date. */
export const bookView = z.strictObject({ book: z.string().nullable(), asOf: dateSchema.nullable() });
