import type { Output } from '../client/api';

export type Report = NonNullable<Output<'explainPnl'>>;

const PARTS = [
  ['carry', 'Carry', 'The days pass, with rates setting at their forwards and the vol quotes held.'],
  ['fixings', 'Fixings and cash', 'Rates set where they really did, and what fell due is paid.'],
  ['delta', 'Delta', 'The first-order effect of the move in the curves.'],
  ['gamma', 'Gamma', 'The second-order effect of that move.'],
  ['vega', 'Vega', 'The later vol quotes in place of the earlier ones.'],
  [
    'deals',
    'New or changed',
    'Deals booked, corrected, restructured, novated, unwound, moved or cancelled, net of their premiums and fees.',
  ],
  ['remainder', 'Remainder', 'What the other parts leave: mostly rates and vols moving together.'],
  ['fx', 'FX', 'Each day’s opening position in another currency, times that day’s change in the exchange rate.'],
] as const;

export const isConverted = ({ currency, currencies }: Report): boolean =>
  currencies.some((one) => one.currency !== currency);

/** FX is among them only where something is converted. */
export const partsOf = (report: Report): (typeof PARTS)[number][] =>
  PARTS.filter(([part]) => part !== 'fx' || isConverted(report));
