/** Loans from a table with one on each row: a trade's columns for its cap, and the lender's beside them. */
import { attempt, InputError, type ErrorCode } from '../../basics/errors';
import { shiftDecimal } from '../../basics/numbers';
import { quoted } from '../../basics/text';
import { unescapeCell } from '../table/formula-escape';
import { cellAt, headingWord, isMissing, isSummary, isUnitsRow } from '../table/layout';
import { inferDecimalMark, inferRateUnit } from '../table/notation';
import type { ReadOptions } from '../table/read-options';
import type { RowLog, TableRow } from '../table/row-log';
import { cellsIn } from '../table/value-column';
import { readTenor } from '../text/date-text';
import { readAmount, readRate } from '../text/numbers';
import { splitList } from '../text/trade-fields';
import { columnNamed, columnsHolding, findTradeHeader, headingScale, readTrades } from './trades';

const LOAN_COLUMNS = {
  income: /^(income|noi|(annual|netoperating)income)$/,
  coverage: /^(min(imum)?|required)?(coverage|cover|dscr|icr)(ratio)?$/,
  extension: /^(extension|replacement)(term|tenor)?$/,
  extensionStrike: /^(extension|replacement)strike$/,
  escrowFactor: /^escrow(factor|multiple)$/,
  escrowBalance: /^escrow(balance|held)$/,
};
type LoanColumn = keyof typeof LOAN_COLUMNS;
const LOAN_FIELDS = Object.keys(LOAN_COLUMNS) as LoanColumn[];

/** A loan as its JSON would be, or why its row cannot be read. */
export type LoanEntry = { loan: unknown } | { id: string | null; error: string; code: ErrorCode };

/** A servicer's word for a trade's column. */
function asTradeHeading(heading: string): string {
  if (/^loan(id|no|number|ref)?$/.test(headingWord(heading))) return 'id';
  return /^(loan(amount|balance)|(current|outstanding)?balance)$/.test(headingWord(heading))
    ? `notional ${/[([].*/.exec(heading)?.[0] ?? ''}`
    : heading;
}

export const findLoanHeader = (rows: TableRow[]): number =>
  findTradeHeader(rows.slice(0, 200).map((row) => ({ ...row, cells: row.cells.map(asTradeHeading) })));

function loanColumnPositions({ cells }: TableRow): Map<LoanColumn, number> {
  const positions = new Map<LoanColumn, number>();
  cells.forEach((heading, n) => {
    const field = LOAN_FIELDS.find((name) => LOAN_COLUMNS[name].test(headingWord(heading)));
    if (field && positions.has(field)) throw new InputError(`two columns give ${field}`);
    if (field) positions.set(field, n);
  });
  return positions;
}

/** The rows as a table of trades: the loan's own columns are blank, and each is a cap unless a column says otherwise. */
function capRows(header: TableRow, body: TableRow[], own: number[]): TableRow[] {
  const saysProduct = header.cells.some((heading) => columnNamed(heading) === 'product');
  const reshaped = (row: TableRow, product: string): TableRow => {
    const shape = (cells: string[]): string[] => [
      ...(saysProduct ? [] : [product]),
      ...cells.map((cell, n) => (own.includes(n) ? '' : cell)),
    ];
    return { line: row.line, cells: shape(row.cells), raw: shape(row.raw) };
  };
  const terms = header.cells.flatMap((heading, n) =>
    /^(index|end|tenor)$/.test(columnNamed(heading) ?? '') ? [n] : [],
  );
  const isText = (row: TableRow): boolean =>
    row.cells.filter(Boolean).length === 1 ||
    isUnitsRow(row) ||
    (isSummary(row) && !cellsIn([row], terms).some(Boolean));
  const heads = reshaped({ ...header, cells: header.cells.map(asTradeHeading) }, 'product');
  return [
    heads,
    ...body.map((row) => {
      if (row.cells.join() === header.cells.join()) return { ...heads, line: row.line };
      return reshaped(row, isText(row) ? '' : 'cap');
    }),
  ];
}

