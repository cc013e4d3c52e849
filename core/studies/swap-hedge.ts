/** Carverhill (1990), equations 3 to 6: a caplet as an exchange of two bonds, hedged with one swap, on a flat curve. */
import { z } from 'zod';
import { InputError } from '../basics/errors';
import { rateSchema, volSchema, yearsSchema } from '../checks/fields';
import { range, sum } from '../math/arrays';
import { normalCdf } from '../math/gaussian';

export const swapHedgeSchema = z.strictObject({
  study: z.literal('swap-hedge'),
  rate: rateSchema,
  vol: volSchema('normal'),
  strike: rateSchema,
  expiry: yearsSchema,
  accrual: yearsSchema.positive(),
  swapRate: rateSchema,
  swapYears: yearsSchema
    .positive()
    .refine((years) => Number.isInteger(4 * years), 'must be a whole number of quarters'),
});
export type SwapHedge = Omit<z.infer<typeof swapHedgeSchema>, 'study'>;

export function swapHedge({
  rate,
  vol,
  strike,
  expiry,
  accrual,
  swapRate,
  swapYears,
}: SwapHedge): Record<'value' | 'swapValue' | 'hedgeRatio', number> {
  if (1 + accrual * strike <= 0) throw new InputError('strike: must be above −1 / accrual', 'strike');
  const bond = (years: number): number => Math.exp(-rate * years);
  const near = bond(expiry);
  const far = (1 + accrual * strike) * bond(expiry + accrual);
  const deviation = vol * accrual * Math.sqrt(expiry);
  const exerciseProbability = (side: number): number =>
    deviation > 0
      ? normalCdf(Math.log(near / far) / deviation + (side * deviation) / 2)
      : (1 + Math.sign(near - far)) / 2;
  const nd1 = exerciseProbability(1);
  const nd2 = exerciseProbability(-1);
  const flows = range(4 * swapYears).map((n) => ({
    years: (n + 1) / 4,
    amount: swapRate / 4 + (n + 1 === 4 * swapYears ? 1 : 0),
  }));
  // With a flat vol, each bond moves with the factor by its maturity.
  const swapDuration = sum(flows.map(({ years, amount }) => years * amount * bond(years)));
  return {
    value: Math.max(near * nd1 - far * nd2, 0),
    swapValue: sum(flows.map(({ years, amount }) => amount * bond(years))) - 1,
    hedgeRatio: (expiry * near * nd1 - (expiry + accrual) * far * nd2) / swapDuration + 0,
  };
}

/** The P&L of a writer who hedges once, at `inputs.rate`, when the flat curve then jumps to another rate. */
export function writersGain(inputs: SwapHedge): (rate: number) => Record<'hedged' | 'unhedged', number> {
  const initial = swapHedge(inputs);
  return (rate) => {
    const moved = swapHedge({ ...inputs, rate });
    const unhedged = initial.value - moved.value;
    return { unhedged, hedged: unhedged + initial.hedgeRatio * (moved.swapValue - initial.swapValue) };
  };
}
