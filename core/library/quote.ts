/** A line of shorthand as `caplet quote` and the library's `quote` give it. */
import { InputError } from '../basics/errors';
import { quoted } from '../basics/text';
import { warningFields } from '../basics/warnings';
import { dateCandidates } from '../formats/text/date-text';
import type { Locale } from '../formats/text/trade-fields';
import type { Market } from '../market/market';
import { MAX_LINE_LENGTH } from '../ticket/defaults';
import type { Form } from '../ticket/form';
import type { TicketPrice } from '../ticket/price-ticket';
import { lineToTicket, priceTicketOrThrow } from '../ticket/shorthand/quote-line';
import type { QuoteOptions } from './inputs';
import type { QuoteResult } from './results';

/** The window takes the order from the system's region. A script has none, so 03/04/2027 is refused and not guessed. */
function refuseAmbiguousDates({ start = '', end = '' }: Form): void {
  for (const text of [start, end]) {
    const { dmy, mdy } = dateCandidates(text);
    if (dmy && mdy && dmy !== mdy)
      throw new InputError(`Is ${quoted(text)} ${dmy} or ${mdy}? Write it as one of those, or give the date order`);
  }
}

/** `price` and `assumed` have what the command's table shows besides the result. */
export function priceLine(
  line: unknown,
  market: Market,
  { dateOrder, decimal, ...settings }: QuoteOptions,
): { result: QuoteResult; price: TicketPrice; assumed: Form } {
  if (typeof line !== 'string') throw new InputError('The line must be text, such as "sell 50m 5y sofr cap 4.5"');
  if (line.length > MAX_LINE_LENGTH) throw new InputError(`The line is longer than ${MAX_LINE_LENGTH} characters`);
  const locale: Locale = { decimal: decimal === 'comma' ? ',' : '.', dateOrder: dateOrder ?? 'dmy' };
  const { form, assumed } = lineToTicket(line, settings, locale, market);
  if (!dateOrder) refuseAmbiguousDates(form);
  const price = priceTicketOrThrow(form, locale, market);
  const { trade, currency, prices, dealsOn, warnings } = price;
  return {
    result: {
      trade,
      currency,
      bid: prices.bid.cash,
      mid: prices.mid.cash,
      offer: prices.offer.cash,
      dealsOn,
      assumed,
      ...warningFields(warnings.map(({ code, text }) => ({ code, text }))),
    },
    price,
    assumed: Object.fromEntries(assumed.map((field) => [field, form[field]])),
  };
}
