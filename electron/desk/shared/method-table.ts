/** Joins the screens' methods into one table, in which no name may repeat. */
import type { Method } from './desk';

export type MethodGroup = Record<string, Method<unknown, unknown>>;

type Intersection<Union> = (Union extends unknown ? (member: Union) => void : never) extends (all: infer All) => void
  ? All
  : never;

/** Throws on a repeated name, where a spread would silently keep the last. */
export function methodTable<Groups extends MethodGroup[]>(...groups: Groups): Intersection<Groups[number]> {
  const table: MethodGroup = {};
  for (const [name, declared] of groups.flatMap((group) => Object.entries(group))) {
    if (Object.hasOwn(table, name)) throw new Error(`The method ${name} is declared twice`);
    table[name] = declared;
  }
  return table as Intersection<Groups[number]>;
}
