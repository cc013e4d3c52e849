/** Traded prices and brokers' straddles as targets for a mark. Each is read and priced as the ticket would. */
import { attempt, InputError } from '../basics/errors';
import { basisPoints } from '../basics/text';
import { yearsBetween } from '../dates/day';
import { readStraddleRun } from '../formats/readers/straddles';
import type { Locale } from '../formats/text/trade-fields';
import { spotDate } from '../indices/indices';
import { isStrip } from '../instruments/caplet-strip';
import { tenorMonths, type MarkTarget } from '../market/mark-vols';
import type { Market } from '../market/market';
import { surfaceDataFor } from '../market/vol-kind';
import { inUnits, toCash } from '../pricing/two-way';
import type { Form } from '../ticket/form';
import { readForm } from '../ticket/read-form';
import { readShorthand } from '../ticket/shorthand/read-shorthand';
import { solveTicket } from '../ticket/solve-ticket';
import { describeTrade } from '../trades/describe';
import { PRODUCTS } from '../trades/products';
import { quotedIndex } from '../vols/quoted-cap';
import { straddleName, type SurfaceData } from '../vols/schema';

export interface PriceTarget extends MarkTarget {
  /** The deal as it was read. */
  summary: string;
}

const DEFAULT_FORM: Form = { side: 'buy', notional: '100m' };
const EXAMPLE = '5y cap 4 @ 120bp';

/** The price is the bought deal's mid, whichever side dealt. */
function targetOf(form: Form, data: SurfaceData, market: Market, locale: Locale): PriceTarget {
  const { premium, ...draft } = readForm(form, locale, market);
  if (!premium) throw new InputError(`Give the price after @, as in ${EXAMPLE}`);
  if (draft.solveFor) throw new InputError('Give every strike: here it is the vol that is solved for');
  if (draft.model !== 'surface') throw new InputError('Leave out the vol: it is solved from the price');
  const { product, index } = draft.trade;
  if (PRODUCTS[product].linear) throw new InputError(`A ${product} says nothing of vols`);
  if (surfaceDataFor(market.data, index)?.index !== data.index)
    throw new InputError(`${index} is not priced on the ${data.index} surface`);
  const { trade, deal } = solveTicket({ ...draft, premium: undefined }, market);
  const span = isStrip(deal) ? deal.span() : undefined;
  if (!span) throw new InputError('That deal has no caplet');
  const spot = spotDate(market.indices.get(index), market.asOf);
  const monthsTo = (day: number): number => Math.round(12 * yearsBetween(spot, day));
  const upfront = (cash: number): number => inUnits(cash, deal, market).upfront;
  const level = upfront(toCash(premium, deal, market));
  const summary = describeTrade(trade, market.indices);
  return {
    label: `A price of ${basisPoints(level)}`,
    summary,
    months: Math.max(1, monthsTo(span.end)),
    startMonths: form.start ? monthsTo(span.start) : 0,
    level,
    levelOn: (on) => upfront(deal.sign * deal.value(on)),
  };
}

export function tradeTarget(line: string, data: SurfaceData, market: Market, locale: Locale): PriceTarget {
  const read = readShorthand(line, { ...DEFAULT_FORM, index: data.index }, locale, market.indices);
  if (!read) throw new InputError(`Name the product, as in ${EXAMPLE} or 2x5 straddle @ 310bp`);
  if (read.assumed.includes('end')) throw new InputError(`Give the term, as in ${EXAMPLE}`);
  if (read.assumed.includes('notional') && readForm(read.form, locale, market).premium?.unit === 'cash')
    throw new InputError('A price in cash needs its notional, as in 50m; for bp upfront, write bp after it');
  return targetOf(read.form, data, market, locale);
}

export function straddleTargets(text: string, data: SurfaceData, market: Market, locale: Locale): PriceTarget[] {
  return readStraddleRun(text).map(({ start, end, premiumBp }) => {
    const from = tenorMonths(start);
    const name = straddleName({ start, end });
    const form: Form = {
      ...DEFAULT_FORM,
      product: 'straddle',
      index: quotedIndex(data, end),
      ...(from > 0 && { start }),
      end: `${Math.round(tenorMonths(end) - from)}m`,
      capStrike: 'atm',
      premium: `${premiumBp.toFixed(8)}bp`,
    };
    const target = attempt(() => targetOf(form, data, market, locale));
    if (target instanceof InputError) throw new InputError(`The ${name} straddle: ${target.message}`);
    const summary = `${name} straddle${form.index === data.index ? '' : ` on ${form.index}`}`;
    return { ...target, label: `The ${name} straddle at ${basisPoints(target.level)}`, summary };
  });
}
