/** Longstaff (1995): a cap on the average short rate against a cap on each of its payments, under Vasicek. */
import { z } from 'zod';
import { InputError } from '../basics/errors';
import { rateSchema, vasicekFields, yearsSchema } from '../checks/fields';
import { decayed } from '../formulas/gaussian-factor';
import { range } from '../math/arrays';
import { mean } from '../math/statistics';
import { normalOption } from '../models/average';
import { integratedRate, type Vasicek } from '../models/vasicek';

export const averageRateSchema = z.strictObject({
  study: z.literal('average-rate'),
  ...vasicekFields,
  strike: rateSchema,
  years: yearsSchema.positive(),
  payments: z.int().min(1).max(36_600),
  elapsedYears: yearsSchema.optional(),
  averageToDate: rateSchema.optional(),
});
export type AverageRate = Omit<z.infer<typeof averageRateSchema>, 'study'>;

interface ValueAndDelta {
  value: number;
  delta: number;
}

/** A bond times a normal option. Delta has the bond's own delta in it, so it can be negative. */
function discounted(model: Vasicek, years: number, moneyness: number, slope: number, variance: number): ValueAndDelta {
  const { bond, b } = integratedRate(model, years);
  const { value, delta } = normalOption(moneyness, Math.sqrt(variance));
  return { value: bond * value, delta: bond * (delta * slope - b * value) };
}

/** A cap on the short rate at one date. */
export function simpleCap(model: Vasicek, strike: number, years: number): ValueAndDelta {
  const { alpha, beta, sigma, rate } = model;
  const b = decayed(beta, years);
  return discounted(
    model,
    years,
    rate + (alpha - beta * rate) * b - (sigma * b) ** 2 / 2 - strike,
    Math.exp(-beta * years),
    sigma ** 2 * decayed(2 * beta, years),
  );
}

export function averageRate(
  inputs: AverageRate,
): Record<'fullCap' | 'averageCap' | 'fullCapDelta' | 'averageCapDelta', number> {
  const { strike, years, payments, elapsedYears = 0, averageToDate } = inputs;
  if (elapsedYears > 0 && averageToDate === undefined)
    throw new InputError('averageToDate: is needed with elapsedYears', 'averageToDate');
  if (inputs.elapsedYears === undefined && averageToDate !== undefined)
    throw new InputError('elapsedYears: is needed with averageToDate', 'elapsedYears');
  const caps = range(payments).map((n) => simpleCap(inputs, strike, ((n + 1) * years) / payments));
  const ahead = integratedRate(inputs, years);
  const term = years + elapsedYears;
  const average = discounted(
    inputs,
    years,
    (elapsedYears * (averageToDate ?? 0) + ahead.mean - ahead.variance) / term - strike,
    ahead.b / term,
    ahead.variance / term ** 2,
  );
  return {
    fullCap: mean(caps.map(({ value }) => value)),
    averageCap: average.value,
    fullCapDelta: mean(caps.map(({ delta }) => delta)),
    averageCapDelta: average.delta,
  };
}
