/** Each model's place on the ticket: its name, and its parameters as text. */
import { perPeriod, rateIn, type Codec, type Locale } from '../formats/trade-fields';
import type { Pricing } from '../trades/schema';

export const MODEL_FIELD_NAMES = ['vol', 'shift'] as const;
export type ModelField = (typeof MODEL_FIELD_NAMES)[number];
export type ModelName = Pricing['model'] | 'surface';

interface ModelForm {
  label: string;
  fields: Partial<Record<ModelField, Codec<unknown>>>;
}

export const MODEL_FORMS: Record<ModelName, ModelForm> = {
  surface: { label: 'Market surface', fields: {} },
  normal: { label: 'Normal', fields: { vol: perPeriod(rateIn('bp')) } },
  black: { label: 'Black-76, or shifted', fields: { vol: perPeriod(rateIn('percent')), shift: rateIn('percent') } },
};

export const MODEL_NAMES = Object.keys(MODEL_FORMS) as ModelName[];

export const modelFields = (model: ModelName): [ModelField, Codec<unknown>][] =>
  Object.entries(MODEL_FORMS[model].fields) as [ModelField, Codec<unknown>][];

export function writePricing(
  pricing: Pricing | undefined,
  locale: Locale,
): Partial<Record<ModelField | 'model', string>> {
  if (!pricing) return { model: 'surface' };
  const given: Partial<Record<ModelField, unknown>> = pricing;
  const fields = modelFields(pricing.model).filter(([field]) => given[field] !== undefined);
  return {
    model: pricing.model,
    ...Object.fromEntries(fields.map(([field, codec]) => [field, codec.write(given[field], locale)])),
  };
}
