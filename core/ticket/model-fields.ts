/** Each model's place on the ticket: its parameters as text. */
import { codecOf, type Codec, type Locale } from '../formats/text/trade-fields';
import { fieldsOfModel, MODEL_NAMES, type ModelField, type ModelName, type Pricing } from '../trades/models';

/** A ticket names the market's surface as it does a model. */
export type TicketModel = ModelName | 'surface';
export const TICKET_MODELS: TicketModel[] = ['surface', ...MODEL_NAMES];

export const MODEL_FIELD_NAMES = [...new Map(MODEL_NAMES.flatMap(fieldsOfModel)).keys()];

export const modelFields = (model: TicketModel): [ModelField, Codec<unknown>][] =>
  model === 'surface' ? [] : fieldsOfModel(model).map(([field, description]) => [field, codecOf(description)]);

/** What a ticket has where no model's parameter is typed. */
export const BLANK_PARAMETERS = Object.fromEntries(MODEL_FIELD_NAMES.map((field) => [field, '']));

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
