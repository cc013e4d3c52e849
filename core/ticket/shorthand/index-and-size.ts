/** The index that a line means, and whether each word such as 3m is a size, a term or the index's tenor. */
import { InputError } from '../../basics/errors';
import { quoted } from '../../basics/text';
import { BUILT_IN_INDICES } from '../../indices/built-in';
import type { IndexName, Indices } from '../../indices/indices';
import type { Form } from '../form';
import type { ClassifiedWords } from './classify';

/** A currency alone means its most capped rate: the longest built-in term one under a year with its own curve, or else its first. */
export function defaultIndex(currency: string, indices: Indices): IndexName | undefined {
  const own = indices.names.filter(
    (name) => indices.currencyOf(name) === currency && !indices.get(name).allowsProxyCurve,
  );
  return (
    own.findLast(
      (name) =>
        BUILT_IN_INDICES.names.includes(name) &&
        indices.get(name).kind === 'term' &&
        indices.get(name).frequency !== '12M',
    ) ?? own.at(0)
  );
}

const INDEX_TENOR = /^(1|3|6|12)m$/;

const indicesWithTenor = (tenor: string, indices: Indices): IndexName[] =>
  indices.names.filter((name) => {
    const { kind, frequency, allowsProxyCurve } = indices.get(name);
    return kind === 'term' && frequency === tenor.toUpperCase() && !allowsProxyCurve;
  });

/** The index of such as 6s: that of the currency named, else of the one last dealt in, else the only one there is. */
function indexOfTenor(
  tenor: string,
  named: string | undefined,
  defaultCurrency: string | undefined,
  indices: Indices,
): IndexName {
  const all = indicesWithTenor(tenor, indices);
  const own = all.filter((name) => indices.currencyOf(name) === (named ?? defaultCurrency));
  const candidates = named || own.length > 0 ? own : all;
  if (candidates.length === 1 && (own.length === 1 || tenor === '6M')) return candidates[0];
  const choices = indices.names
    .filter((name) => indices.currencyOf(name) === (named ?? defaultCurrency) && !indices.get(name).ceased)
    .map((name) => indices.get(name).aliases.at(0) ?? name);
  throw new InputError(`Which ${tenor} index? Name it (${choices.join(', ')})${named ? '' : ', or its currency'}`);
}

/** The line's form with its index, size and term resolved as far as the line gives them. */
export function withIndexAndSize(classified: ClassifiedWords, defaults: Form, indices: Indices): Form {
  const form = { ...classified.form };
  const defaultCurrency = defaults.index?.slice(0, 3);
  const named = indices.names.find((name) => name === form.index);
  if (classified.indexTenor && named && indices.get(named).frequency !== classified.indexTenor)
    throw new InputError(`${named} is not a ${classified.indexTenor} index`);
  if (classified.indexTenor)
    form.index ??= indexOfTenor(classified.indexTenor, classified.currency, defaultCurrency, indices);

  const currency = classified.currency ?? defaultCurrency;
  const indexOf = (word: string): IndexName | undefined =>
    form.index ? undefined : indicesWithTenor(word, indices).find((name) => indices.currencyOf(name) === currency);
  const words = [...classified.monthsOrMillions];
  const hasSpareWord = words.length > Number(!form.notional) + Number(!form.end);
  const candidate = words.findLast(({ word }) => INDEX_TENOR.test(word));
  if (candidate) {
    const { word, afterTerm } = candidate;
    const index = indexOf(word);
    const onlySize = !hasSpareWord && !form.notional && form.end !== undefined;
    const hasTenor = classified.indexTenor !== undefined || (named && indices.get(named).kind === 'term');
    if (index && (hasSpareWord || (afterTerm && onlySize))) {
      form.index = index;
      words.splice(words.indexOf(candidate), 1);
    } else if (onlySize && (afterTerm ? !hasTenor : index))
      throw new InputError(
        `Is ${quoted(word)} the size or the index’s tenor? Say ${word}m for a size, or name the index without it`,
      );
  }
  for (const { word } of words) {
    if (form.notional && form.end)
      throw new InputError(`${quoted(word)} is one too many: the line has a notional and a term`);
    const count = parseInt(word, 10);
    if (form.notional && count >= 25 && count % 25 === 0)
      throw new InputError(
        `Is ${quoted(word)} a term? The size comes first; say ${count}mo for months, or ${count}mm for millions`,
      );
    form[form.notional ? 'end' : 'notional'] = word;
  }
  return form;
}
