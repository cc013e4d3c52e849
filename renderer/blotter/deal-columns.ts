import type { ColDef } from 'ag-grid-community';
import type { WarningLabel } from '../../electron/runtime/protocol';
import type { Output } from '../client/api';
import { cash, capitalise } from '../locale/format';
import { warningStyle, numberColumn, termsColumns, textColumn, warningsColumn } from './columns';

export type DealRow = Output<'dealRows'>['rows'][number];

export const KEPT_DATES =
  'It keeps the dates that it was booked with. Its terms would now roll to others, so check it against its confirmation.';

export const CONFIRMATION_NAMES: Record<DealRow['confirmation'], string> = {
  'to-send': 'To send',
  sent: 'Sent',
  agreed: 'Agreed',
};

const errorIn = (value: number | string | undefined): string | undefined =>
  typeof value === 'string' ? value : undefined;
const byName = new Intl.Collator('en', { numeric: true });

/** Status, notional, strikes and value follow the market, so they are looked up and are not in the rows. A value that is text is the reason for none. */
export const dealColumns = (
  statusOf: (row: DealRow) => string,
  valueOf: (row: DealRow) => number | string | undefined,
  notionalOf: (row: DealRow) => number | null,
  strikesOf: (row: DealRow) => Pick<DealRow, 'strike' | 'strike2'>,
  accruedOf: (row: DealRow) => number | null,
  warningsOf: (row: DealRow) => readonly WarningLabel[],
): ColDef<DealRow>[] => [
  {
    ...textColumn<DealRow>('id', 'Deal', 3.6, (row) => row.id),
    pinned: 'left',
    comparator: (a: string, b: string) => byName.compare(a, b),
  },
  textColumn<DealRow>('book', 'Book', 3.6, (row) => row.book),
  {
    ...textColumn<DealRow>('status', 'Status', 4, statusOf, capitalise),
    valueFormatter: ({ data }) => (data ? `${data.keptDates ? '⚑ ' : ''}${capitalise(statusOf(data))}` : ''),
    tooltipValueGetter: ({ data }) => (data?.keptDates ? KEPT_DATES : undefined),
  },
  ...termsColumns<DealRow>(
    notionalOf,
    'The notional of the period under way, less what has been unwound',
    strikesOf,
    'the period under way',
  ),
  numberColumn<DealRow>(
    'premium',
    'Premium',
    'What the buyer pays in all, instalments included.',
    (row) => row.premium,
  ),
  numberColumn<DealRow>(
    'accrued',
    'Accrued',
    'The payoff of unpaid periods for the days gone by, on the rate as fixed so far.',
    accruedOf,
  ),
  numberColumn<DealRow>('clean', 'Clean value', 'Our value less what has accrued.', (row) => {
    const value = valueOf(row);
    const accrued = accruedOf(row);
    return typeof value === 'number' && accrued !== null ? value - accrued : null;
  }),
  textColumn<DealRow>('confirmation', 'Confirm', 4, (row) => CONFIRMATION_NAMES[row.confirmation]),
  { ...textColumn<DealRow>('uti', 'UTI', 12, (row) => row.uti), hide: true },
  {
    ...numberColumn<DealRow>('version', 'Version', 'How many times it has been stored.', (row) => row.version),
    hide: true,
  },
  {
    ...numberColumn<DealRow>(
      'value',
      'Our value',
      'The dirty value: at mid, with what has accrued and without the premium.',
      (row) => [valueOf(row)].find((value) => typeof value === 'number') ?? null,
      (value, row) => (typeof valueOf(row) === 'string' ? 'no price' : cash(value)),
    ),
    ...warningStyle(warningsOf, (row) => errorIn(valueOf(row))),
    pinned: 'right',
  },
  warningsColumn(warningsOf, (row) => errorIn(valueOf(row))),
];
