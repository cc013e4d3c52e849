/** The valuation of a book, a counterparty's deals or a loan's hedges, as PDF or xlsx. */
import { decimalsOf } from '../../../core/basics/currency';
import { attempt, InputError } from '../../../core/basics/errors';
import { counted } from '../../../core/basics/text';
import { labelsOf, type GradedWarning } from '../../../core/basics/warnings';
import { fromIso } from '../../../core/dates/day';
import type { Market } from '../../../core/market/market';
import { groupBy, sum } from '../../../core/math/arrays';
import {
  accruedAmounts,
  currentNotional,
  currentPeriod,
  maturityOf,
  positionValues,
} from '../../../core/portfolio/positions';
import { strikesIn, termsRow, type TermsRow } from '../../../core/portfolio/terms-row';
import { discountedTotal, unpaidPremium, type PremiumPayment } from '../../../core/trades/premium';
import { sideSign, type Trade } from '../../../core/trades/schema';
import type { Desk } from '../shared/desk';
import { packagesByDeal } from '../shared/packages';
import { describeMarkCorrections } from '../shared/repriced-marks';
import type { Pdf } from './file';
import {
  heading,
  money,
  numberColumnWidth,
  pdfOf,
  rate,
  smallPrint,
  table,
  warningLines,
  type Letterhead,
} from './pdf';
import { BASIS_HEADS, basisCells, basisCollector, type DealBasis, type KeyedBasis } from './statement-basis';
import type { Scope } from './statement-scope';
import { amountCell, dateCell, headCell, rateCell, textCell, workbookOf } from './workbook';

interface Valued extends TermsRow, DealBasis {
  id: string;
  value: number | null;
  accrued: number | null;
  premiumDue: number | null;
  error: string;
}

export interface Statement {
  title: string;
  /** From whose side the values are. */
  holder: string;
  asOf: string;
  rows: Valued[];
  totals: { label: string; currency: string; value: number; accrued: number; premiumDue: number }[];
  basis: string;
  bases: KeyedBasis[];
  warnings: GradedWarning[];
}

const MOST_IN_PDF = 5000;
const HEADS = [
  'Deal',
  'Counterparty',
  'Side',
  'Product',
  'Index',
  'End',
  'Notional',
  'Strike',
  'Strike 2',
  'Value',
  'Premium due',
];
const KEY_TO_NOTES =
  'In a deal’s notes, the letter is its basis and the numbers are its warnings. Its vol is the mean over its caplets, weighted by vega.';
const BASIS_SHEET = 'Basis and warnings';
const CLEAN_HEADS = ['Accrued', 'Clean value'];
const TOTAL_HEADS = ['Total', 'Value', 'Premium due', 'Net', ...CLEAN_HEADS];

const totalFigures = ({ value, premiumDue, accrued }: Statement['totals'][number]): number[] => [
  value,
  premiumDue,
  value + premiumDue,
  accrued,
  value - accrued,
];
const cleanValue = ({ value, accrued }: Valued): number | null =>
  value === null || accrued === null ? null : value - accrued;

const negated = (amount: number | null): number | null => (amount === null ? null : 0 - amount);
const fromOtherSide = (row: Valued, counterparty: string): Valued => ({
  ...row,
  counterparty,
  side: row.side === 'buy' ? 'sell' : 'buy',
  value: negated(row.value),
  accrued: negated(row.accrued),
  premiumDue: negated(row.premiumDue),
});

/** The fees of unwinds dated after the market, as the buyer receives them. */
const feesDue = (terms: Trade, market: Market): PremiumPayment[] =>
  (terms.unwinds ?? [])
    .map(({ date, fee }) => ({ date: fromIso(date), amount: fee }))
    .filter(({ date }) => date > market.asOf);

/** A leg's share of a net premium is the desk's own, so a package's net stands against the first of its legs. */
function netPackagePremiums(rows: Valued[], packages: Map<string, string>): boolean {
  const owing = rows.filter(({ id, premiumDue }) => packages.has(id) && premiumDue);
  for (const legs of groupBy(owing, ({ id }) => packages.get(id)).values()) {
    const net = sum(legs.map(({ premiumDue }) => premiumDue ?? 0));
    legs.forEach((leg, n) => (leg.premiumDue = n === 0 ? net : 0));
  }
  return owing.length > 0;
}

