/** The commands that print the library's row per trade, as JSON, CSV or a table. */
import { cashIn, InputError, quoted } from '../../../core/api/basics';
import {
  hasFailed,
  impliedRows,
  priceRows,
  solveRows,
  type Caplet,
  type FailedTrade,
  type ImpliedOptions,
  type ImpliedTrade,
  type PricedTrade,
  type PriceOptions,
  type Rows,
  type SolvedTrade,
  type SolveOptions,
  priceTotal,
  type TotalBasis,
  type PriceResult,
} from '../../../core/api/library';
import type { MarketData } from '../../../core/api/market';
import { formatVol } from '../../../core/api/pricing';
import { isStripProduct } from '../../../core/api/trades';
import { printCsv, STATUS_COLUMNS, withWarningCells } from '../io/csv';
import { streamOutput } from '../io/output';
import { loadPortfolio, reportFailure, type PortfolioFlags } from '../io/portfolio';
import { print, printTable, rateCell } from '../io/terminal';
import { addingTo, jsonEnding, printBasis, totalIn, totalLabel, withConvertedColumn } from '../io/total';

const GREEK_COLUMNS = ['intrinsic', 'timeValue', 'deltaPerBp', 'gammaPerBp', 'vegaPerBp', 'thetaPerDay'];
const CAPLET_COLUMNS: (keyof Caplet)[] = [
  'period',
  'start',
  'end',
  'fixingDate',
  'payDate',
  'notional',
  'accrual',
  'forward',
  'discount',
  'fixed',
  'vols',
  'pv',
];

interface TableColumns<T> {
  heads: string[];
  cells(row: T): string[];
  /** Printed under the table. */
  more?(row: T, name: string, position: number): void;
}

function reportedRow<T extends object>(rows: Rows<T>, position: number): T | FailedTrade {
  const row = rows.at(position);
  if (hasFailed(row)) reportFailure(row, position);
  return row;
}

/** Each row is written as it is found, and then forgotten. */
function streamRows(rows: Rows<object>, total?: () => TotalBasis | undefined): void {
  streamOutput((emit) => {
    emit('{"trades":[');
    for (let n = 0; n < rows.count; n++) emit(`${n > 0 ? ',' : ''}${JSON.stringify(reportedRow(rows, n))}`);
    emit(jsonEnding(total?.()));
  });
}

function* csvRecords<T extends Pick<FailedTrade, 'id'>>(rows: Rows<T>): Generator<object> {
  for (let n = 0; n < rows.count; n++) yield withWarningCells(reportedRow(rows, n));
}

/** A trade with no unpaid caplet, or with an error, still has a row. */
function* capletRecords(rows: Rows<PricedTrade>): Generator<object> {
  for (let n = 0; n < rows.count; n++) {
    const row = reportedRow(rows, n);
    if (hasFailed(row)) {
      yield row;
      continue;
    }
    const { id, currency, volUnit, warnings, caplets = [] } = row;
    const trade = { ...withWarningCells({ id, warnings }), currency, volUnit };
    if (caplets.length === 0) yield trade;
    for (const caplet of caplets) yield { ...trade, ...caplet };
  }
}

function printPriceCsv(rows: Rows<PricedTrade>, options: PriceOptions, market: MarketData): Promise<void> {
  const greekColumns = options.greeks ? [...GREEK_COLUMNS, 'carryPerDay', 'volUnit'] : [];
  const columns = options.caplets
    ? [...CAPLET_COLUMNS, ...GREEK_COLUMNS, 'volUnit']
    : ['pv', 'atmStrike', 'accrued', ...greekColumns];
  const records = options.caplets ? capletRecords(rows) : csvRecords(rows);
  return printCsv(
    ...withConvertedColumn(['id', 'currency', ...columns, ...STATUS_COLUMNS], records, 'pv', market, options.in),
  );
}

function printRows<T extends Pick<FailedTrade, 'id'>>(rows: Rows<T>, layout: TableColumns<T>): void {
  const found = Array.from({ length: rows.count }, (_, n) => reportedRow(rows, n));
  const name = (n: number): string => found[n].id ?? `#${n + 1}`;
  printTable(
    ['Trade', ...layout.heads],
    found.map((row, n) => [name(n), ...(hasFailed(row) ? ['error'] : layout.cells(row))]),
  );
  found.forEach((row, n) => {
    if (!hasFailed(row)) layout.more?.(row, name(n), n);
  });
}

