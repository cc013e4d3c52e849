/** The P&L on one page. Long lists end in one row for all the others, so that each table still adds up. */
import type { Content } from 'pdfmake/interfaces';
import { counted, labelsOf, sum } from '../../../core/api/basics';
import { describeFxRates } from '../../../core/api/market';
import type { PnlRow } from '../../../core/api/pnl';
import type { Pdf } from '../exports/file';
import { heading, money, pdfOf, smallPrint, table, warningLines, type Letterhead } from '../exports/pdf';
import { dailyChart } from './pdf-chart';
import type { PeriodReport } from './report';
import { FX_METHOD, PART_LABELS, periodName, scopeName } from './wording';

const MAX_ROWS = 12;
const MAX_NAME_LENGTH = 38;
/** In characters, counting each warning as at least a line. */
const ROOM_FOR_WARNINGS = 1700;
const LINE_LENGTH = 140;
const FONT_SIZE = 8;

const shortened = (text: string, length: number): string => {
  const line = text.replace(/\s+/g, ' ');
  return line.length > length ? `${line.slice(0, length - 1)}…` : line;
};

/** Without a total, each currency's rows are cut short apart. */
function rankedTable(head: string, rows: PnlRow[]): Content {
  const currencies = [...new Set(rows.map(({ currency }) => currency))];
  const room = Math.max(1, Math.floor(MAX_ROWS / currencies.length));
  const lines = currencies.flatMap((currency) => {
    const own = rows.filter((row) => row.currency === currency);
    const others = own.length > room ? own.slice(room - 1) : [];
    const line = (name: string, members: PnlRow[]): string[] => [
      shortened(name, MAX_NAME_LENGTH),
      `${currency} ${money(sum(members.map(({ pnl }) => pnl.total)))}`,
    ];
    return [
      ...own.slice(0, own.length - others.length).map((row) => line(row.name, [row])),
      ...(others.length > 0 ? [line(counted(others.length, 'other'), others)] : []),
    ];
  });
  return table([[head, 'P&L'], ...lines], { widths: ['*', 'auto'], fontSize: FONT_SIZE });
}

function currencyTable({ currency: into, currencies, total }: PeriodReport): Content {
  const converted = (pnl: PeriodReport['total']): string[] =>
    [pnl && pnl.total - pnl.fx, pnl && pnl.fx, pnl && pnl.total].map((amount) => money(amount));
  return table(
    [
      ['Currency', 'Local P&L', `Converted, ${into}`, `FX, ${into}`, `P&L, ${into}`],
      ...currencies.map((one) => [one.currency, money(one.local.total), ...converted(one.converted)]),
      ['Total', '', ...converted(total)],
    ],
    { fontSize: FONT_SIZE },
  );
}

function conversionNotes({ days, dates, openingRates, closingRates, currencies, currency }: PeriodReport): Content[] {
  const foreign = currencies.filter((one) => one.currency !== currency);
  if (foreign.length === 0) return [];
  const positions = days[0].currencies
    .filter((one) => one.currency !== currency)
    .map((one) => `${one.currency} ${money(one.opening)}`);
  const notes = [
    openingRates.length > 0 && `Rates on ${dates[0]}: ${describeFxRates(openingRates)}.`,
    closingRates.length > 0 && `Rates on ${dates[1]}: ${describeFxRates(closingRates)}.`,
    positions.length > 0 && `Opening positions: ${positions.join('; ')}.`,
    FX_METHOD,
    days.length > 1 && 'The workbook lists each day’s positions and rates.',
  ];
  return [smallPrint(notes.filter(Boolean).join(' '))];
}

/** The most serious are given in full, and any that do not fit by their labels. */
function warningsOnPage({ warnings }: PeriodReport): Content[] {
  if (warnings.length === 0) return [];
  const texts = warnings.map((one) => ({ ...one, text: shortened(one.text, 4 * LINE_LENGTH) }));
  let used = 0;
  const fitting = texts.filter(
    ({ text }) => (used += Math.ceil(text.length / LINE_LENGTH) * LINE_LENGTH) <= ROOM_FOR_WARNINGS,
  );
  const rest = texts.slice(fitting.length);
  const labels = labelsOf(rest).join('; ');
  return [
    heading('Warnings'),
    ...warningLines(fitting),
    ...(rest.length > 0 ? [smallPrint(`The workbook has ${rest.length} more${labels && `: ${labels}`}.`)] : []),
  ];
}

export function pnlPdf(report: PeriodReport, letterhead: Letterhead, printed: string): Promise<Pdf> {
  const { currency, dates, total, period, series, missingRates } = report;
  const end = period.to === null ? `the market in use, of ${dates[1]}` : dates[1];
  const subtitle = `${shortened(scopeName(report.scope), 120)}\n${periodName(period)}: ${dates[0]} to ${end}`;
  const headline = total
    ? { text: `${currency} ${money(total.total)}`, fontSize: 16 }
    : { text: missingRates || 'No deal can be priced, so there is no total.' };
  const parts = total ? [PART_LABELS.map(([, label]) => label), PART_LABELS.map(([part]) => money(total[part]))] : [];
  return pdfOf({ title: 'P&L report', subtitle, ...letterhead, date: printed }, [
    { ...headline, bold: true, margin: [0, 8, 0, 4] },
    ...(total
      ? [
          table(parts, {
            left: 0,
            fontSize: 7.5,
            widths: PART_LABELS.map(([, label]) => (label.length > 10 ? 72 : '*')),
          }),
        ]
      : []),
    ...(total && series.length > 1 ? [heading(`Daily and cumulative P&L, ${currency}`), dailyChart(series)] : []),
    heading('By currency'),
    currencyTable(report),
    ...conversionNotes(report),
    {
      columnGap: 18,
      columns: [
        [heading('By book'), rankedTable('Book', report.books)],
        [heading('By counterparty'), rankedTable('Counterparty', report.counterparties)],
      ],
    },
    ...warningsOnPage(report),
  ]);
}
