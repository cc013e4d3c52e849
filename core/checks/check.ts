/** The one place where a schema's complaint becomes a sentence. */
import { z } from 'zod';
import { InputError } from '../basics/errors';
import { quoted } from '../basics/text';

export const formatInput = (input: unknown): string => (typeof input === 'string' ? quoted(input) : String(input));

const KINDS: Record<string, string> = {
  string: 'text',
  array: 'a list',
  object: 'an object',
  record: 'an object',
  boolean: 'true or false',
  int: 'a whole number',
  number: 'a number',
};

function plainWords(issue: z.core.$ZodRawIssue): string | undefined {
  const { input } = issue;
  if (issue.code === 'unrecognized_keys') return `unknown field ${issue.keys.slice(0, 5).map(quoted).join(', ')}`;
  if (input === undefined) return 'is needed';
  const container = Array.isArray(input) ? 'a list' : 'an object';
  const given = typeof input === 'object' && input !== null ? container : formatInput(input);
  if (issue.code === 'invalid_type') return `must be ${KINDS[issue.expected] ?? issue.expected}, not ${given}`;
  if (issue.code === 'invalid_value') return `must be one of ${issue.values.join(', ')}, not ${given}`;
  if (issue.code === 'invalid_union' && 'options' in issue && Array.isArray(issue.options))
    return `must be one of ${issue.options.join(', ')}`;
  if (issue.code !== 'too_big' && issue.code !== 'too_small') return undefined;
  const limit =
    issue.code === 'too_big'
      ? `at most ${issue.maximum}`
      : `${issue.inclusive ? 'at least' : 'above'} ${issue.minimum}`;
  if (issue.origin === 'number' || issue.origin === 'int') return `must be ${limit}, not ${given}`;
  return `must have ${limit} ${issue.origin === 'string' ? 'characters' : 'entries'}`;
}

/** Goes down into the branch of a union that the value was meant for, and into a bad key. */
function innermost(issue: z.core.$ZodIssue): { path: PropertyKey[]; message: string } {
  const wrongKind = (inner: z.core.$ZodIssue): boolean => inner.path.length === 0 && inner.code === 'invalid_type';
  const ofKey = issue.code === 'invalid_key' ? issue.issues : [];
  const branches = issue.code === 'invalid_union' ? issue.errors.map((branch) => branch[0]) : ofKey;
  const meant = branches.find((inner) => !wrongKind(inner)) ?? branches.at(0);
  if (!meant) return issue;
  const inner = innermost(meant);
  return { path: [...issue.path, ...inner.path], message: inner.message };
}

/** The value as the schema's type, or an InputError that names the field. A misspelt field is named first. */
export function check<T>(schema: z.ZodType<T>, value: unknown): T {
  const quick = schema.safeParse(value);
  if (quick.success) return quick.data;
  const issues = schema.safeParse(value, { error: plainWords }).error?.issues ?? quick.error.issues;
  const { path, message } = innermost(issues.find((issue) => issue.code === 'unrecognized_keys') ?? issues[0]);
  const place = path
    .map((key, n) => (typeof key === 'number' ? `[${key}]` : `${n > 0 ? '.' : ''}${String(key)}`))
    .join('');
  throw new InputError(place ? `${place}: ${message}` : message, path.length > 0 ? String(path[0]) : undefined);
}
