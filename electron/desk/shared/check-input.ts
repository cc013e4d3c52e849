/** Checks a call's arguments. Whoever reads the error typed in a form, and knows nothing of the paths in a schema. */
import type { z } from 'zod';
import { attempt, check, InputError } from '../../../core/api/basics';

const PATH_AND_PROBLEM = /^([\w.[\]]+): (.*)$/s;

function inWords(message: string): string {
  const [, path, problem] = PATH_AND_PROBLEM.exec(message) ?? [];
  if (!path) return message;
  if (problem.startsWith('"" is not a date')) return 'Enter the date';
  if (problem.includes(' is not a date ')) return problem;
  const key = path.replace(/\[\d+\]/g, '').replace(/^.*\./, '');
  return `${key.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)}: ${problem}`;
}

export function checkInput<T>(schema: z.ZodType<T>, input: unknown): T {
  const checked = attempt(() => check(schema, input));
  if (checked instanceof InputError) throw new InputError(inWords(checked.message), checked.field);
  return checked;
}
