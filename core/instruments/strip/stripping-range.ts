/** One deal's value under each stripping method: how much of its price is the method's, and not the quotes'. */
import { attempt, InputError } from '../../basics/errors';
import { cash } from '../../basics/text';
import { warning } from '../../basics/warnings';
import { markedMarket } from '../../market/mark-vols';
import type { Market } from '../../market/market';
import { PRODUCTS } from '../../trades/products';
import { STRIPPINGS, type SurfaceData } from '../../vols/schema';
import type { StrippingRange } from '../caplet-strip';
import { modelOf, presentValue, withVolsOf, type StripPricer } from './kernel';
import { isMaterialAmount } from './materiality';
import type { Strip } from './resolve';

type Stripping = (typeof STRIPPINGS)[number];

const NAMES: Record<Stripping, string> = { step: 'stepped', linear: 'linear', smooth: 'smooth' };

/** Caplet vols are not stripped, so `step` and `linear` are one method for them. */
const methodsFor = ({ kind, stripping }: SurfaceData): readonly Stripping[] =>
  kind === 'cap' ? STRIPPINGS : [stripping === 'linear' ? 'linear' : 'step', 'smooth'];

const strippedBy = (market: Market, data: SurfaceData, stripping: Stripping): Market =>
  stripping === (data.stripping ?? 'step')
    ? market
    : market.derived(`stripped ${data.index} ${stripping}`, () => markedMarket(market, { ...data, stripping }));

/**
 * For a deal that has just been priced. Undefined unless it reads caplet vols from a grid: a digital always takes the
 * smooth fit, and a calibrated model takes the quoted caps, whatever the method.
 */
export function strippingRange(pricer: StripPricer, deal: Strip): StrippingRange | undefined {
  const { linear, digital } = PRODUCTS[deal.terms.product];
  const { surface } = modelOf(pricer, deal);
  if (linear || digital || !surface?.quotes.length) return undefined;
  const { data } = surface;
  const values = methodsFor(data).flatMap((stripping) => {
    const market = strippedBy(pricer.market, data, stripping);
    const value = attempt(() => presentValue(withVolsOf(pricer, market), deal));
    return value instanceof InputError ? [] : [{ stripping, value }];
  });
  if (values.length < 2) return undefined;
  const low = Math.min(...values.map(({ value }) => value));
  const high = Math.max(...values.map(({ value }) => value));
  if (!isMaterialAmount(pricer, deal, high - low)) return { values, low, high };
  const each = values.map(({ stripping, value }) => `${cash(value, 0)} ${NAMES[stripping]}`);
  const text = `The value depends on how the vols are stripped: ${each.join(', ')}.`;
  return { values, low, high, warning: warning('vol-stripping-range', text) };
}
