/** The tickets and layout that a window remembers. */
import { z } from 'zod';
import { InputError } from '../../../core/api/basics';
import { formSchema } from '../../../core/api/ticket';
import { readValue } from '../../../db/stored-json';

const typed = z.record(z.string(), z.string());
const tabsOf = (form: z.ZodType): z.ZodType =>
  z.array(
    z.discriminatedUnion('kind', [
      z.looseObject({ kind: z.literal('ticket'), parked: z.looseObject({ form }).nullable() }),
      z.looseObject({ kind: z.literal('package'), legs: z.array(z.unknown()) }),
    ]),
  );

const viewWith = (form: z.ZodType): z.ZodType => z.looseObject({ form, tabs: tabsOf(form), choices: typed }).partial();

const layoutSchema = viewWith(typed);
export const storedViewSchema = viewWith(formSchema);

/**
 * The view, with `unreadable` saying what in it cannot be read. A ticket with an unknown field is kept as it was typed,
 * and every method refuses to price it.
 */
export function validateView(view: unknown): unknown {
  if (typeof view !== 'object' || view === null) return view;
  const layout = readValue(layoutSchema, view, 'The saved layout of the tickets');
  if (layout instanceof InputError) return { unreadable: `${layout.message}. The window starts with a new ticket.` };
  const tickets = readValue(storedViewSchema, view, 'A saved ticket');
  return tickets instanceof InputError
    ? { ...view, unreadable: `${tickets.message}. It cannot be priced, so start a new one.` }
    : view;
}
