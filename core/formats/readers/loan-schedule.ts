/** A loan's dates and balances. They are part of a trade, so the window offers them to the ticket. */
import { attempt, InputError } from '../../basics/errors';
import { quoted } from '../../basics/text';
import { civil, fromIso, monthsAfter, toIso } from '../../dates/day';
import { addTenor } from '../../dates/tenor';
import { range } from '../../math/arrays';
import { proposeScales } from '../mapping/amount-headings';
import type { MappedTable } from '../mapping/apply';
import { proposeColumn, proposeLayout } from '../mapping/propose';
import { readMapped } from '../mapping/read-table';
import type { TableKind } from '../mapping/table-kind';
import { cellAt, findLayout, isMissing, isNumeric, isSummary, widthOf } from '../table/layout';
import type { MappingDraft } from '../table/mapping';
import { isDate, statedDateOrder } from '../table/notation';
import { AmbiguityError, type ReadOptions } from '../table/read-options';
import type { RowLog, TableRow } from '../table/row-log';
import { readDate } from '../text/date-text';
import { findTradeHeader, tradeRoleOf } from './trade-columns';

export interface LoanPeriod {
  start: string;
  end: string;
  balance: number;
}

/** The file is no whole trade, and these are the periods that it holds. */
export class LoanScheduleError extends InputError {
  constructor(readonly periods: LoanPeriod[]) {
    super(
      "it holds a loan's dates and balances, with no product, index or strike; drop it on the window to load them into the ticket",
    );
  }
}

const BALANCE = /balance|outstanding|notional|nominal|saldo|(opening|beginning|closing|ending|remaining) principal/i;
const OPENING = /opening|begin|\bbeg\b|start|before|initial/i;
const CLOSING = /closing|\bend(ing)?\b|after|remaining/i;
const PERIOD_END = /\b(end|to|until|maturity)\b/i;
const PERIOD_START = /start|from|begin|effective/i;

export const isClosingBalance = (heading: string): boolean => BALANCE.test(heading) && CLOSING.test(heading);

