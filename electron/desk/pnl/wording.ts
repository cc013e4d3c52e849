/** The words that the P&L's PDF and workbook share. */
import { COMPONENT_LABELS, type PnlScope } from '../../../core/api/pnl';
import type { Period } from './periods';

export const PART_LABELS = [...COMPONENT_LABELS, ['fx', 'FX'], ['total', 'P&L']] as const;

export const scopeName = ({ book, counterparty, deal, currency }: PnlScope): string =>
  [
    deal === null ? (book ?? 'All books') : `Deal ${deal} and its hedges`,
    counterparty !== null && `deals with ${counterparty}`,
    currency !== null && `${currency} deals only`,
  ]
    .filter(Boolean)
    .join(', ');

const PERIOD_NAMES = { day: 'Day', month: 'Month to date', year: 'Year to date' };

export const periodName = ({ from }: Period): string =>
  typeof from === 'string' ? PERIOD_NAMES[from] : 'Between two markets';

export const FX_METHOD =
  'Each day’s P&L is converted at that day’s closing rate. The FX part is the opening position times the day’s change in the rate. A period is the sum of its days, so cash counts at the closing rate of the day it was paid.';
