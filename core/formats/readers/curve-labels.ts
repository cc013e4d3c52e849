/** A curve quote from its label: a tenor, a FRA, a futures contract or a pair of dates. */
import { InputError } from '../../basics/errors';
import type { Unit } from '../../basics/numbers';
import { quoted } from '../../basics/text';
import { check } from '../../checks/check';
import { quoteSchema, type CurveQuote } from '../../curves/schema';
import { dayOf, toIso, type Day } from '../../dates/day';
import { contractDate, MONTH_CODES } from '../../dates/imm';
import { tenorYears } from '../../dates/tenor';
import { BUILT_IN_INDICES } from '../../indices/built-in';
import { withFutures } from '../../indices/conventions';
import type { IndexDefinition, IndexName, Indices } from '../../indices/indices';
import { indexIn } from '../table/layout';
import { plausibleRate } from '../table/notation';
import { fullYear, monthNamed, readDate, tenorIn, type DateOrder } from '../text/date-text';
import { readChoice } from '../text/names';
import { rateNamed } from '../text/rate-names';

const TYPES = ['deposit', 'fra', 'future', 'ois', 'swap'] as const;
const TYPE_WORDS: Record<string, (typeof TYPES)[number]> = {
  depo: 'deposit',
  dep: 'deposit',
  cash: 'deposit',
  mm: 'deposit',
  fixing: 'deposit',
  fut: 'future',
  futures: 'future',
  irs: 'swap',
  swaps: 'swap',
  // As the ISDA CDS model's curves have them.
  m: 'deposit',
  s: 'swap',
};
export const FRA = /^(\d\d?)m? ?[x×] ?(\d\d?)m?$/i;
const contractsOn = (index: IndexName, contractTenor: string, codes: readonly string[]): [string, Contract][] =>
  codes.map((code) => [code, { index, contractTenor }]);
interface Contract {
  index: IndexName;
  contractTenor: string;
}
const CONTRACTS = new Map([
  ...BUILT_IN_INDICES.all.flatMap(({ name, future }) => contractsOn(name, '3M', future?.codes ?? [])),
  ...contractsOn('USD-SOFR', '1M', ['sr1', 'ser']),
  ...contractsOn('GBP-SONIA', '1M', ['soa']),
]);
const CONTRACT_CODE = new RegExp(
  String.raw`^(${[...CONTRACTS.keys()].join('|')}) ?([${MONTH_CODES}])(\d\d?|\d{4})(?: comdty)?$`,
  'i',
);
const CONTRACT_MONTH = /^([a-z]{3,9})[ -]?(\d\d|\d{4})$/i;
export const NEXT_DAY = /^[ts]\/?n$/i;

/** The label without a word for its type, so that "5Y swap" is "5Y". */
export const withoutTypeWord = (label: string): string =>
  label.replace(/\b(ois|swap|irs|fra|depo(sit)?|futures?)\b/i, '').trim();
/** A contract named by its month alone, which does not give its tenor. */
export const isContractMonth = (label: string): boolean =>
  monthNamed(CONTRACT_MONTH.exec(label)?.[1].toLowerCase() ?? '') > 0;
export const isFuture = (label: string): boolean => CONTRACT_CODE.test(label) || isContractMonth(label);
export const isInstrument = (cell: string): boolean =>
  [withoutTypeWord(cell)].some(
    (label) => tenorIn(label) !== undefined || FRA.test(label) || isFuture(label) || NEXT_DAY.test(label),
  );

export const isCount = (cell: string): boolean => /^\d{1,5}([.,]\d+)?$/.test(cell);

/** A count of years that is no whole number of months, such as 0.0192, is one of days. */
export function tenorFromCount(count: string, unit: string): string {
  const exact = tenorIn(`${count} ${unit}`);
  const monthsInUnit = { '1Y': 12, '1M': 1 }[tenorIn(`1 ${unit}`) ?? ''];
  if (exact || !monthsInUnit) return exact ?? count;
  const months = monthsInUnit * Number(count.replace(',', '.'));
  const whole = Math.round(months);
  return whole > 0 && Math.abs(months - whole) < 0.045 ? `${whole}M` : `${Math.round((months * 365) / 12)}D`;
}

const contractCoded = (label: string): Contract | undefined =>
  CONTRACTS.get(CONTRACT_CODE.exec(label)?.[1].toLowerCase() ?? '');

/** The indices that a text could mean, by a rate's name, a contract's code or a currency; none if it names another rate. */
export function ratesIn(text: string, indices: Indices): IndexName[] | undefined {
  // The tenor in "3M SOFR futures" is the contract's.
  const words = /futures?/i.test(text) ? text.replace(/\b(\d|one|three)[ -]?m(o|onth)?\b/gi, '') : text;
  const own = contractCoded(text)?.index ?? indexIn(words, indices);
  const named = rateNamed(words, indices, (part) => indexIn(part, indices))?.indices;
  if (own && !named?.length) return [own];
  const inCurrency = indices.names.filter((name) => text.split(/[^A-Za-z]/).includes(indices.currencyOf(name)));
  return named ?? (inCurrency.length > 0 ? inCurrency : undefined);
}

