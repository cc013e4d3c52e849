/** A wide schema, most of whose fields are optional, made quick for a long run of values that use few of them. */
import { z } from 'zod';
import { check } from './check';

/** Fewer values than this are checked sooner than a schema is compiled. */
const WORTH_COMPILING = 8;
/** It waits twice as long before each later compilation, up to this. */
const MOST_PATIENCE = 128;

/** A strict schema sees a field that it lacks only if that can be listed, which a class's getter cannot. */
const listsEveryField = (value: unknown): boolean =>
  typeof value === 'object' &&
  value !== null &&
  Object.getPrototypeOf(value) === Object.prototype &&
  Object.getOwnPropertyNames(value).length === Object.keys(value).length;

/**
 * Does as `check(schema, value)` does. It compiles the part of the schema that good values have used so far, and leaves
 * a value with any other field, or any fault, to the whole. The schema must be strict.
 */
export function narrowedCheck<T extends object>(schema: z.ZodObject & z.ZodType<T>): (value: unknown) => T {
  const used = new Set<string>();
  let part: z.ZodType | undefined;
  let fieldsInPart = 0;
  let missed = 0;
  let patience = WORTH_COMPILING;

  function byTheWhole(value: unknown): T {
    const checked = check<T>(schema, value);
    for (const field in checked) used.add(field);
    if (used.size > fieldsInPart && ++missed >= patience) {
      const fields = Object.keys(schema.shape).filter((field) => used.has(field));
      const mask: object = Object.fromEntries(fields.map((field) => [field, true]));
      part = z.compile(schema.pick(mask));
      fieldsInPart = used.size;
      missed = 0;
      patience = Math.min(2 * patience, MOST_PATIENCE);
    }
    return checked;
  }

  return (value) => {
    const quick = part && listsEveryField(value) ? part.safeParse(value) : undefined;
    return quick?.success ? (quick.data as T) : byTheWhole(value);
  };
}