export function statementOf(desk: Desk, { title, positions, asOf, holder, facing }: Scope, market: Market): Statement {
  const values = positionValues(positions, market, desk.progress);
  const accrued = accruedAmounts(positions, market);
  const collector = basisCollector(positions, market);
  const booked = positions.versions.flatMap(({ id, terms }, n): Valued[] => {
    const value = values[n];
    const row = termsRow(terms, positions.resolved, n);
    const fees = feesDue(terms, market);
    const due = attempt(
      () => sideSign(terms) * (discountedTotal(fees, terms, market) - unpaidPremium(terms, market)) + 0,
    );
    const { lastPay, unwound } = maturityOf(positions, n, market.asOf);
    if (lastPay <= market.asOf || (value === 0 && due === 0 && unwound)) return [];
    const figures =
      value instanceof InputError || due instanceof InputError
        ? { value: null, accrued: null, premiumDue: null }
        : { value, accrued: accrued[n], premiumDue: due };
    return [
      {
        ...row,
        ...figures,
        ...collector.add(n, value instanceof InputError || !(due instanceof InputError) ? value : due),
        id,
        ...strikesIn(terms, currentPeriod(positions, n, market.asOf)),
        notional: currentNotional(positions, n, market.asOf),
        error: [value, due].find((found) => found instanceof InputError)?.message ?? '',
      },
    ];
  });
  const netted = netPackagePremiums(booked, packagesByDeal(desk))
    ? ' A package’s net premium due is shown against one of its legs.'
    : '';
  const withFees = positions.versions.some(({ terms }) => feesDue(terms, market).length > 0)
    ? ' It includes the fees of unwinds agreed for a later date.'
    : '';
  const rows = facing ? booked.map((row) => fromOtherSide(row, facing)) : booked;
  const totals = [...groupBy(rows, ({ currency }) => currency)].map(([currency, some]) => {
    const failures = some.filter(({ error }) => error).length;
    return {
      currency,
      label: `${currency}, ${counted(some.length, 'deal')}${failures > 0 ? `; LACKS ${failures} that cannot be priced` : ''}`,
      value: sum(some.map(({ value }) => value ?? 0)),
      accrued: sum(some.map(({ accrued }) => accrued ?? 0)),
      premiumDue: sum(some.map(({ premiumDue }) => premiumDue ?? 0)),
    };
  });
  const ahead = positions.versions.filter(({ businessDate }) => businessDate > market.data.asOf).length;
  const since = ahead > 0 ? ` It includes ${counted(ahead, 'deal')} booked or changed after that day.` : '';
  const ids = new Set(rows.map(({ id }) => id));
  const corrected = describeMarkCorrections(desk, market.data.asOf, ({ id }) => ids.has(id));
  const older =
    asOf && asOf > market.data.asOf ? ` NO MARKET IS STORED FOR ${asOf}: this is the latest before it.` : '';
  return {
    title,
    holder,
    asOf: market.data.asOf,
    rows,
    totals,
    ...collector.result(),
    basis:
      `Sides and mid values are those of ${holder}: a positive value is its asset, and a negative one its liability. Each is in the deal’s currency, on the market of ${market.data.asOf}.${older}${since} The value is dirty: less what has accrued, it is the clean value. Premium due is discounted, and is not part of the value.${withFees}${netted} ${corrected}`.trim(),
  };
}

