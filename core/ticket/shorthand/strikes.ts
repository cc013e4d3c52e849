/** A line's strikes, each given to its leg. */
import { attempt, InputError } from '../../basics/errors';
import type { DecimalMark } from '../../basics/numbers';
import { quoted } from '../../basics/text';
import { splitNumber } from '../../formats/text/numbers';
import { readTypedRate } from '../../formats/text/typed-numbers';
import { PRODUCTS, type Product } from '../../trades/products';
import type { Form } from '../form';
import { atmOffset } from '../read-form';

/** A signed whole number from here up is in basis points from the money. */
const LEAST_OFFSET = 5;
/** In percent. From here up, a bare number is likelier a size, a price or basis points. */
const HIGHEST_BARE = 20;

function strikeOf(word: string, mark: DecimalMark): string {
  const written = splitNumber(word);
  if (!written) return word;
  const size = Math.abs(readTypedRate(word, mark)) * 100;
  const signed = /^[+-]/.test(word);
  const above = word.startsWith('+');
  if (signed && written.suffix === '' && size >= LEAST_OFFSET) return `atm${word}`;
  if (above && written.suffix !== '') return `atm${word}`;
  if (above || (signed && written.suffix.startsWith('bp')))
    throw new InputError(
      `Is ${quoted(word)} the strike, or its distance from the money? Say a rate such as -0.25%, or atm-25`,
    );
  if (written.suffix === '' && size >= HIGHEST_BARE)
    throw new InputError(
      `${quoted(word)} is high as a strike. Give its unit: m for a size, c for a premium, bp or % for a strike`,
    );
  return word;
}

/** `50 otm` is above the money for a cap, and below it for a floor. */
export function withMoneyness(text: string, product: Product): string {
  return text.replace(/(?<=^| )([\d.,]+(?:bps?|%)?) ?(otm|itm)\b/g, (_, distance: string, way: string) => {
    const { strikes, linear } = PRODUCTS[product];
    if (strikes.length > 1 || linear || product === 'straddle')
      throw new InputError(
        `${quoted(way)} has no one direction for a ${product}: say atm+${distance} or atm-${distance}`,
      );
    return `atm${(strikes[0] === 'floorStrike') === (way === 'otm') ? '-' : '+'}${distance}`;
  });
}

/** How far the first strike is above the second, if both are rates or both are from the money. */
function gap(pair: string[], mark: DecimalMark): number | undefined {
  for (const reader of [atmOffset, readTypedRate]) {
    const [first, second] = pair.map((word) => attempt(() => reader(word, mark)));
    if (typeof first === 'number' && typeof second === 'number') return first - second;
  }
  return undefined;
}

/** `labelled` holds those that the line gave to a leg by name. Of a pair, a collar's cap is the higher and a corridor's the lower. */
export function strikesOf(words: string[], labelled: Form, product: Product, mark: DecimalMark): Form {
  const all = PRODUCTS[product].strikes;
  const fields = all.filter((field) => !labelled[field]);
  // Alone, 3/5 is the pair of a product that has two strikes. Otherwise slashes part a strike's yearly steps.
  const parted = fields.length > 1 && words.length === 1 ? words[0].split('/') : words;
  if (parted.length > fields.length)
    throw new InputError(`${quoted(parted[fields.length])} is one strike too many for a ${product}`);
  const stepped = (word: string): string =>
    word
      .split('/')
      .map((step) => strikeOf(step, mark))
      .join(' / ');
  const strikes = parted.map(stepped);
  const rise = strikes.length === 2 ? (gap(strikes, mark) ?? 0) : 0;
  if (fields[1] === 'floorStrike' ? rise < 0 : rise > 0) strikes.reverse();
  const form: Form = {};
  for (const field of all) if (labelled[field]) form[field] = stepped(labelled[field]);
  strikes.forEach((strike, n) => (form[fields[n]] = strike));
  return form;
}
