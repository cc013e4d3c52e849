/** The building blocks of every published format, and the one place where a schema's complaint becomes a sentence. */
import { z } from 'zod';
import { FIRST_YEAR, isIsoDate, LAST_YEAR } from './dates/day';
import { isTenor, MAX_TERM_YEARS, tenorYears } from './dates/tenor';
import { InputError } from './errors';
import { INDEX_NAMES } from './market/indices';
import { quoted } from './words';

export const VOL_CEILING = { normal: 0.25, black: 10 } as const;
export type VolModel = keyof typeof VOL_CEILING;

const shown = (input: unknown): string => (typeof input === 'string' ? quoted(input) : String(input));
const saying = (complaint: string): { error: (issue: { input?: unknown }) => string } => ({
  error: (issue) => `${shown(issue.input)} ${complaint}`,
});

const DATE_RULE = `a date that exists, as YYYY-MM-DD from ${FIRST_YEAR} to ${LAST_YEAR}`;
const TOO_LONG = saying(`is over the limit of ${MAX_TERM_YEARS} years`);
const BEYOND_ONE = saying('is beyond ±1: rates are decimals, so 4% is 0.04');
const withinTerm = (text: string): boolean => !isTenor(text) || tenorYears(text) <= MAX_TERM_YEARS;

export const dateSchema = z
  .string()
  .refine(isIsoDate, saying(`is not ${DATE_RULE}`))
  .meta({ format: 'date', pattern: '^\\d{4}-\\d\\d-\\d\\d$' });

/** A tenor, or none: `0M` is a FRA's start at spot. */
export const offsetSchema = z
  .string()
  .refine(isTenor, saying('is not a tenor such as 2W, 18M or 5Y'))
  .refine(withinTerm, TOO_LONG)
  .meta({ pattern: '^\\d+[DWMY]$' });

export const tenorSchema = offsetSchema.refine((text) => parseInt(text, 10) !== 0, saying('has no length'));

export const dateOrTenorSchema = z
  .string()
  .refine((text) => isTenor(text) || isIsoDate(text), saying(`is neither a tenor such as 5Y nor ${DATE_RULE}`))
  .refine(withinTerm, TOO_LONG)
  .meta({ pattern: '^(\\d+[DWMY]|\\d{4}-\\d\\d-\\d\\d)$' });

export const rateSchema = z.number().min(-1, BEYOND_ONE).max(1, BEYOND_ONE);
export const shiftSchema = z.number().min(0).max(1, BEYOND_ONE);
export const amountSchema = z.number().min(-1e15).max(1e15);
export const futurePriceSchema = z
  .number()
  .min(50, saying('is below 50: a future is quoted as 100 less its rate in percent'))
  .max(150);
export const indexSchema = z.enum(INDEX_NAMES);

export const volTooHigh = (model: VolModel): string =>
  `is above the limit of ${VOL_CEILING[model]} for a ${model === 'normal' ? 'normal vol: vols are decimals, so 95 bp is 0.0095' : 'Black vol: vols are decimals, so 30% is 0.3'}`;

export const volSchema = (model: VolModel): z.ZodNumber =>
  z
    .number()
    .min(0)
    .max(VOL_CEILING[model], saying(volTooHigh(model)));

export const yearsSchema = z.number().min(0).max(MAX_TERM_YEARS);
export const vasicekFields = {
  alpha: z.number().min(-10).max(10),
  beta: z.number().min(0).max(100),
  sigma: volSchema('normal'),
  rate: rateSchema,
};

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
  const given =
    typeof input === 'object' && input !== null ? (Array.isArray(input) ? 'a list' : 'an object') : shown(input);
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
  const branches =
    issue.code === 'invalid_union'
      ? issue.errors.map((branch) => branch[0])
      : issue.code === 'invalid_key'
        ? issue.issues
        : [];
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
