import { XMLParser, XMLValidator } from 'fast-xml-parser';
import { InputError } from '../../basics/errors';
import { limitOf } from '../limits';

/** An element: its children by name, its attributes as `@name`, and its text as `#text`. */
export interface XmlElement {
  [name: string]: XmlElement[] | string | undefined;
}

const BUILT_IN: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

/** XML's five built-in escapes and character numbers. No other entity is ever expanded. */
const unescape = (text: string): string =>
  text.replace(/&(amp|lt|gt|quot|apos|#\d{1,6}|#x[\da-f]{1,5});/gi, (whole, name: string) =>
    name[0] === '#' ? String.fromCodePoint(Number(name.replace('#', '0'))) : (BUILT_IN[name] ?? whole),
  );

/** Enough for several thousand trades. */
const checkNodes = limitOf(1_000_000, 'XML elements and attributes');
/** A cap's confirmation uses about a hundred. */
const checkNames = limitOf(10_000, 'different names of XML elements and attributes');
/** Room for a document that is attached in base 64. */
const checkTextLength = limitOf(5_000_000, 'characters');

function checkCounts(text: string): void {
  const names = new Set<string>();
  let nodes = 0;
  let tagStart = 0;
  for (const { 0: mark, index } of text.matchAll(/<[^\s/<>]{0,200}|\s[^\s<>=]{1,200}(?=\s*=\s*["'])|$/g)) {
    checkTextLength(index - tagStart, 'an XML element’s text');
    if (mark.startsWith('<')) tagStart = index;
    if (mark.length < 2) continue;
    checkNodes(++nodes);
    if (!mark.startsWith('<!')) checkNames(names.add(mark).size);
  }
}

export function parseXml(text: string): XmlElement {
  if (/<!(DOCTYPE|ENTITY)/i.test(text))
    throw new InputError('it has a DOCTYPE, which FpML never needs; XML entities are not expanded');
  checkCounts(text);
  const validation = XMLValidator.validate(text.trimStart());
  if (validation !== true)
    throw new InputError(`it is not well-formed XML: line ${validation.err.line}: ${validation.err.msg.slice(0, 200)}`);
  try {
    return new XMLParser({
      processEntities: false,
      parseTagValue: false,
      removeNSPrefix: true,
      ignoreAttributes: false,
      ignoreDeclaration: true,
      attributeNamePrefix: '@',
      alwaysCreateTextNode: true,
      isArray: (_name, _path, _isLeaf, isAttribute) => !isAttribute,
    }).parse(text) as XmlElement;
  } catch (error) {
    throw new InputError(`it cannot be read as XML: ${(error as Error).message.slice(0, 200)}`);
  }
}

export const childrenOf = (element: XmlElement | undefined, name: string): XmlElement[] =>
  [element?.[name]].flatMap((found) => (Array.isArray(found) ? found : []));

/** The first element at a slash-separated path. */
export const childAt = (element: XmlElement | undefined, path: string): XmlElement | undefined =>
  path.split('/').reduce((parent, name) => childrenOf(parent, name).at(0), element);

/** The text at a path, or the attribute at one that ends in `@name`. */
export function textAt(element: XmlElement | undefined, path: string): string | undefined {
  const [elementPath, attribute] = path.split('@');
  const found = (elementPath ? childAt(element, elementPath) : element)?.[attribute ? `@${attribute}` : '#text'];
  return typeof found === 'string' && found !== '' ? unescape(found) : undefined;
}

export function descendants(element: XmlElement, name: string): XmlElement[] {
  return Object.keys(element).flatMap((key) =>
    childrenOf(element, key).flatMap((child) => (key === name ? [child] : descendants(child, name))),
  );
}
