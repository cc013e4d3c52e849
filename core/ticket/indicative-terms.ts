/** A quote's terms as its client is shown them. */
import { withMarketDate } from '../dealing/stale-market';
import type { Market } from '../market/market';
import { caveatOf } from '../pricing/caveat';
import { tradeWarnings } from '../pricing/trade-warnings';
import type { Trade } from '../trades/schema';
import { isEstimate, termsAsQuoted, type OfferedQuote } from './offered-quote';

interface IndicativeTerms {
  /** Each with its quoted premium. */
  legs: Trade[];
  /** What the price rests on. */
  caveat: string;
  /** Whether any price is the desk's estimate, and not a bank's quote. */
  estimated: boolean;
}

/** Of one quote, or of a package's. */
export function indicativeTerms(quotes: readonly OfferedQuote[], market: Market, today: string): IndicativeTerms {
  const caveat = caveatOf(quotes.flatMap(({ terms }) => tradeWarnings(terms, market)));
  return {
    legs: quotes.map((quote) => termsAsQuoted(quote, market)),
    ...withMarketDate(today, { caveat }, market, quotes[0].terms.index),
    estimated: quotes.some(isEstimate),
  };
}
