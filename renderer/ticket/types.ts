import type { Output } from '../client/api';

export type TicketView = Output<'priceTicket'>;
export type TicketPrice = NonNullable<TicketView['price']>;

export const STRIKE_LABELS = {
  capStrike: 'Cap strike',
  floorStrike: 'Floor strike',
  upperStrike: 'Upper strike',
  fixedRate: 'Fixed rate',
} as const;

export const UNIT_LABELS = { upfront: '% of notional', cash: 'Cash', running: 'bp a year' } as const;
export type PremiumUnit = keyof typeof UNIT_LABELS;
