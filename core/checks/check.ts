/** Schema validation, and the one place where a Zod issue becomes an error message. */
import { z } from 'zod';
import { InputError } from '../basics/errors';
import { quoted } from '../basics/text';

export const formatInput = (input: unknown): string => (typeof input === 'string' ? quoted(input) : String(input));

const TYPE_NAMES: Record<string, string> = {
  string: 'text',
  array: 'a list',
  object: 'an object',
  record: 'an object',
  boolean: 'true or false',
  int: 'a whole number',
  number: 'a number',
};

function formatIssue(issue: z.core.$ZodRawIssue): string | undefined {
  const { input } = issue;
  if (issue.code === 'unrecognized_keys') return `unknown field ${issue.keys.slice(0, 5).map(quoted).join(', ')}`;
  if (input === undefined) return 'is needed';
  const container = Array.isArray(input) ? 'a list' : 'an object';
  const given = typeof input === 'object' && input !== null ? container : formatInput(input);
  if (issue.code === 'invalid_type') return `must be ${TYPE_NAMES[issue.expected] ?? issue.expected}, not ${given}`;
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
  const isWrongType = (inner: z.core.$ZodIssue): boolean => inner.path.length === 0 && inner.code === 'invalid_type';
  const keyIssues = issue.code === 'invalid_key' ? issue.issues : [];
  const branches = issue.code === 'invalid_union' ? issue.errors.map((branch) => branch[0]) : keyIssues;
  const intended = branches.find((inner) => !isWrongType(inner)) ?? branches.at(0);
  if (!intended) return issue;
  const inner = innermost(intended);
  return { path: [...issue.path, ...inner.path], message: inner.message };
}

/** The value as the schema's type, or an InputError that names the field. A misspelt field is named first. */
export function check<T>(schema: z.ZodType<T>, value: unknown): T {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const issues = schema.safeParse(value, { error: formatIssue }).error?.issues ?? result.error.issues;
  const { path, message } = innermost(issues.find((issue) => issue.code === 'unrecognized_keys') ?? issues[0]);
  const location = path
    .map((key, n) => (typeof key === 'number' ? `[${key}]` : `${n > 0 ? '.' : ''}${String(key)}`))
    .join('');
  throw new InputError(location ? `${location}: ${message}` : message, path.length > 0 ? String(path[0]) : undefined);
}

/** Compiling the trade's schema takes some 40 ms, which would add a quarter to a cold run on a few trades. */
const CHECKS_BEFORE_COMPILING = 500;

/** As `check`, for a schema that a large book's values pass through. */
export function compiledCheck<T>(schema: z.ZodType<T>): (value: unknown) => T {
  let current = schema;
  let count = 0;
  return (value) => {
    if (++count === CHECKS_BEFORE_COMPILING) current = z.compile(schema);
    return check(current, value);
  };
}
