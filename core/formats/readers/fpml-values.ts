/** The typed values of FpML elements. */
import { InputError } from '../../basics/errors';
import { quoted } from '../../basics/text';
import { check } from '../../checks/check';
import { dateSchema, tenorSchema } from '../../checks/fields';
import { textAt, type XmlElement } from '../text/xml';

export function requiredText(element: XmlElement | undefined, path: string): string {
  const text = textAt(element, path);
  if (text === undefined) throw new InputError(`it has no ${path}`);
  return text;
}

export function numberAt(element: XmlElement | undefined, path: string): number {
  const text = requiredText(element, path);
  if (!/^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(text) || !Number.isFinite(Number(text)))
    throw new InputError(`${path}: ${quoted(text)} is not a number`);
  return Number(text);
}

/** An XML date may carry a time zone. */
export const dateAt = (element: XmlElement | undefined, path: string): string =>
  check(dateSchema, requiredText(element, path).replace(/(Z|[+-]\d\d:\d\d)$/, ''));

export const tenorAt = (element: XmlElement | undefined, path: string): string =>
  check(tenorSchema, requiredText(element, `${path}/periodMultiplier`) + requiredText(element, `${path}/period`));

/** What a table gives for one of FpML's codes. */
export function decoded<T>(table: Record<string, T>, code: string, what: string): T {
  if (!Object.hasOwn(table, code)) throw new InputError(`the ${what} ${quoted(code)} is not supported`);
  return table[code];
}