/** `1.25`, `1.25x` or `125%`. */
const readMultiple = (cell: string, heading: string): number =>
  readRate(cell.replace(/\s*[x×]$/i, ''), heading.includes('%') ? 'percent' : 'decimal');

export function readCappedLoans(rows: TableRow[], options: ReadOptions, rowLog: RowLog): LoanEntry[] {
  const at = findLoanHeader(rows);
  if (at < 0) throw new InputError('it has no header row with index, notional, end and a strike');
  const header = rows[at];
  const body = rows.slice(at + 1);
  const positions = loanColumnPositions(header);
  const table = capRows(header, body, [...positions.values()]);
  const ofLoans = (...fields: LoanColumn[]): string[] =>
    cellsIn(
      body,
      fields.flatMap((field) => positions.get(field) ?? []),
    );
  const ofCaps = (kind: 'amount' | 'rate'): string[] =>
    cellsIn(table.slice(1), columnsHolding(table[0].cells.map(columnNamed), kind)).flatMap(splitList);
  const mark = inferDecimalMark(
    [...ofCaps('amount'), ...ofLoans('income', 'escrowBalance')],
    [...ofCaps('rate'), ...ofLoans('coverage', 'extensionStrike', 'escrowFactor')],
    options,
  );
  const unit = inferRateUnit(
    {
      cells: ofLoans('extensionStrike'),
      texts: [header.cells[positions.get('extensionStrike') ?? -1] ?? ''],
      given: options.unit,
      option: 'unit',
      maxDecimal: 0.15,
      what: 'Extension strikes',
    },
    rowLog.notes,
  );
  const amount = (cell: string, heading: string): number =>
    shiftDecimal(readAmount(cell, mark), /[a-z]$/i.test(cell) ? 0 : headingScale(heading));
  const readers: Record<LoanColumn, (cell: string, heading: string) => unknown> = {
    income: amount,
    coverage: readMultiple,
    extension: (cell, heading) =>
      readTenor(/^\d+$/.test(cell) ? `${cell} ${/months|years/i.exec(heading)?.[0] ?? ''}`.trim() : cell),
    extensionStrike: (cell) => readRate(cell, unit),
    escrowFactor: readMultiple,
    escrowBalance: amount,
  };

  function termsIn(row: TableRow): Partial<Record<LoanColumn, unknown>> {
    const terms: Partial<Record<LoanColumn, unknown>> = {};
    for (const [field, n] of positions) {
      if (isMissing(cellAt(row, n))) continue;
      const value = attempt(() => readers[field](cellAt(row, n).replace(/^'/, ''), header.cells[n]));
      if (value instanceof InputError) throw new InputError(`${quoted(header.cells[n])}: ${value.message}`);
      terms[field] = value;
    }
    return terms;
  }

  const caps = readTrades(table, { ...options, decimal: mark === ',' ? 'comma' : 'point' }, rowLog, () => undefined);
  const outcomes = new Map(rowLog.outcomes.map((outcome) => [outcome.row, outcome]));
  const idAt = header.cells.findIndex((heading) => columnNamed(asTradeHeading(heading)) === 'id');
  let taken = 0;
  return body.flatMap((row): LoanEntry[] => {
    const failed = (why: string): LoanEntry[] => [
      { id: unescapeCell(row.raw[idAt] ?? '') || null, error: `row ${row.line}: ${why}`, code: 'invalid-input' },
    ];
    const outcome = outcomes.get(row.line);
    if (outcome) return outcome.fate === 'refused' ? failed(outcome.why) : [];
    const cap = caps[taken++];
    const terms = attempt(() => termsIn(row));
    if (!(terms instanceof InputError)) return [{ loan: { cap, ...terms } }];
    rowLog.refuseUsed(row, terms.message);
    return failed(terms.message);
  });
}