/** A schedule is often offered as a file of its own. Beside a column of rates, it must speak of a balance. */
export function isLoanSchedule(rows: TableRow[], { as }: ReadOptions): boolean {
  const isTerm = (cell: string): boolean =>
    /^(product|index|capStrike|floorStrike|strike)$/.test(tradeRoleOf(cell) ?? '') && !/^rate/i.test(cell);
  const layout = findLayout(rows, isDate);
  const headings = layout?.header?.cells ?? [];
  if (!layout || headings.some(isTerm) || findTradeHeader(layout.above) >= 0) return false;
  if (
    headings.some(
      (cell) => /rate|fixing|sofr|sonia|ibor|discount|\bdf\b|forward|zero|%/i.test(cell) && !/date/i.test(cell),
    )
  )
    return !as && headings.some((cell) => /balance|outstanding|saldo/i.test(cell));
  const isAmount = (cell: string): boolean =>
    /^\D{0,4}\d{6,}/.test(cell.replace(/[,.' ](?=\d{3}(\D|$))/g, '')) && !/^\D*0/.test(cell) && !isDate(cell);
  const { cells } = layout.body[0];
  return (
    headings.some((cell) => BALANCE.test(cell) || /principal/i.test(cell)) ||
    (cells.length === 2 && cells.some(isAmount))
  );
}

const isZero = (cell: string): boolean => isMissing(cell) || /^\D*0([.,]00\d*|[.,]0)?\D*$|\de-\d|^\W*-\W*$/i.test(cell);

function propose(rows: TableRow[], draft: MappingDraft, options: ReadOptions, rowLog: RowLog): void {
  const layout = findLayout(rows, isDate);
  if (!layout)
    throw new InputError('no column of dates was found; choose its dates, or its period numbers, with --layout');
  const { header, above } = layout;
  const head = (n: number): string =>
    cellAt(header, n)
      .replaceAll('_', ' ')
      .replace(/(?<=[a-z])(?=[A-Z])/g, ' ');
  const name = (n: number): string => cellAt(header, n) || `column ${n + 1}`;
  const body = layout.body.filter((row) => !isSummary(row)).slice(0, 3);
  const filled = range(widthOf(body)).filter((n) => body.some((row) => /\d/.test(cellAt(row, n))));
  // An amount of five digits is also a spreadsheet's serial for a date.
  const isMoney = (n: number): boolean =>
    /interest|principal|pay|amount/i.test(head(n)) && !/date|start|end/i.test(head(n));
  const dated = filled.filter(
    (n) =>
      !BALANCE.test(head(n)) &&
      body.some(
        (row) =>
          isDate(cellAt(row, n)) && !(isNumeric(cellAt(row, n)) && (isMoney(n) || (!header && n !== layout.key))),
      ),
  );
  const amounts = filled.filter((n) => !dated.includes(n) && !/rate|%|cumul|\bno\b|number|#/i.test(head(n)));
  const named = amounts.filter((n) => BALANCE.test(head(n)));
  const flows = amounts.filter((n) => !named.includes(n));
  const repayment = flows.find((n) => /principal|repay|amorti[sz]ation|tilgung/i.test(head(n)));
  const interest =
    flows.find((n) => /interest|zins/i.test(head(n))) ??
    flows.find((n) => n !== repayment && /payment|instal/i.test(head(n)));
  const chosen = amounts.find((n) => name(n).toLowerCase() === options.column?.toLowerCase());
  const open = named.filter((n) => !CLOSING.test(head(n)));
  const unpaid = amounts.filter((n) => n !== interest && !/payment|instal|fees?\b/i.test(head(n)));
  const candidates =
    chosen === undefined ? ([open, named, unpaid, amounts].find((some) => some.length > 0) ?? []) : [chosen];
  const balance = candidates.at(0) ?? -1;
  const isOpening = OPENING.test(head(balance));
  // A lone date is a payment's, and so ends its period, if the row gives what was paid or what was owed before it.
  const isPayment = isOpening || (interest ?? repayment ?? balance) !== balance || PERIOD_END.test(head(dated[0]));
  const first = dated.length > 1 || !isPayment ? dated.find((n) => !PERIOD_END.test(head(n))) : undefined;
  const start = dated.find((n) => PERIOD_START.test(head(n))) ?? first;
  const later = dated.filter((n) => n !== start);
  const end = later.find((n) => PERIOD_END.test(head(n))) ?? later.at(0);
  const isClosing = end !== undefined && (CLOSING.test(head(balance)) || (start === undefined && !isOpening));
  proposeLayout(draft, layout, { dateOrder: options.dateOrder ?? statedDateOrder(header?.cells.join(' ') ?? '') });
  const roles = { start, end, [isClosing ? 'closing' : 'balance']: balance, repayment, interest };
  for (const [role, n = -1] of Object.entries(roles))
    if (!draft.columns.some(({ column }) => column === n)) proposeColumn(draft, header, n, role);
  const footnotes = layout.body.filter(({ cells }) => cells.length === 1);
  const titles = [...[...above, ...footnotes].map(({ cells }) => cells.join(' ')), ...rowLog.comments].slice(0, 200);
  proposeScales(
    draft,
    draft.columns.filter(({ role }) => /balance|closing|repayment/.test(role)),
    titles,
  );
  const drawn = above.flatMap(({ cells }) =>
    cells.filter(
      (cell, n) => isDate(cell) && /(start|funding|closing|effective|drawdown) date/i.test(cells[n - 1] ?? ''),
    ),
  );
  if (start === undefined && drawn.length === 1) draft.constants.drawdown = drawn[0];
  if (candidates.length > 1 || (named.length === 0 && header && chosen === undefined))
    throw new AmbiguityError('Which column holds the balance of each period?', 'column', candidates.map(name));
  // Only a balance that runs down to nothing shows itself to be the one after each payment.
  const isRepaid = layout.body.some((row) => isDate(cellAt(row, end ?? -1)) && isZero(cellAt(row, balance)));
  if (isClosing && !CLOSING.test(head(balance)) && !isRepaid)
    throw new InputError(
      `${quoted(name(balance))} could be before or after each payment; head it "Beginning balance" or "Ending balance", or say which with --layout FILE`,
    );
}

const dayOfMonth = (date: string): number => civil(fromIso(date)).day;
const dayAfter = (date: string): string => toIso(fromIso(date) + 1);

/** The ends of periods that each stop on the day before the next starts, moved to that day. Undefined for any others. */
export function exclusiveEnds(starts: string[], ends: string[]): string[] | undefined {
  const last = ends[ends.length - 1];
  if (starts.length < 2 || starts.slice(1).some((start, n) => start !== dayAfter(ends[n]))) return undefined;
  // One gap of a day could as well be a slip.
  if (starts.length === 2 && dayOfMonth(starts[0]) === dayOfMonth(ends[0])) return undefined;
  const onRollDay = starts.filter((start) => dayOfMonth(start) === dayOfMonth(last)).length;
  const isMaturity = dayOfMonth(last) <= 28 && onRollDay * 2 > starts.length;
  return [...starts.slice(1), isMaturity ? last : dayAfter(last)];
}

/** One regular period before the first of these payment dates, on their commonest day of the month. */
function periodBefore(ends: string[]): string {
  const days = ends.map(fromIso);
  const gap = days[1] - days[0];
  const counts = range(32).map((day) => ends.filter((end) => dayOfMonth(end) === day).length);
  const rollDay = days.every((day) => civil(day + 1).day === 1) ? 31 : counts.indexOf(Math.max(...counts));
  const rolled = monthsAfter(civil(days[0]), -Math.round(gap / 30.44), rollDay);
  return toIso(gap < 25 || Math.abs(days[0] - gap - rolled) > 6 ? days[0] - gap : rolled);
}

type Entry = Record<'start' | 'end', string> &
  Record<'line' | 'balance' | 'closing' | 'repayment' | 'interest', number>;

const isNumbered = (table: MappedTable): boolean => !table.has('start') && !table.has('end');

/** The end of a period that has only a number. Period 0 ends on the drawdown. */
function numberedEnd(table: MappedTable, row: TableRow): string {
  const [period, months] = ['period', 'months'].map((role) => table.text(row, role));
  if (!/^\d{1,4}$/.test(period)) throw new InputError(`${quoted(period)} is not a period's number`);
  if (!/^([1-9]|1[0-2])$/.test(months))
    throw new InputError(`${quoted(months)} is not a number of months from 1 to 12`);
  return toIso(addTenor(fromIso(table.date(row, 'drawdown')), `${Number(period) * Number(months)}M`));
}

function entriesOf(table: MappedTable): Entry[] {
  const rows = table.rows.filter((row) => !isSummary(row) && /\d/.test(row.cells.join('')) && row.cells.length > 1);
  const entries = rows.map((row) => {
    const date = (role: string): string => (table.has(role) ? table.date(row, role) : '');
    const end = (): string => (isNumbered(table) ? numberedEnd(table, row) : date('end'));
    // A spreadsheet leaves a repaid loan with a rounding error.
    const amount = (role: string): number => {
      const value = isMissing(table.text(row, role)) ? 0 : table.amount(row, role);
      return Math.abs(value) < 0.005 ? 0 : value;
    };
    const entry = attempt(() => ({
      ...{ line: row.line, start: date('start'), end: end(), balance: amount('balance') },
      ...{ closing: amount('closing'), repayment: amount('repayment'), interest: amount('interest') },
    }));
    if (entry instanceof AmbiguityError) throw entry;
    if (entry instanceof InputError) throw new InputError(`row ${row.line}: ${entry.message}`);
    return entry;
  });
  return entries.sort((a, b) => (a.start + a.end).localeCompare(b.start + b.end));
}

/** A closing balance is the next period's. The first period's is what was owed before its repayment. */
function withOpeningBalances(entries: Entry[], table: MappedTable): Entry[] {
  const [first, second] = entries;
  const sign = entries[entries.length - 1].repayment < 0 ? -1 : 1;
  const repaid = sign * first.repayment;
  const isDrawdown = !table.has('start') && first.interest === 0 && repaid <= 0;
  const addsUp = Math.abs(first.closing - second.closing - sign * second.repayment) <= 1e-4 * first.closing;
  if (!isDrawdown && !(table.has('repayment') && addsUp))
    throw new InputError('it does not give the balance of the first period; add a row for the day the loan was drawn');
  const opening = isDrawdown ? 0 : Number((first.closing + repaid).toPrecision(15));
  return entries.map((entry, n) => ({ ...entry, balance: n === 0 ? opening : entries[n - 1].closing }));
}

/** Each payment date ends a period. A first row on which nothing was owed or paid is the drawdown. */
function withStarts(entries: Entry[], table: MappedTable, { notes }: RowLog): Entry[] {
  const [first] = entries;
  const started = entries.slice(1).map((entry, n) => ({ ...entry, start: entries[n].end }));
  if (isNumbered(table)) {
    const [number] = table.rows
      .filter(({ line }) => line === first.line)
      .map((row) => Number(table.text(row, 'period')));
    if (number === 0) return started;
    if (number > 1 || first.balance === 0)
      throw new InputError('it does not give the balance of period 1; add a period 0, or map the principal repaid');
    return [{ ...first, start: table.date(table.rows[0], 'drawdown') }, ...started];
  }
  if (first.balance === 0 || (table.has('interest') && first.interest === 0 && first.repayment === 0)) return started;
  // An inferred start stays out of the mapping, which may be reused for another loan.
  const drawdown = table.text(table.rows[0], 'drawdown');
  const start = drawdown ? readDate(drawdown, table.dateOrder()) : periodBefore(entries.map(({ end }) => end));
  notes.push(`Each date was taken as a period’s end, and the first period as starting on ${start}. Check that date.`);
  return [{ ...first, start }, ...started];
}

function build(table: MappedTable, rowLog: RowLog): LoanPeriod[] {
  table.require('start', 'end', 'period');
  table.require('balance', 'closing');
  if (isNumbered(table) && !(table.has('drawdown') && table.has('months')))
    throw new InputError(
      'its periods have only numbers; give constants for the start of the first period and the months in each',
    );
  if (!table.has('balance') && table.has('start')) table.require('end');
  let entries = entriesOf(table);
  if (entries.length > 1 && !table.has('balance')) entries = withOpeningBalances(entries, table);
  if (entries.length > 1 && !table.has('start')) entries = withStarts(entries, table, rowLog);
  const periods = entries.slice(0, entries.findLastIndex(({ balance }) => balance !== 0) + 1);
  if (periods.length < 2) throw new InputError('only one period; type its dates and notional on the ticket');
  const given = periods.map(({ end }, n) => end || (entries.at(n + 1)?.start ?? ''));
  if (given.includes(''))
    throw new InputError('its last period has no end; add the date of repayment, with a balance of 0');
  const ends = exclusiveEnds(
    periods.map(({ start }) => start),
    given,
  );
  if (ends)
    rowLog.notes.push(
      `Each period was taken to include its last day, and the loan to end on ${ends[ends.length - 1]}.`,
    );
  rowLog.used = periods.length;
  return periods.map(({ line, start, balance }, n) => {
    const end = (ends ?? given)[n];
    if (end <= start || end !== (periods.at(n + 1)?.start ?? end))
      throw new InputError(`row ${line}: the period ends on ${end}, which does not fit the dates around it`);
    if (balance <= 0) throw new InputError(`row ${line}: ${balance} cannot be a period's balance`);
    return { start, end, balance };
  });
}

export const SCHEDULE: TableKind<LoanPeriod[]> = {
  label: 'A loan’s schedule',
  roles: {
    start: { label: 'Period start', type: 'date' },
    end: { label: 'Period end or payment date', type: 'date' },
    balance: { label: 'Opening balance', type: 'amount' },
    closing: { label: 'Closing balance', type: 'amount' },
    repayment: { label: 'Principal repaid', type: 'amount' },
    interest: { label: 'Interest paid', type: 'amount' },
    drawdown: { label: 'Start of the first period', type: 'date' },
    period: { label: 'Period number', type: 'text' },
    months: { label: 'Months in each period', type: 'text' },
  },
  settings: [],
  template: [
    ['Start', 'End', 'Balance'],
    ['2027-01-15', '2027-04-15', '40000000'],
    ['2027-04-15', '2027-07-15', '39000000'],
  ],
  propose,
  build,
};

/** Its errors say what the table was taken for. */
export function readSchedule(rows: TableRow[], options: ReadOptions, rowLog: RowLog): LoanPeriod[] {
  const periods = attempt(() => readMapped('schedule', SCHEDULE, rows, options, rowLog));
  if (!(periods instanceof InputError)) return periods;
  if (periods instanceof AmbiguityError) throw periods;
  throw new InputError(`it holds a loan's dates and balances, but ${periods.message}`);
}
