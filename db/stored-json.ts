/** Stored JSON is checked whenever it is read, and a record that fails its check fails alone. */
import type { z } from 'zod';
import { attempt, check, InputError } from '../core/api/basics';
import { isBefore, RELEASE } from './release';

/** A schema, or a function that throws an InputError. */
type Validator<T> = z.ZodType<T> | ((value: unknown) => T);

/** Undefined if the text is not JSON. */
export function tryParseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** The value itself, not the schema's copy of it: the order of its fields decides a stored market's hash. */
export function validate<T>(shape: Validator<T>, value: unknown): T | InputError {
  if (value === undefined) return new InputError('it is not JSON');
  const result = attempt(() => (typeof shape === 'function' ? shape(value) : check(shape, value)));
  return result instanceof InputError ? result : (value as T);
}

/** `name` starts a sentence. `release` is the one that wrote the record, where that is stored. */
export function unreadableError(name: string, { message }: InputError, release?: string | null): InputError {
  const advice =
    release && isBefore(RELEASE, release)
      ? `A later release of Caplet Desk, ${release}, wrote it; upgrade to use it`
      : 'A later release of Caplet Desk may have written it';
  return new InputError(`${name} cannot be read (${message}). ${advice}`, undefined, 'unreadable-record');
}

export function readValue<T>(
  shape: Validator<T>,
  value: unknown,
  name: string,
  release?: string | null,
): T | InputError {
  const result = validate(shape, value);
  return result instanceof InputError ? unreadableError(name, result, release) : result;
}

export function orThrow<T>(result: T | InputError): T {
  if (result instanceof InputError) throw result;
  return result;
}

/** The text to store. What could not be read again is refused, as a bug. */
export function toStored<T>(shape: Validator<T>, value: T, name: string): string {
  const text = JSON.stringify(value);
  const result = validate(shape, tryParseJson(text));
  if (result instanceof InputError) throw new Error(`${name} does not fit its stored format: ${result.message}`);
  return text;
}

/** Those of these fields that are valid by themselves, in a value that is not. */
export function validFields<T>(schema: z.ZodObject, fields: readonly (keyof T & string)[], value: unknown): Partial<T> {
  const given = Object(value) as Record<string, unknown>;
  const isValid = (field: string): boolean =>
    given[field] !== undefined && (schema.shape[field] as z.ZodType).safeParse(given[field]).success;
  return Object.fromEntries(fields.filter(isValid).map((field) => [field, given[field]])) as Partial<T>;
}
