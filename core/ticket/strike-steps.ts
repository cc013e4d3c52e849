/** A strike typed as steps, one for each year of the deal: `4 / 4.5 / 5`. */
import { counted } from '../basics/text';
import { fieldError } from '../checks/terms';
import type { Day } from '../dates/day';
import { TRADE_FIELDS, type Locale } from '../formats/text/trade-fields';
import { STRIKE_FIELDS, type StrikeField } from '../products/terms';
import type { Trade } from '../trades/schema';
import type { Form } from './form';

export const isStepped = (text: string | undefined): boolean => /\d.*\/.*\d/.test(text ?? '');

/** A period takes the step of the year in which most of it falls, and the last step runs to the end. */
export function strikesByPeriod(field: StrikeField, steps: readonly number[], dates: readonly Day[]): number[] {
  const years = dates.slice(1).map((end, n) => Math.floor(((dates[n] + end) / 2 - dates[0]) / 365.25));
  const unused = steps.findIndex((_, year) => !years.includes(year));
  if (unused >= 0)
    throw fieldError(field, `has ${counted(steps.length, 'yearly step')}, but no period falls in year ${unused + 1}`);
  return years.map((year) => steps[Math.min(year, steps.length - 1)]);
}

/** The form with its steps written out period by period, from the trade that it was read as. */
export function expandSteps(form: Form, trade: Trade, locale: Locale): Form {
  const listed = { ...form };
  for (const field of STRIKE_FIELDS) {
    const strikes = trade[field];
    if (strikes !== undefined && isStepped(form[field])) listed[field] = TRADE_FIELDS[field].write(strikes, locale);
  }
  return listed;
}
