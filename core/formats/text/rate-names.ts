/** Which rate a heading, a title or a publisher's series code speaks of. */
import { BUILT_IN_INDICES } from '../../indices/built-in';
import type { IndexName, Indices } from '../../indices/indices';
import { tenorIn } from './date-text';

export interface RateName {
  /** As the file has it. */
  text: string;
  /** Those that it could be; none if it is a rate of some other kind. */
  indices: IndexName[];
}

/** Codes of the ECB, the Bundesbank, SIX and the central banks of England, Switzerland and Japan, which all publish in percent. */
export const PUBLISHERS_CODE = /EU000A2X2A25|BBIG1|IUDSOIA|CH0049613687|zirepo|STRDCLUCON/i;

const ABBREVIATIONS: [RegExp, string][] = [
  [/[_./,;:()]+/g, ' '],
  [/secured overnight financing rate|sofrrate/g, 'sofr'],
  [/sterling overnight index average|iudsoia/g, 'sonia'],
  [/euro short[- ]term rate|eu000a2x2a25 wt|ecbestrvolwgttrmdmnrt|€str/g, 'estr'],
  [/swiss average rate (overnight|on\b)|zirepo h0\b/g, 'saron'],
  [
    /tokyo overnight average( rate)?|strdclucon\b|無担保コール|uncollaterali[sz]ed (overnight )?call rate|call rate +uncollaterali[sz]ed/g,
    ' tona ',
  ],
  [/canadian overnight repo rate average|avg intwo/g, 'corra'],
  [/\btsfr/g, 'term sofr '],
  [/\bm(0[1369]|12)\b/g, '$1m'],
  [/\bone[- ]month/g, '1m'],
  [/\bthree[- ]month/g, '3m'],
  [/\bsix[- ]month/g, '6m'],
  [/\btwelve[- ]month/g, '12m'],
];

const OTHER_RATES = new RegExp(
  [
    String.raw`\b(effr|dff|fedl01|obfr|tgcr|bgcr|iorb|eonia|ronia|aonia|sora|bsby|ameribor|cdor|swestr|destr|nowa|honia|polonia|zaronia|scron|saion|scion)\b`,
    String.raw`\b(ni|ci|wi|pri|ti|hi|ji|si|bu)bor\b|fed(eral)? ?funds|bank funding|general collateral`,
    String.raw`\b(d?prime|(bank|base|policy) rate|deposit facility|zirepo h\d+|iud[a-z]{3}\w|dgs\d\w*|dtb\d\w*|t-?bills?)\b`,
    String.raw`treasury (yield|bill|constant)|eu000a2(qqf|x2a25 \w)|percentile|\bsofr(1|25|75|99|vol)\b`,
    String.raw`\b(term sonia|sonia term|term estr|estr term|efterm|sar\d+mc?|term corra|torf)\b|compounded (estr|sonia|saron|tona|corra) average`,
  ].join('|'),
);

function tenorNamed(words: string): string | undefined {
  const [, count, unit] =
    /(?<!\d)0*(\d\d?)[- ]?(m|w|y)(?:o|onths?|th|eeks?|ears?|r|k|td\w*)?(?![a-z])/.exec(words) ?? [];
  return count && `${count}${unit.toUpperCase()}`;
}

/** The indices of the family that the words name, narrowed by any tenor or currency in them. */
function familyNamed(words: string, indices: Indices): IndexName[] | undefined {
  const tenor = tenorNamed(words);
  const currency = /\b(usd|eur|gbp|chf|jpy)/.exec(words.replace('sterling', 'gbp'))?.[1].toUpperCase();
  const family = (part: string): IndexName[] =>
    indices.names.filter((name) => name.includes(part) && (!tenor || indices.get(name).frequency === tenor));
  if (words.includes('euribor')) return family('EURIBOR');
  if (words.includes('stibor')) return /\b(t n|tn)\b/.test(words) ? [] : family('STIBOR');
  if (words.includes('bbsw')) return family('BBSW');
  if (/libor|\b(usd|gbp)(\d+m|on)td/.test(words))
    return family('LIBOR').filter((name) => !currency || indices.currencyOf(name) === currency);
  if (!words.includes('sofr')) return undefined;
  if (/(90|180)[- ]?d/.test(words)) return [];
  // The 30 of "30 Dec" is a day of the month.
  if (/30[- ]?d(?!e[cz])|sofrai|(?<!weighted )(average|avg)/.test(words)) return family('SOFR-30D');
  if (/(?<!(short|long)[- ])\bterm/.test(words)) return family('TERM-SOFR');
  return /\d[- ]?m(o|onth)?[- ]sofr|sofr[- ]?\d+[- ]?m/.test(words)
    ? [...family('TERM-SOFR'), ...family('SOFR-30D')]
    : undefined;
}

