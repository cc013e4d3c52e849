/** A curve as a market file holds it. */
import { z } from 'zod';
import { dateSchema, futurePriceSchema, offsetSchema, provenance, rateSchema, tenorSchema } from '../checks/fields';
import { DAY_COUNTS } from '../dates/day-count';
import { indexSchema } from '../indices/indices';

export const MAX_CURVE_QUOTES = 250;

const fixedLeg = { fixedFrequency: tenorSchema.optional(), fixedDayCount: z.enum(DAY_COUNTS).optional() };

export const quoteSchema = z.discriminatedUnion('type', [
  z.strictObject({ type: z.literal('deposit'), tenor: tenorSchema.optional(), rate: rateSchema }),
  z.strictObject({ type: z.literal('fra'), start: offsetSchema, tenor: tenorSchema.optional(), rate: rateSchema }),
  z.strictObject({
    type: z.literal('ois'),
    tenor: tenorSchema.optional(),
    start: dateSchema.optional(),
    end: dateSchema.optional(),
    rate: rateSchema,
    ...fixedLeg,
  }),
  z.strictObject({ type: z.literal('swap'), tenor: tenorSchema, rate: rateSchema, ...fixedLeg }),
  z.strictObject({
    type: z.literal('future'),
    start: dateSchema,
    tenor: tenorSchema,
    price: futurePriceSchema,
    convexity: rateSchema.optional(),
  }),
]);

export const curveSchema = z.strictObject({
  index: indexSchema,
  quotes: z.array(quoteSchema).min(1).max(MAX_CURVE_QUOTES).optional(),
  discountFactors: z.record(dateSchema, z.number().positive().max(10)).optional(),
  interpolation: z.enum(['log-linear', 'smooth']).optional(),
  /** Quotes that start on a month's last business day roll and end on months' last business days. */
  endOfMonth: z.boolean().optional(),
  ...provenance,
});

export type CurveQuote = z.infer<typeof quoteSchema>;

export type CurveData = z.infer<typeof curveSchema>;

export function validateCurve({ quotes, discountFactors }: CurveData, asOf: string): string | undefined {
  if ((quotes === undefined) === (discountFactors === undefined)) return 'give either quotes or discountFactors';
  if (!discountFactors) return undefined;
  const dates = Object.keys(discountFactors);
  const early = dates.find((date) => date < asOf || (date === asOf && discountFactors[date] !== 1));
  if (early) return `discountFactors: ${early} is not after the market's date, ${asOf}`;
  return dates.some((date) => date > asOf) ? undefined : `discountFactors needs a date after ${asOf}`;
}
