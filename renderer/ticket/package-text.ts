import type { Output } from '../client/api';
import { date } from '../locale/format';
import { formatNetPremium } from '../shared/net-premium';
import { sideVerb } from '../shared/sides';

export type PackageView = Output<'pricePackage'>;
export type PackagePrice = NonNullable<PackageView['price']>;

export const formatLeg = ({ terms, summary, start, end }: PackagePrice['legs'][number]): string =>
  `${sideVerb(terms)} ${summary}, ${date(start)} to ${date(end)}`;

/** For the other side to read, so with no mid. */
export const packageChatLine = (price: PackagePrice): string =>
  `As one package, we ${price.legs.map(formatLeg).join('; and ')}: ${formatNetPremium(price)}. ${price.caveat}`;