/** Whether quotes on one of these can make a curve of `index`, as SOFR's can for Term SOFR, or for a market's own index. */
export function sharesCurve(names: IndexName[], index: IndexName, indices: Indices): boolean {
  const { currency } = indices.get(index);
  const followsOvernight = ({ kind, allowsProxyCurve, ceased }: IndexDefinition): boolean =>
    kind === 'overnight' || (!!allowsProxyCurve && !ceased);
  const isAlike = (name: IndexName): boolean =>
    !BUILT_IN_INDICES.names.includes(index) || [name, index].every((one) => followsOvernight(indices.get(one)));
  return names.some((name) => name === index || (indices.currencyOf(name) === currency && isAlike(name)));
}

/** The first day of the month that names a contract. */
function contractMonth(label: string, asOf: string | undefined): Day {
  const code = CONTRACT_CODE.exec(label);
  const [name, digits] = (code ?? CONTRACT_MONTH.exec(label) ?? []).slice(-2);
  if (digits.length === 1 && !asOf) throw new InputError(`${quoted(label)} needs a two-digit year`);
  const lastYear = parseInt(asOf ?? '', 10) - 1;
  const year = digits.length === 1 ? lastYear + ((Number(digits) - (lastYear % 10) + 10) % 10) : fullYear(digits);
  const month = code ? MONTH_CODES.indexOf(name.toUpperCase()) + 1 : monthNamed(name.toLowerCase());
  return dayOf(year, month, 1);
}

/** The day on which the exchange of the index's currency starts a month's contract; a third Wednesday if we know of none. */
function futureStart(month: Day, contractTenor: string, { kind, currency }: IndexDefinition, indices: Indices): Day {
  if (contractTenor === '1M' && (kind === 'overnight' || currency === 'USD')) return month;
  if (currency === 'NZD')
    throw new InputError('NZD bank-bill futures do not start on third Wednesdays; give each one’s start date');
  return contractDate(month, withFutures(indices, currency).at(0)?.future.startsOn ?? 'imm');
}

export interface QuoteText {
  label: string;
  type?: string | undefined;
  start?: string | undefined;
  end?: string | undefined;
  /** A future's tenor, if its label does not say. */
  contract?: string | undefined;
  /** The value, read in the unit asked for. */
  value(unit: Unit): number;
}

/** One quote from its text. Its type is the one stated, or the usual one for that tenor on that index. */
export function quoteFromText(
  text: QuoteText,
  index: IndexName,
  { unit, dateOrder, asOf }: { unit: Unit; dateOrder: DateOrder; asOf?: string | undefined },
  indices: Indices,
): CurveQuote {
  const { kind, frequency, currency, ceased } = indices.get(index);
  const label = withoutTypeWord(text.label);
  const word = text.type || text.label.replace(label, '').trim();
  const stated = word ? readChoice(word, TYPES, TYPE_WORDS) : undefined;
  const tenor = tenorIn(label);
  const date = (cell: string): string => readDate(cell, dateOrder);
  if (stated === 'future' || isFuture(label)) {
    const coded = contractCoded(label);
    if (coded && !sharesCurve([coded.index], index, indices))
      throw new InputError(`${quoted(label)} is a future on ${coded.index}, and this is a curve of ${index}`);
    const contractTenor = coded?.contractTenor ?? tenor ?? text.contract ?? '3M';
    const start = isFuture(label)
      ? toIso(futureStart(contractMonth(label, asOf), contractTenor, indices.get(index), indices))
      : date(text.start || label);
    return check(quoteSchema, { type: 'future', start, tenor: contractTenor, price: text.value('decimal') });
  }
  const rate = plausibleRate(text.value(unit));
  const fra = FRA.exec(label);
  if (fra) return check(quoteSchema, { type: 'fra', start: `${+fra[1]}M`, tenor: `${+fra[2] - +fra[1]}M`, rate });
  if (stated === 'fra') return check(quoteSchema, { type: 'fra', start: tenorIn(text.start ?? ''), tenor, rate });
  if (!tenor) {
    if (!text.start || !text.end)
      throw new InputError(
        `${quoted(text.label)} is not a tenor, a FRA such as 3x9, a contract such as Mar 27, or a start and an end date`,
      );
    return { type: 'ois', start: date(text.start), end: date(text.end), rate };
  }
  const short = tenorYears(tenor) <= tenorYears(kind === 'overnight' ? '1D' : frequency);
  // On an overnight index, the market's "swap" is an OIS.
  const isDeposit = stated === 'deposit' || (short && (!stated || kind === 'overnight'));
  const longer = kind === 'overnight' ? 'ois' : (stated ?? 'swap');
  const type = isDeposit ? 'deposit' : longer;
  // Dollar swaps count their fixed leg as an OIS does. Scripts expect that stated, and a market's own index needs it.
  const moneyBasis = type === 'swap' && currency === 'USD' && !ceased;
  return check(quoteSchema, { type, tenor, rate, ...(moneyBasis && { fixedDayCount: 'ACT/360' }) });
}
