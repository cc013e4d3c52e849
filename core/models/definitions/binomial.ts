import { z } from 'zod';
import { volSchema } from '../../checks/fields';
import { perPeriodSchema } from '../../checks/terms';
import { binomialModel } from '../binomial';
import { VOL_FIELD, type ModelDefinition } from './definition';

const schema = z.strictObject({
  model: z.literal('binomial'),
  vol: perPeriodSchema(volSchema('black')),
  steps: z.int().min(1).max(100_000),
  rateSpread: z.number().min(0).max(0.1).optional(),
});

const DEFAULT_STEPS = 200;

export const BINOMIAL: ModelDefinition<z.infer<typeof schema>> = {
  label: 'Binomial lattice',
  nameInSentence: 'the lattice',
  schema,
  fields: {
    vol: { ...VOL_FIELD, unit: 'percent', perPeriod: true },
    steps: { label: 'Steps', unit: 'whole', hint: `${DEFAULT_STEPS}`, tip: 'Of each caplet’s tree, up to its fixing.' },
    rateSpread: {
      label: 'Rate spread, bp',
      unit: 'bp',
      hint: 'none',
      tip: 'From bid forwards, on which floors are priced, to offer forwards, on which caps are.',
    },
  },
  capletVol: 'black',
  defaults: { steps: DEFAULT_STEPS },
  build: (pricing, { atReset }) => binomialModel(pricing, atReset),
  limit: (pricing) => (pricing.steps === Infinity ? pricing : { ...pricing, steps: Infinity }),
  comparisons: [
    {
      name: 'Binomial lattice',
      basis: `Black’s vol, ${DEFAULT_STEPS} steps`,
      pricing: (atmVol) => ({ model: 'binomial', vol: atmVol('black'), steps: DEFAULT_STEPS }),
    },
  ],
};
