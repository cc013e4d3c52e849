/** A history stores no currency, so it is inferred from the names of the history and its series, where they say. */
import type { Indices } from '../indices/indices';

const CURRENCY_PATTERNS: Record<string, RegExp> = {
  USD: /\b(usd|(us|u s|daily) treasur(y|ies)|ust|fed funds|effr|sofr|dgs)\b/,
  EUR: /\b(eur|euro|euribor|estr|eonia|ecb|bunds?)\b/,
  GBP: /\b(gbp|uk|sterling|gilts?|sonia|bank of england|boe)\b/,
  CHF: /\b(chf|swiss|saron|snb)\b/,
  JPY: /\b(jpy|yen|jgbs?|tonar?|tibor)\b/,
  CAD: /\b(cad|canada|canadian|corra|cdor)\b/,
  AUD: /\b(aud|australian?|bbsw|aonia)\b/,
  SEK: /\b(sek|swedish|stibor|swestr)\b/,
  NOK: /\b(nok|nibor|nowa)\b/,
  DKK: /\b(dkk|cibor)\b/,
  NZD: /\b(nzd|bkbm)\b/,
};

/** Null if the names point to no currency, or to several. */
export function historyCurrency(names: readonly string[], indices: Indices): string | null {
  const text = names
    .join(' , ')
    .toLowerCase()
    .replaceAll('€str', 'estr')
    .replace(/[^a-z,]+/g, ' ')
    .replace(/\beuro (?=dollar|yen)/g, 'euro');
  const words = new Set(text.split(' '));
  const found = new Set([
    ...Object.keys(CURRENCY_PATTERNS).filter((currency) => CURRENCY_PATTERNS[currency].test(text)),
    ...indices.names.map(indices.currencyOf).filter((currency) => words.has(currency.toLowerCase())),
  ]);
  return found.size === 1 ? [...found][0] : null;
}
