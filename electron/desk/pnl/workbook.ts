/** The P&L as a workbook. Its sheet of days by currency holds every figure that the total is made of. */
import { decimalsOf } from '../../../core/api/basics';
import type { ClosingRate, ConvertedPnl, PnlRow } from '../../../core/api/pnl';
import type { Letterhead } from '../exports/pdf';
import {
  amountCell,
  dateCell,
  headCell,
  textCell,
  workbookOfTables,
  type SheetCell,
  type TextSheet,
} from '../exports/workbook';
import type { PeriodReport } from './report';
import { FX_METHOD, PART_LABELS, periodName, scopeName } from './wording';

const PART_HEADS = PART_LABELS.map(([, label]) => label);
const FIGURE_WIDTH = 17;

const amount = (value: number | null | undefined, currency: string): SheetCell =>
  amountCell(value ?? null, decimalsOf(currency));

const partCells = (pnl: ConvertedPnl | null, currency: string): SheetCell[] =>
  PART_LABELS.map(([part]) => amount(pnl?.[part], currency));

/** `widths` are those of the first columns. */
const sheet = (name: string, heads: string[], rows: SheetCell[][], widths: number[] = []): TextSheet => ({
  name,
  widths: heads.map((head, n) => widths.at(n) ?? Math.max(FIGURE_WIDTH, head.length + 2)),
  rows: [heads.map(headCell), ...rows],
});

function summarySheet(report: PeriodReport, firm: string, printed: string): TextSheet {
  const { currency, dates, total, period, missingRates } = report;
  const rows: [string, SheetCell][] = [
    ['Firm', textCell(firm)],
    ['Position', textCell(scopeName(report.scope))],
    ['From', dateCell(dates[0])],
    ['To', dateCell(dates[1])],
    ['Ends on', textCell(period.to === null ? 'The market in use' : 'A stored market')],
    ['Made on', dateCell(printed)],
    ['Currency', textCell(currency)],
    ...PART_LABELS.map(([part, label]): [string, SheetCell] => [label, amount(total?.[part], currency)]),
  ];
  const notes = [
    ...(missingRates ? [['Missing rates', missingRates]] : []),
    ...report.warnings.map(({ label, text }) => [`Warning: ${label}`, text]),
    ...(report.scope.currency === null ? [['Conversion', FX_METHOD]] : []),
  ];
  return sheet(
    'Summary',
    ['P&L report', periodName(period)],
    [...rows.map(([label, cell]) => [textCell(label), cell]), [], ...notes.map((note) => note.map(textCell))],
    [32, 28],
  );
}

const rowsSheet = (name: string, head: string, rows: PnlRow[]): TextSheet =>
  sheet(
    name,
    [head, 'Currency', ...PART_HEADS],
    rows.map((row) => [textCell(row.name), textCell(row.currency), ...partCells(row.pnl, row.currency)]),
    [32, 10],
  );

const rateCells = (rate: ClosingRate | null): SheetCell[] => [
  rate && { type: Number, value: rate.rate, format: '0.00000000' },
  dateCell(rate?.date ?? ''),
];

function rateSource(rates: (ClosingRate | null)[]): string {
  if (rates.some((rate) => rate?.illustrative)) return 'Illustrative';
  return rates.some((rate) => rate?.entered) ? 'Entered after the close' : '';
}

function conversionSheet({ days, currency: into }: PeriodReport): TextSheet {
  const rows = days.flatMap(({ from, to, currencies }) =>
    currencies.map(({ currency, opening, local, converted, openingRate, closingRate }) => [
      dateCell(from),
      dateCell(to),
      textCell(currency),
      amount(opening, currency),
      amount(local.total, currency),
      ...rateCells(openingRate),
      ...rateCells(closingRate),
      amount(converted && converted.total - converted.fx, into),
      amount(converted?.fx, into),
      amount(converted?.total, into),
      textCell(converted ? rateSource([openingRate, closingRate]) : 'A rate is missing'),
    ]),
  );
  const heads = [
    ...['From', 'To', 'Currency', 'Opening position', 'Local P&L'],
    ...[`Opening rate, ${into} per unit`, 'Its date', `Closing rate, ${into} per unit`, 'Its date'],
    ...[`Converted, ${into}`, `FX, ${into}`, `P&L, ${into}`, 'Note'],
  ];
  return sheet('Days by currency', heads, rows, [12, 12, 10]);
}

export function pnlWorkbook(report: PeriodReport, { firm }: Letterhead, printed: string): Promise<Uint8Array> {
  const { currency: into, currencies, deals, series, failures } = report;
  const unpriced = failures.first.map(({ id, error }) => [textCell(id), textCell(error)]);
  return workbookOfTables([
    summarySheet(report, firm, printed),
    sheet(
      'Currencies',
      ['Currency', 'Local P&L', ...PART_HEADS.map((head) => `${head}, ${into}`)],
      currencies.map(({ currency, local, converted }) => [
        textCell(currency),
        amount(local.total, currency),
        ...partCells(converted, into),
      ]),
    ),
    rowsSheet('Books', 'Book', report.books),
    rowsSheet('Counterparties', 'Counterparty', report.counterparties),
    sheet(
      'Deals',
      ['Deal', 'Terms', 'Book', 'Counterparty', 'Local currency', 'Local P&L', 'Currency', ...PART_HEADS],
      deals.map(({ name, summary, books, counterparties, local, currency, pnl }) => [
        ...[name, summary, books.join(', '), counterparties.join(', '), local.currency].map(textCell),
        amount(local.total, local.currency),
        textCell(currency),
        ...partCells(pnl, currency),
      ]),
      [12, 50, 24, 28],
    ),
    sheet(
      'Days',
      ['From', 'To', 'Currency', ...PART_HEADS, 'Cumulative'],
      series.map(({ from, to, pnl, cumulative }) => [
        dateCell(from),
        dateCell(to),
        textCell(into),
        ...partCells(pnl, into),
        amount(cumulative, into),
      ]),
      [12, 12, 10],
    ),
    conversionSheet(report),
    ...(unpriced.length > 0 ? [sheet('Left out', ['Deal', 'Why'], unpriced, [12, 100])] : []),
  ]);
}
