/** A deal's side in its product's own words: a swap pays or receives fixed. */
import { session } from '../state/session.svelte';

const productNamed = (product: string | undefined): (typeof session.catalogue.products)[number] | undefined =>
  session.catalogue.products.find(({ name }) => name === product);

const sidesOf = (product: string | undefined): Record<'buy' | 'sell', string> | null | undefined =>
  productNamed(product)?.sides;

/** "buyer", or "fixed-rate payer". */
export const buyerOf = (product: string | undefined): string => productNamed(product)?.buyer ?? 'buyer';

export function sideLabel({ product, side }: { product?: string | undefined; side?: string | undefined }): string {
  return (sidesOf(product) ?? { buy: 'Buy', sell: 'Sell' })[side === 'sell' ? 'sell' : 'buy'];
}

export const sideOptions = (product: string | undefined): [string, string][] =>
  ['buy', 'sell'].map((side) => [side, sideLabel({ product, side })]);

/** To go before a deal's summary in a sentence: "sell", or "pay fixed on". */
export const sideVerb = (terms: Parameters<typeof sideLabel>[0]): string =>
  `${sideLabel(terms).toLowerCase()}${sidesOf(terms.product) ? ' on' : ''}`;
