/** The New York Fed's JSON, laid out as the table of its own CSV download. */
import { z } from 'zod';
import { InputError } from '../../basics/errors';
import { check } from '../../checks/check';
import type { TableRow } from '../table/row-log';
import { checkRows } from '../limits';

const rateValue = z.union([z.number(), z.string()]).nullish();
const replySchema = z.object({
  refRates: z.array(
    z.object({ effectiveDate: z.string(), type: z.string(), percentRate: rateValue, average30day: rateValue }),
  ),
});

const HEADINGS = ['Effective Date', 'Rate Type', 'Rate (%)', '30-Day Average SOFR (%)'];

export const isFedReply = (value: unknown): boolean => Object.hasOwn(value ?? {}, 'refRates');

/** The header is row 0, so that each entry keeps its number. */
export function fedRows(value: unknown): TableRow[] {
  const { refRates } = check(replySchema, value);
  if (refRates.length === 0) throw new InputError('it is a reply of the New York Fed with no rates in it');
  checkRows(refRates.length);
  const entries = refRates.map(({ effectiveDate, type, percentRate, average30day }) =>
    [effectiveDate, type, percentRate, average30day].map((cell) => String(cell ?? '')),
  );
  return [HEADINGS, ...entries].map((cells, line) => ({ line, cells, raw: cells }));
}