/** Undefined if the text names no rate. `findIndex` finds an index by its own name or an alias. */
export function rateNamed(
  text: string,
  indices: Indices,
  findIndex: (words: string) => IndexName | undefined,
): RateName | undefined {
  const words = ABBREVIATIONS.reduce((all, [from, to]) => all.replace(from, to), text.slice(0, 300).toLowerCase());
  const found = findIndex(words);
  if (found && !BUILT_IN_INDICES.names.includes(found)) return { text, indices: [found] };
  if (OTHER_RATES.test(words)) return { text, indices: [] };
  const named = familyNamed(words, indices) ?? (found && [found]);
  return named ? { text, indices: named } : undefined;
}

export const CURRENCY_CODES = 'usd|eur|gbp|chf|jpy|cad|aud|nzd|sek|nok|dkk|pln|czk|huf|cny|hkd|sgd|inr|krw|mxn|brl|zar';

/** The currencies that the text speaks of. */
export function currenciesIn(text: string): string[] {
  const words = text
    .slice(0, 2000)
    .replaceAll('_', ' ')
    .replace(/\b(yen|call rate|bank of japan)\b/gi, 'JPY')
    .replace(/\bsterling\b/gi, 'GBP');
  return words.match(new RegExp(`\\b(${CURRENCY_CODES})\\b`, 'gi'))?.map((code) => code.toUpperCase()) ?? [];
}

/** A time of day, a day count, a lag, or the middle of a code such as an ISIN. */
const NOT_A_TENOR =
  /(?<!\d[:.]?)\d[\d:.]* ?a\.m\b|\/36[05]|(?<!\d)\d+[ -]?(d|days?) (lag|look|shift)|(?<=[a-z])\d+[ajt](?![a-z])/gi;

/** The first tenor in a heading, such as "Swap 5Y" or "US10Y". A forward such as 5y5y has none. */
export function tenorInWords(heading: string): string | undefined {
  // The Treasury heads its six-week bill "1.5 Month".
  const text = heading
    .slice(0, 300)
    .replace(/^1\.5 Mo\w*/i, '6W')
    .replace(NOT_A_TENOR, ' ');
  const pair = /(?<!\d)\d+ ?[ym] ?x?\d+ ?[ym]\b/i.exec(text);
  if (pair) return tenorIn(pair[0]);
  return text
    .match(/(?<!\d)\d+([.,]\d+)?[ -]?[a-z]+/gi)
    ?.map(tenorIn)
    .find(Boolean);
}

/** Swaps and government bonds on Bloomberg, and the Federal Reserve's series. A number is years, a letter months, and Z weeks. */
const TICKER =
  /^(?:usosfr|usso|usswap|ussw|eusa|euswe|eeswe|bpsws?|sfsnt|sfsw|jyso|jysw|cdso|cdsw|sksw|adswap|adsw|adso|gdbr|gukg|gjgb|gcan|gacgb|dgs|dswp|sveny|svenpy)(\d{0,2})([a-kz]?)(?: (?:[a-z]{3,4} )?(?:curncy|index))?$/i;

export function tenorOfTicker(text: string): string | undefined {
  // The Bank of Canada counts in hundredths of a year.
  const hundredths = /^ZC(\d{3,4})YR$/i.exec(text);
  if (hundredths) return tenorIn(`${Number(hundredths[1]) / 100}y`);
  const [, count = '', letter = ''] = TICKER.exec(text.toLowerCase()) ?? [];
  if (letter === 'z') return tenorIn(`${count}w`);
  return letter ? `${12 * Number(count) + 'abcdefghijk'.indexOf(letter) + 1}M` : tenorIn(`${count}y`);
}
