import { attempt, InputError } from '../../basics/errors';
import type { Indices } from '../../indices/indices';
import type { StrikeField } from '../../products/terms';
import { parseTrade, type Trade } from '../../trades/schema';
import { checkRows, limitOf } from '../limits';
import { checkNesting } from '../nesting';

const checkContainers = limitOf(2_000_000, 'objects and lists');
const checkValues = limitOf(10_000_000, 'values');

/** Parsed, two bytes of `{}` take over a hundred, so what the text holds is counted first. */
function checkCounts(text: string): void {
  let containers = 0;
  let values = 0;
  let inString = false;
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '"') inString = !inString;
    else if (inString) at += character === '\\' ? 1 : 0;
    else if (character === ',') checkValues(++values);
    else if (character === '{' || character === '[') checkContainers(++containers);
  }
}

export function parseJson(text: string): unknown {
  if (text.trim() === '') throw new InputError('it is empty');
  checkCounts(text);
  try {
    return checkNesting<unknown>(JSON.parse(text));
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`it is not valid JSON: ${(error as Error).message.replace(/\s+/g, ' ')}`);
  }
}

/** The entries of a file that holds a list; a lone object counts as a list of one. */
export function listIn(value: unknown, what: string): unknown[] {
  if (typeof value !== 'object' || value === null) throw new InputError(`it must hold a list of ${what}`);
  const list: unknown[] = Array.isArray(value) ? value : [value];
  checkRows(list.length);
  // A program's list may have holes, which `map` would pass over.
  return Array.from(list);
}

export function idOf(entry: unknown): string | null {
  const id = typeof entry === 'object' && entry !== null && 'id' in entry ? entry.id : null;
  return typeof id === 'string' || typeof id === 'number' ? String(id) : null;
}

export interface TradeList {
  ids: (string | null)[];
  trades: (Trade | InputError)[];
}

/** Each trade stands or falls alone, and keeps its id even if it falls. */
export function tradeList(value: unknown, indices: Indices, solvingFor?: StrikeField): TradeList {
  const list = listIn(value, 'trades');
  return { ids: list.map(idOf), trades: list.map((entry) => attempt(() => parseTrade(entry, indices, solvingFor))) };
}
