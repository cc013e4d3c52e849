import { z } from 'zod';
import { volSchema } from '../../checks/fields';
import { perPeriodSchema } from '../../checks/terms';
import { typedVolModel } from '../quoted';
import { MATCHED_AT_THE_MONEY, VOL_FIELD, type ModelDefinition } from './definition';

const schema = z.strictObject({ model: z.literal('normal'), vol: perPeriodSchema(volSchema('normal')) });

export const NORMAL: ModelDefinition<z.infer<typeof schema>> = {
  label: 'Normal',
  nameInSentence: 'the normal model',
  schema,
  fields: { vol: { ...VOL_FIELD, unit: 'bp', perPeriod: true } },
  capletVol: 'normal',
  build: ({ vol }, { atReset }) => typedVolModel('normal', vol, 0, atReset),
  comparisons: [
    { name: 'Normal', basis: MATCHED_AT_THE_MONEY, pricing: (atmVol) => ({ model: 'normal', vol: atmVol('normal') }) },
  ],
};
