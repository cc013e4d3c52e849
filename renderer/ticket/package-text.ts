import type { Output } from '../client/api';
import { date } from '../locale/format';
import { formatNetPremium } from '../shared/net-premium';

export type PackageView = Output<'pricePackage'>;
export type PackagePrice = NonNullable<PackageView['price']>;

function formatSide({ product, side }: PackagePrice['legs'][number]['terms']): string {
  if (product === 'swap') return side === 'sell' ? 'receive fixed on' : 'pay fixed on';
  return side === 'sell' ? 'sell' : 'buy';
}

export const formatLeg = ({ terms, summary, start, end }: PackagePrice['legs'][number]): string =>
  `${formatSide(terms)} ${summary}, ${date(start)} to ${date(end)}`;

/** For the other side to read, so with no mid. */
export const packageChatLine = (price: PackagePrice): string =>
  `As one package, we ${price.legs.map(formatLeg).join('; and ')}: ${formatNetPremium(price)}. ${price.caveat}`;