function printNotes({ notes = [] }: { notes?: string[] }, name: string): void {
  for (const note of notes) print(`${quoted(name)}: ${note}`);
}

function printCaplets(caplets: Caplet[], currency: string): void {
  const cash = cashIn(currency);
  printTable(
    ['Start', 'End', 'Fixing', 'Payment', 'Notional', 'Forward', 'Discount', 'Value'],
    caplets.map((c) => [
      c.start,
      c.end,
      c.fixingDate,
      c.payDate,
      cash(c.notional),
      rateCell(c.forward),
      c.discount.toFixed(8),
      cash(c.pv),
    ]),
  );
}

export async function price(file: string | undefined, options: PortfolioFlags & PriceOptions): Promise<void> {
  const portfolio = await loadPortfolio(file, options);
  const { data } = portfolio.market;
  const running = priceTotal();
  const summed = (rows: Rows<PricedTrade>): Rows<PricedTrade> => (options.in ? addingTo(rows, running) : rows);
  const findTotal = (): PriceResult['total'] => totalIn(options.in, (currency) => running.total(data, currency));
  if (options.json) return streamRows(summed(priceRows(portfolio, options)), findTotal);
  if (options.csv) return printPriceCsv(priceRows(portfolio, options), options, data);
  // The table's rows hold no caplets: each trade's are found again as they are printed.
  const detailed = options.caplets ? priceRows(portfolio, options) : undefined;
  function hasCaplets(position: number): boolean {
    const deal = portfolio.resolved.deals[position];
    return !(deal instanceof InputError) && isStripProduct(deal.terms.product);
  }
  printRows(summed(priceRows(portfolio, { greeks: options.greeks || options.caplets })), {
    heads: [
      'Ccy',
      'Value',
      'ATM strike',
      ...(options.greeks ? ['Delta/bp', 'Gamma/bp', 'Vega/bp', 'Theta/day', 'Carry/day'] : []),
    ],
    cells: (row) => [
      row.currency,
      cashIn(row.currency)(row.pv),
      rateCell(row.atmStrike),
      ...(options.greeks
        ? [row.deltaPerBp, row.gammaPerBp, row.vegaPerBp, row.thetaPerDay, row.carryPerDay].map((x) =>
            typeof x === 'number' ? cashIn(row.currency)(x) : 'none',
          )
        : []),
    ],
    more(row, name, position) {
      printNotes(row, name);
      const detail = detailed?.at(position);
      if (!detail || hasFailed(detail) || !hasCaplets(position)) return;
      print(`\nCaplets of ${quoted(name)}`);
      printCaplets(detail.caplets ?? [], row.currency);
    },
  });
  const total = findTotal();
  if (total) print(`\n${totalLabel(total)}: ${cashIn(total.currency)(total.pv)}`);
  printBasis(total, data);
}

export async function solve(file: string | undefined, options: PortfolioFlags & SolveOptions): Promise<void> {
  const rows = solveRows(await loadPortfolio(file, options, { solvingFor: options.for }), options);
  if (options.json) return streamRows(rows);
  const fields = [...new Set(['capStrike', 'floorStrike', options.for] as const)];
  if (options.csv) return printCsv(['id', ...fields, ...STATUS_COLUMNS], csvRecords(rows));
  const cell = (strike: number | number[] | null | undefined): string =>
    Array.isArray(strike) ? 'stepped' : rateCell(strike);
  printRows<SolvedTrade>(rows, {
    heads: fields,
    cells: (row) => fields.map((field) => cell(row[field])),
    more: printNotes,
  });
}

export async function implied(file: string | undefined, options: PortfolioFlags & ImpliedOptions): Promise<void> {
  if (options.model === 'normal' && options.shift) throw new InputError('--shift applies to --model black only');
  const rows = impliedRows(await loadPortfolio(file, options), options);
  if (options.json) return streamRows(rows);
  if (options.csv) return printCsv(['id', 'vol', ...STATUS_COLUMNS], csvRecords(rows));
  printRows<ImpliedTrade>(rows, {
    heads: [options.model === 'normal' ? 'Normal vol' : 'Black vol'],
    cells: ({ vol }) => [formatVol(vol, options.model)],
    more: printNotes,
  });
}
