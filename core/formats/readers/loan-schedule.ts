/** A loan's dates and balances. They are part of a trade, so the window offers them to the ticket. */
import { attempt, InputError } from '../../basics/errors';
import { quoted } from '../../basics/text';
import { range } from '../../math/arrays';
import { cellAt, findLayout, isMissing, isSummary, widthOf, type TableLayout } from '../table/layout';
import { inferDateOrder, inferDecimalMark, isDate } from '../table/notation';
import { AmbiguityError, type ReadOptions } from '../table/read-options';
import type { TableRow } from '../table/row-log';
import { cellsIn } from '../table/value-column';
import { readDate } from '../text/date-text';
import { readAmount } from '../text/numbers';
import { rejectLoanSchedule } from './trades';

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

const BALANCE = /balance|outstanding|notional|nominal|saldo/i;
const CLOSING = /closing|\bend(ing)?\b|after|remaining/i;
const PERIOD_END = /\b(end|to|until|maturity)\b/i;
const PERIOD_START = /start|from|begin|effective/i;
const SCALED = /\b(k|m|mm|mn|mio|millions?|thousands?)\b|(?<![\d,.])000s?\b/i;

function balanceColumn({ header }: TableLayout, amounts: number[], spans: boolean, options: ReadOptions): number {
  const head = (n: number): string => cellAt(header, n) || `column ${n + 1}`;
  const chosen = amounts.find((n) => head(n).toLowerCase() === options.column?.toLowerCase());
  if (chosen !== undefined) return chosen;
  const named = amounts.filter((n) => BALANCE.test(head(n)));
  // Beside a period's two dates, the balance that accrues is the opening one. Beside one date, it is what is left on it.
  const usable = (named.length > 0 ? named : amounts).filter((n) =>
    spans ? !CLOSING.test(head(n)) : !/opening|beginning|before/i.test(head(n)) || PERIOD_START.test(head(0)),
  );
  if (usable.length === 0) throw new InputError('it does not give the balance from the start of each period');
  if (usable.length > 1 || (named.length === 0 && header))
    throw new AmbiguityError('Which column holds the balance of each period?', 'column', usable.map(head));
  return usable[0];
}

function periodsIn(layout: TableLayout, options: ReadOptions): LoanPeriod[] {
  const head = (n: number): string => cellAt(layout.header, n);
  const rows = layout.body.filter((row) => !isSummary(row) && /\d/.test(row.cells.join('')));
  const columns = range(widthOf(rows));
  const dated = columns.filter((n) => n === layout.key || (isDate(cellAt(rows[0], n)) && !BALANCE.test(head(n))));
  const startAt = dated.find((n) => PERIOD_START.test(head(n))) ?? dated[0];
  const later = dated.filter((n) => n !== startAt);
  const endAt = later.find((n) => PERIOD_END.test(head(n))) ?? later.at(0);
  if (endAt === undefined && PERIOD_END.test(head(startAt)))
    throw new InputError('it does not say when the loan starts');
  const amounts = columns.filter((n) => !dated.includes(n) && /\d/.test(cellAt(rows[0], n)));
  const balanceAt = balanceColumn(layout, amounts, endAt !== undefined, options);
  if (SCALED.test(`${head(balanceAt)} ${layout.title}`))
    throw new InputError('its balances seem to be in thousands or millions; write them in full');
  const order = inferDateOrder(cellsIn(rows, dated), layout.header?.cells.join(' ') ?? '', options);
  const decimal = inferDecimalMark(cellsIn(rows, [balanceAt]), [], options);
  const entries = rows.map((row) => {
    const cell = cellAt(row, balanceAt);
    const entry = attempt(() => ({
      line: row.line,
      start: readDate(cellAt(row, startAt), order),
      end: endAt === undefined ? undefined : readDate(cellAt(row, endAt), order),
      balance: isMissing(cell) ? 0 : readAmount(cell, decimal),
    }));
    if (entry instanceof InputError) throw new InputError(`row ${row.line}: ${entry.message}`);
    return entry;
  });
  entries.sort((a, b) => a.start.localeCompare(b.start));
  if (entries.length < 2 || (entries.length === 2 && entries[1].balance === 0))
    throw new InputError('only one period; type its dates and notional on the ticket');
  const repaid = entries.at(-1)?.balance === 0;
  return (repaid ? entries.slice(0, -1) : entries).map(({ line, start, end: given, balance }, n) => {
    const next = entries.at(n + 1)?.start;
    const end = given ?? next;
    if (!end) throw new InputError('its last period has no end; add the date of repayment, with a balance of 0');
    if (end <= start || (next && next !== end))
      throw new InputError(`row ${line}: the period ends on ${end}, which does not fit the dates around it`);
    if (balance <= 0) throw new InputError(`row ${line}: ${quoted(String(balance))} cannot be a period's balance`);
    return { start, end, balance };
  });
}

/** Throws `LoanScheduleError` for a loan's schedule, or else what stops it from being read. Other tables pass. */
export function throwIfLoanSchedule(rows: TableRow[], options: ReadOptions): void {
  const layout = attempt(() => rejectLoanSchedule(rows)) instanceof InputError ? findLayout(rows, isDate) : undefined;
  if (!layout) return;
  const periods = attempt(() => periodsIn(layout, options));
  if (periods instanceof AmbiguityError) throw periods;
  if (periods instanceof InputError)
    throw new InputError(`it holds a loan's dates and balances, but ${periods.message}`);
  throw new LoanScheduleError(periods);
}
