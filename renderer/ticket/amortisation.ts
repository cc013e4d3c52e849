import { cash, percent } from '../locale/format';
import type { TicketPrice } from './types';

/** How a notional that was typed with an amortisation term was read. */
export function formatAmortisation({ amortisation, trade }: TicketPrice): string | undefined {
  if (!amortisation) return undefined;
  const { loanRate } = amortisation;
  const kind = loanRate === 0 ? 'Straight line' : `Level payments at ${percent(loanRate, 2)}`;
  return `${kind}, down to ${cash([trade.notional].flat().at(-1))}`;
}
