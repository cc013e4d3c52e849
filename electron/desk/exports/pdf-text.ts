/** Users' text in a PDF: making it fit its column, and finding what the font cannot print. */
import type { Content } from 'pdfmake/interfaces';
import { quoted } from '../../../core/api/basics';

const LONG_WORD = /([^ \n]{20,})/;
/** The narrowest column that holds a name, in ems. */
const COLUMN_EMS = 18;
const MAX_NAMED = 5;

/** The layout widens a column to its longest word, so one that may not fit is broken anywhere. Widths err on the wide side. */
function mayNotFit(word: string): boolean {
  const narrow = word.match(/[a-ln-vx-z\d.,_-]/g)?.length ?? 0;
  return 0.57 * narrow + 0.95 * (word.length - narrow) > COLUMN_EMS;
}

function fitted(given: string, texts: Set<string>): Content {
  const text = given
    .normalize()
    .replace(/\r\n?/g, '\n')
    .replace(/[^\P{Cc}\n]/gu, ' ');
  texts.add(text);
  const parts = text.split(LONG_WORD);
  if (parts.length === 1) return text;
  return parts.flatMap((part, n): Content[] => {
    if (part === '') return [];
    return [n % 2 === 1 && mayNotFit(part) ? { text: part, wordBreak: 'break-all' } : { text: part }];
  });
}

/** A copy of `node` in which every text can wrap. Each is added to `texts`. */
export function withFittedText(node: unknown, texts: Set<string>): unknown {
  if (Array.isArray(node)) return node.map((child) => withFittedText(child, texts));
  if (typeof node !== 'object' || node === null) return node;
  return Object.fromEntries(
    Object.entries(node).map(([key, value]) => [
      key,
      key === 'text' && typeof value === 'string' ? fitted(value, texts) : withFittedText(value, texts),
    ]),
  );
}

export function unprintableWarning(texts: Set<string>, hasGlyph: (codePoint: number) => boolean): string | undefined {
  const isUnprintable = (char: string): boolean =>
    !hasGlyph(char.codePointAt(0) ?? 0) && !/[\n\p{Default_Ignorable_Code_Point}]/u.test(char);
  const unprintable = [...new Set([...texts].flatMap((text) => text.split('\n')))].filter((line) =>
    [...line].some(isUnprintable),
  );
  if (unprintable.length === 0) return undefined;
  const named = unprintable.slice(0, MAX_NAMED).map(quoted).join(', ');
  const more = unprintable.length > MAX_NAMED ? ` and ${unprintable.length - MAX_NAMED} more` : '';
  return `The PDF shows boxes for some characters of ${named}${more}. It prints only Latin, Greek and Cyrillic letters: check it before you send it.`;
}
