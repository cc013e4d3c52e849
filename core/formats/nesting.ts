import { InputError } from '../basics/errors';

/** Far deeper than any format of ours, and far short of what overflows a stack when checked or copied. */
const MAX_NESTING = 64;

function exceedsDepth(value: unknown, levels: number): boolean {
  if (typeof value !== 'object' || value === null) return false;
  if (levels === 0) return true;
  if (Array.isArray(value)) return value.some((part) => exceedsDepth(part, levels - 1));
  for (const key in value) if (exceedsDepth((value as Record<string, unknown>)[key], levels - 1)) return true;
  return false;
}

export function checkNesting<T>(value: T): T {
  if (exceedsDepth(value, MAX_NESTING)) throw new InputError(`it is nested more than ${MAX_NESTING} levels deep`);
  return value;
}
