import { z } from 'zod';
import { shiftSchema, volSchema } from '../../checks/fields';
import { perPeriodSchema } from '../../checks/terms';
import { typedVolModel } from '../quoted';
import { MATCHED_AT_THE_MONEY, VOL_FIELD, type ModelDefinition } from './definition';

const schema = z.strictObject({
  model: z.literal('black'),
  vol: perPeriodSchema(volSchema('black')),
  shift: shiftSchema.optional(),
});

const DEFAULT_SHIFT = 0.03;

export const BLACK: ModelDefinition<z.infer<typeof schema>> = {
  label: 'Black-76, or shifted',
  nameInSentence: 'the black model',
  schema,
  fields: {
    vol: { ...VOL_FIELD, unit: 'percent', perPeriod: true },
    shift: {
      label: 'Shift, %',
      unit: 'percent',
      hint: 'none',
      tip: 'Added to forward and strike, so that Black can take negative rates.',
    },
  },
  capletVol: 'black',
  build: ({ vol, shift = 0 }, { atReset }) => typedVolModel('black', vol, shift, atReset),
  comparisons: [
    {
      name: 'Black, shifted 3%',
      basis: MATCHED_AT_THE_MONEY,
      pricing: (atmVol) => ({ model: 'black', vol: atmVol('black', DEFAULT_SHIFT), shift: DEFAULT_SHIFT }),
    },
    { name: 'Black-76', basis: MATCHED_AT_THE_MONEY, pricing: (atmVol) => ({ model: 'black', vol: atmVol('black') }) },
  ],
};
