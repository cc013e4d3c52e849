import { z } from 'zod';
import { dateSchema } from '../../../core/api/basics';
import { method } from '../shared/desk';
import { markIfAgreed, withdrawMark } from './marks';

export const endOfDayMethods = {
  mark: method('book', z.strictObject({ asOf: dateSchema, failures: z.int() }).nullable(), markIfAgreed),

  withdrawMark: method(
    'save',
    z.strictObject({ id: z.int(), asOf: dateSchema, reason: z.string().max(1000) }),
    (desk, mark) => withdrawMark(desk, mark.asOf, mark.reason, mark.id),
  ),
};