export function statementPdf(
  { title, holder, asOf, rows, totals, basis, bases, warnings }: Statement,
  letterhead: Letterhead,
): Promise<Pdf> {
  if (rows.length > MOST_IN_PDF)
    throw new InputError(
      `A PDF statement takes up to ${money(MOST_IN_PDF)} deals, and this has ${money(rows.length)}: choose xlsx`,
    );
  const warningNumbers = ({ warningLabels }: Valued): number[] =>
    warningLabels.map((label) => warnings.findIndex((one) => one.label === label) + 1);
  const lines = rows.map((row) => [
    row.id,
    row.counterparty,
    row.side,
    row.product,
    row.index,
    row.end,
    money(row.notional),
    rate(row.strike),
    rate(row.strike2),
    row.error ? 'no price' : money(row.value, decimalsOf(row.currency)),
    money(row.premiumDue, decimalsOf(row.currency)),
    money(row.accrued, decimalsOf(row.currency)),
    money(cleanValue(row), decimalsOf(row.currency)),
    row.vol,
    [row.basisKey, ...warningNumbers(row)].filter(Boolean).join(' '),
  ]);
  const subtitle = `${title}\nValues from the side of ${holder}`;
  return pdfOf({ title: 'Valuation statement', subtitle, ...letterhead, date: asOf, landscape: true }, [
    heading('Totals by currency'),
    table(
      [
        TOTAL_HEADS,
        ...totals.map((total) => [
          total.label,
          ...totalFigures(total).map((amount) => money(amount, decimalsOf(total.currency))),
        ]),
      ],
      { widths: ['*', 100, 100, 100, 100, 100] },
    ),
    smallPrint(basis),
    ...(warnings.length > 0 ? [heading('Warnings')] : []),
    ...warningLines(warnings.map((one, n) => ({ ...one, text: `${n + 1}. ${one.text}` }))),
    heading('Deals'),
    table([[...HEADS, ...CLEAN_HEADS, 'Vol', 'Notes'], ...lines], {
      left: 6,
      fontSize: 7,
      widths: [
        48,
        '*',
        16,
        38,
        68,
        40,
        ...[46, 28, 28, 48, 46, 40, 48].map((least, n) => numberColumnWidth(lines, 6 + n, least)),
        28,
        30,
      ],
    }),
    ...rows.filter(({ error }) => error).map(({ id, error }) => smallPrint(`${id}: ${error}.`)),
    ...(bases.length > 0
      ? [
          heading('Basis of valuation'),
          smallPrint(KEY_TO_NOTES),
          table([BASIS_HEADS, ...bases.map(basisCells)], { left: 5, fontSize: 7, widths: [24, 90, '*', '*', '*'] }),
        ]
      : []),
  ]);
}

export function statementXlsx(
  { title, asOf, rows, totals, basis, bases, warnings }: Statement,
  { firm, logo }: Letterhead,
): Promise<Uint8Array> {
  const top = [
    [headCell(`Valuation statement: ${title}`)],
    [textCell([firm, asOf].filter(Boolean).join(', '))],
    [{ ...textCell(basis), wrap: true, columnSpan: 8, height: 48, alignVertical: 'top' as const }],
    ...(warnings.length > 0
      ? [[headCell(`Warnings: ${labelsOf(warnings).join('; ')}. See the sheet “${BASIS_SHEET}”.`)]]
      : []),
    [headCell(TOTAL_HEADS[0]), null, null, ...TOTAL_HEADS.slice(1).map(headCell)],
    ...totals.map((total) => [
      textCell(total.label),
      null,
      null,
      ...totalFigures(total).map((amount) => amountCell(amount, decimalsOf(total.currency))),
    ]),
    [],
    [...HEADS, 'Currency', 'Why there is no value', ...CLEAN_HEADS, 'Vol', 'Basis', 'Warnings'].map(headCell),
  ];
  const lines = rows.map((row) => [
    ...[row.id, row.counterparty, row.side, row.product, row.index].map(textCell),
    dateCell(row.end),
    amountCell(row.notional, decimalsOf(row.currency)),
    rateCell(row.strike),
    rateCell(row.strike2),
    amountCell(row.value, decimalsOf(row.currency)),
    amountCell(row.premiumDue, decimalsOf(row.currency)),
    textCell(row.currency),
    textCell(row.error),
    amountCell(row.accrued, decimalsOf(row.currency)),
    amountCell(cleanValue(row), decimalsOf(row.currency)),
    ...[row.vol, row.basisKey, row.warningLabels.join('; ')].map(textCell),
  ]);
  const appendix = {
    name: BASIS_SHEET,
    widths: [24, 60, 40, 40, 50],
    rows: [
      BASIS_HEADS.map(headCell),
      ...bases.map((one) => basisCells(one).map(textCell)),
      [],
      ...(warnings.length > 0 ? [['Warning', 'Text', 'Code'].map(headCell)] : []),
      ...warnings.map(({ label, text, code }) => [label, text, code].map(textCell)),
    ],
  };
  return workbookOf('Valuation', [...top, ...lines], { headRows: top.length, logo, appendix });
}
