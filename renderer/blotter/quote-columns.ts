import type { ColDef } from 'ag-grid-community';
import { cash, change, dateTime, fixed, capitalise, tone } from '../locale/format';
import {
  inWorkbookAs,
  warningStyle,
  numberColumn,
  termsColumns,
  textColumn,
  warningsColumn,
  type QuoteRow,
  toneStyle,
} from './columns';

const toneOf = ({ move }: QuoteRow): string => tone(move?.toUs);

function direction(row: QuoteRow): string {
  if (!row.move) return '';
  return { good: 'For', bad: 'Against' }[toneOf(row)] ?? 'Flat';
}

const moveColumnStyle: ColDef<QuoteRow> = { pinned: 'right', cellStyle: ({ data }) => toneStyle(data?.move?.toUs) };

export const quoteColumns: ColDef<QuoteRow>[] = [
  {
    ...numberColumn<QuoteRow>(
      'id',
      'Quote',
      'The enquiry’s traded or latest quote; ×2 means that it was quoted twice.',
      (row) => row.id,
      (id, { history }) => `Q${id}${history.length > 1 ? ` ×${history.length}` : ''}`,
    ),
    type: undefined,
    pinned: 'left',
  },
  textColumn<QuoteRow>('status', 'Status', 4.4, (row) => row.enquiryStatus, capitalise),
  { ...textColumn<QuoteRow>('at', 'Time', 10, (row) => row.at, dateTime), ...inWorkbookAs('time'), hide: true },
  ...termsColumns<QuoteRow>(),
  numberColumn<QuoteRow>(
    'premium',
    'Premium',
    'As typed; or else the offer for a sale and the bid for a purchase.',
    (row) => row.premium,
  ),
  {
    ...numberColumn<QuoteRow>('mid', 'Quoted mid', 'Its value to a buyer when quoted.', (row) => row.mid),
    pinned: 'right',
  },
  {
    ...numberColumn<QuoteRow>(
      'current',
      'Mid now',
      'The same on the market in use.',
      (row) => row.current,
      (value, row) => (row.error ? 'no price' : cash(value)),
    ),
    ...warningStyle<QuoteRow>(
      (row) => row.warningLabels,
      (row) => row.error,
    ),
    pinned: 'right',
  },
  {
    ...numberColumn<QuoteRow>(
      'change',
      'Move',
      'Mid now less quoted mid, while the quote is open.',
      (row) => row.move?.cash ?? null,
      change,
    ),
    ...moveColumnStyle,
  },
  {
    ...numberColumn<QuoteRow>(
      'moveBp',
      'Move bp',
      'The move in basis points upfront, of the highest notional.',
      (row) => row.move && row.move.upfront * 1e4,
      (value) => fixed(value, 1, true),
    ),
    ...inWorkbookAs(1),
    ...moveColumnStyle,
  },
  {
    ...textColumn<QuoteRow>('direction', 'To us', 4.2, direction),
    headerTooltip:
      'If it were dealt now at the price quoted. A rise is against us when we sell, and for us when we buy.',
    ...moveColumnStyle,
  },
  warningsColumn<QuoteRow>(
    (row) => row.warningLabels,
    (row) => row.error,
  ),
];
