import { cashIn, quoted } from '../../../core/api/basics';
import {
  flowRows,
  hasFailed,
  type FailedTrade,
  type Flow,
  type IncompleteFlows,
  type Rows,
  type TradeFlows,
  flowsTotal,
  type FlowsResult,
} from '../../../core/api/library';
import { printCsv, STATUS_COLUMNS, withWarningCells } from '../io/csv';
import { streamOutput } from '../io/output';
import { loadPortfolio, reportFailure, type PortfolioFlags } from '../io/portfolio';
import { print, printTable, rateCell } from '../io/terminal';
import { addingTo, jsonEnding, printBasis, totalIn, totalLabel, withConvertedColumn } from '../io/total';

type FlowsRow = TradeFlows | IncompleteFlows | FailedTrade;

const CSV_COLUMNS = ['id', 'currency', 'date', 'kind', 'status', 'amount', 'fixingDate', 'rate', ...STATUS_COLUMNS];

function* reportedRows(rows: Rows<FlowsRow>): Generator<FlowsRow> {
  for (let position = 0; position < rows.count; position++) {
    const row = rows.at(position);
    if (hasFailed(row)) reportFailure(row, position);
    yield row;
  }
}

/** A trade with an error has one record, with no amount, so that a column's sum never holds part of a trade. */
function* csvRecords(rows: Iterable<FlowsRow>): Generator<object> {
  for (const row of rows) {
    const trade = withWarningCells(row);
    if ('flows' in row && row.flows.length > 0) yield* row.flows.map((flow) => ({ ...trade, ...flow }));
    else yield trade;
  }
}

function printFlows(list: Flow[], currency: string): void {
  printTable(
    ['Date', 'Kind', 'Status', 'Fixing', 'Rate', `${currency} amount`],
    list.map(({ date, kind, status, fixingDate, rate, amount }) => [
      date ?? 'no date',
      kind,
      status,
      fixingDate ?? '',
      rateCell(rate),
      cashIn(currency)(amount),
    ]),
  );
}

function printRow(row: FlowsRow, position: number): void {
  print(`${position > 0 ? '\n' : ''}Trade ${row.id === null ? `number ${position + 1}` : quoted(row.id)}`);
  if ('flows' in row) {
    printFlows(row.flows, row.currency);
    for (const note of row.notes ?? []) print(note);
  } else if ('knownFlows' in row && row.knownFlows.length > 0) {
    printFlows(row.knownFlows, row.currency);
    print(`Some payments are not listed, since ${row.error}.`);
  } else print(`No payments are listed: ${row.error}.`);
}

function printTotal(total: NonNullable<FlowsResult['total']>): void {
  const cash = cashIn(total.currency);
  print(`\n${totalLabel(total)}`);
  printTable(
    ['Date', `${total.currency} amount`],
    total.flows.map(({ date, amount }) => [date ?? 'no date', cash(amount)]),
  );
  print(`Paid ${cash(total.paid)}, fixed ${cash(total.fixed)}, projected ${cash(total.projected)}.`);
}

export async function flows(file: string | undefined, flags: PortfolioFlags): Promise<void> {
  const portfolio = await loadPortfolio(file, flags);
  const { data } = portfolio.market;
  const running = flowsTotal();
  const findTotal = (): FlowsResult['total'] => totalIn(flags.in, (currency) => running.total(data, currency));
  const rows = reportedRows(flags.in ? addingTo(flowRows(portfolio), running) : flowRows(portfolio));
  if (flags.csv) return printCsv(...withConvertedColumn(CSV_COLUMNS, csvRecords(rows), 'amount', data, flags.in));
  let position = 0;
  if (!flags.json) {
    for (const row of rows) printRow(row, position++);
    const total = findTotal();
    if (total) printTotal(total);
    return printBasis(total, data);
  }
  streamOutput((emit) => {
    emit('{"trades":[');
    for (const row of rows) emit(`${position++ > 0 ? ',' : ''}${JSON.stringify(row)}`);
    emit(jsonEnding(findTotal()));
  });
}
