/** Indices and other keywords, however they are spelt. */
import { InputError } from '../../basics/errors';
import { quoted, normaliseName } from '../../basics/text';
import { tenorYears } from '../../dates/tenor';
import type { IndexName, Indices } from '../../indices/indices';

export { normaliseName };

export function indexNamed(text: string, indices: Indices): IndexName | undefined {
  const normalised = normaliseName(text.slice(0, 80))
    .replace(/(\d)(months?|mo)/, '$1m')
    .replace(/euribor1y$/, 'euribor12m')
    .replace(/sofrcmeterm/, 'termsofr')
    .replace(/(?<=bbr)au(?=bbsw)|(?<=libor)(libo|isda)/, '')
    .replace(/cme(?=\d*m?term)|reuters|telerate|bloomberg|wmba|bba|index$/g, '');
  const whole = normaliseName(text);
  const exact = indices.names.find((name) => normaliseName(name) === whole);
  return (
    exact ??
    indices.names.find((name) => {
      const { currency, aliases } = indices.get(name);
      const short = normalised.replace(currency.toLowerCase(), (code, at: number) =>
        normalised.startsWith('euribor', at) || normalised.startsWith('eurostr', at) ? code : '',
      );
      const tenorLast = short.replace(/^(\dm)(.+)$/, '$2$1');
      return (
        normaliseName(name) === normalised || [normalised, short, tenorLast].some((form) => aliases.includes(form))
      );
    })
  );
}

export function readIndex(text: string, indices: Indices): IndexName {
  const index = indexNamed(text, indices);
  if (!index) throw new InputError(`${quoted(text)} is not one of ${indices.names.join(', ')}`);
  return index;
}

/** A name that may lack its tenor, as ISDA's do. A term rate must have the tenor given. */
export function readIndexOfTenor(text: string, tenor: string, indices: Indices): IndexName {
  const index = indexNamed(text, indices) ?? readIndex(`${text} ${tenor}`, indices);
  const { kind, frequency } = indices.get(index);
  if (kind === 'term' && tenorYears(frequency) !== tenorYears(tenor))
    throw new InputError(`${quoted(text)} does not have the index tenor ${tenor}`);
  return index;
}

/** The one of `options` that the text spells, in any case or punctuation, or that `synonyms` gives for it. */
export function readChoice<T extends string>(text: string, options: readonly T[], synonyms: Record<string, T> = {}): T {
  const normalised = normaliseName(text);
  const found =
    options.find((option) => normaliseName(option) === normalised) ??
    (Object.hasOwn(synonyms, normalised) ? synonyms[normalised] : undefined);
  if (!found) throw new InputError(`${quoted(text)} is not one of ${options.join(', ')}`);
  return found;
}

export const readYesNo = (text: string): boolean =>
  readChoice(text, ['yes', 'no'], {
    y: 'yes',
    true: 'yes',
    1: 'yes',
    wahr: 'yes',
    n: 'no',
    false: 'no',
    0: 'no',
    falsch: 'no',
  }) === 'yes';

/** Whether the Damerau-Levenshtein distance from `a` to `b` is at most 1. */
export function isOneEditApart(a: string, b: string): boolean {
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  const same = (i: number, j: number): boolean => a.slice(at + i) === b.slice(at + j);
  return same(1, 1) || same(1, 0) || same(0, 1) || (a[at] === b[at + 1] && a[at + 1] === b[at] && same(2, 2));
}
