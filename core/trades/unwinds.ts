import { fromIso, type Day } from '../dates/day';
import type { Trade } from './schema';

/** Whether a payment fell due before the deal was novated to its counterparty, and so belongs to the original deal. */
export const precedesNovation = ({ novatedFrom }: Trade, pay: Day): boolean =>
  novatedFrom !== undefined && pay <= fromIso(novatedFrom.date);

/** What unwinds and novations have left of a payment due on `pay`; with no date, of the deal from now on. */
export function remainingShare(trade: Trade, pay: Day = Infinity): number {
  if (precedesNovation(trade, pay)) return 0;
  let left = 1;
  for (const { date, share } of trade.unwinds ?? []) if (fromIso(date) < pay) left *= 1 - share;
  return left;
}

/** Whether the last of the deal passed to another counterparty. */
export const isNovatedInFull = ({ unwinds }: Trade): boolean =>
  unwinds?.find(({ share }) => share === 1)?.novatedTo !== undefined;
