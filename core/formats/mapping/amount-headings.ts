/** The scale and the currency that a sheet's title, footnotes and headings give its amounts. */
import { InputError } from '../../basics/errors';
import { quoted } from '../../basics/text';
import type { ColumnMapping, MappingDraft } from '../table/mapping';
import { CURRENCY_CODES } from '../text/rate-names';
import { listUnrecognised, statedScale } from './propose';

const CODE = new RegExp(`(?<![a-z])[kmt]?(${CURRENCY_CODES})(?:mm?|mn|k|bn)?(?![a-z])`, 'i');
const SYMBOLS = Object.entries({ EUR: /€|\beuros?\b/i, GBP: /£|\bsterling\b/i, JPY: /¥|\byen\b/i, $: /\$|dollar/i });

/** A code, or `$` for any dollar. */
const statedCurrency = (text: string): string | undefined =>
  CODE.exec(text)?.[1].toUpperCase() ?? SYMBOLS.find(([, pattern]) => pattern.test(text))?.[0];

export const isCurrency = (stated: string, currency: string): boolean =>
  stated === '$' ? /^(USD|CAD|AUD|NZD|HKD|SGD)$/.test(currency) : stated.toUpperCase() === currency;

/** The words that give neither a scale nor a currency. */
export const wordsBesideMoney = (text: string): string[] =>
  text
    .slice(0, 500)
    .split(/[^\p{L}\d$€£¥%]+/u)
    .filter((word) => !/^(|in|of|s|x|1)$/i.test(word) && !statedScale(`(${word})`) && !statedCurrency(word));

/** A title may speak of one figure alone: "notional in millions; fair values in thousands". */
const SUBJECTS = [/notional|nominal|principal|balance/i, /premium/i, /income|\bnoi\b/i, /escrow/i, /value|mtm|p&l/i];

/** Thousand Oaks is a place. */
const PROPER_NAME = /(?<![Ii]n )(Thousand|Million|Billion) (?!Euro|Dollar|Pound|Yen|Franc|Kron|Swiss|Swed)[A-Z][a-z]/g;

/**
 * Sets the scale of each column of amounts, by its heading or else by `titles`, and returns the currency that they state.
 * `headingOf` is for a heading that runs over two rows.
 */
export function proposeScales(
  draft: MappingDraft,
  amounts: ColumnMapping[],
  titles: string[],
  headingOf = (column: ColumnMapping): string => column.heading,
): string | undefined {
  const clauses = titles
    .map((title) => title.replace(PROPER_NAME, ''))
    .flatMap((title) => title.slice(0, 500).split(/;|(?<=thousands|millions|billions)(?:,| and) /i))
    .filter((clause) => statedScale(clause) ?? /\b(amounts|figures) (are )?in\b/i.test(clause));
  const exception = titles.map((title) => /except[^;)]{0,60}/i.exec(title)?.[0] ?? '').find(Boolean) ?? '';
  const currencies = new Set<string | undefined>();
  for (const column of amounts) {
    const heading = headingOf(column);
    const name = column.role === 'escrowBalance' ? 'escrow' : `${column.role} ${heading}`;
    const applying = clauses.filter((clause) => {
      const subjects = SUBJECTS.filter((subject) => subject.test(clause));
      const applies =
        subjects.some((subject) => subject.test(name)) || /\b(all|dollar) amounts|\((amounts )?in /i.test(clause);
      return subjects.length === 0 || applies;
    });
    const scales = new Set([statedScale(heading) ?? applying.flatMap((clause) => statedScale(clause) ?? [])].flat());
    const isExcepted =
      !statedScale(heading) && SUBJECTS.some((subject) => subject.test(exception) && subject.test(name));
    if (scales.size > (isExcepted ? 0 : 1))
      throw new InputError(`its title leaves the scale of ${quoted(heading.trim())} in doubt; set it with --layout`);
    if (scales.size === 1) [column.scale] = scales;
    else draft.unrecognised.push(...clauses.filter(statedScale).map((clause) => clause.trim()));
    currencies.add(statedCurrency(heading) ?? applying.map(statedCurrency).find(Boolean));
    draft.unrecognised.push(...wordsBesideMoney(/[([].*/.exec(heading)?.[0] ?? ''));
  }
  if (exception && clauses.length > 0) draft.unrecognised.push(exception);
  listUnrecognised(draft, titles, [/^(?!hundred|lakh|crore)/]);
  const stated = [...currencies].flatMap((currency) => currency ?? []);
  const code = stated.find((currency) => currency !== '$');
  if (code && !stated.every((currency) => isCurrency(currency, code)))
    throw new InputError(`its amounts are headed in ${stated.join(' and ')}, but must all be in one currency`);
  return code ?? stated.at(0);
}
