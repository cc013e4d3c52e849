import { cashIn, counted, InputError, percent } from '../../../core/api/basics';
import type { ReadOptions } from '../../../core/api/files';
import { failedTrade, planVar, type ValueAtRiskResult, type VarParameters, varTotal } from '../../../core/api/library';
import type { MarketData } from '../../../core/api/market';
import { revalueAll } from '../../runtime/revalue-all';
import { printCsv, reportWarnings } from '../io/csv';
import { loadHistories, type HistoryFlags } from '../io/history-files';
import { loadPortfolio, reportFailure, type PortfolioFlags } from '../io/portfolio';
import { withProgress } from '../io/progress';
import { fail, print, printJson, printTable } from '../io/terminal';
import { printBasis, totalIn, totalLabel, withTotalRows } from '../io/total';

interface VarFlags extends PortfolioFlags, VarParameters, HistoryFlags {
  tradesDateOrder?: ReadOptions['dateOrder'];
  tradesUnit?: ReadOptions['unit'];
  tradesSheet?: string;
  threads?: number;
}

const DAYS_SHOWN = 10;

function printResult(result: ValueAtRiskResult, market: MarketData): void {
  const { totals, total, dates, confidence, horizon, warnings, lacking, incomplete } = result;
  const rows = [
    ...totals.map((row) => ({ ...row, label: row.currency })),
    ...(total ? [{ ...total, label: totalLabel(total) }] : []),
  ];
  print(
    `${percent(confidence)} over ${counted(horizon, 'day')}, from ${counted(dates.length, 'change')} up to ${dates[dates.length - 1]}.`,
  );
  printTable(
    ['Currency', 'Value at risk', 'Expected shortfall'],
    rows.map((row) => [row.label, ...[row.var, row.expectedShortfall].map(cashIn(row.currency))]),
  );
  printBasis(total, market);
  if (lacking.length > 0) print(`Every figure lacks ${counted(lacking.length, 'trade')} that cannot be priced.`);
  if (incomplete.length > 0)
    print(`Trades lost their price on ${counted(incomplete.length, 'day')}, so the figures may be too low.`);
  for (const { currency, label, worst } of rows) {
    print('');
    printTable(
      ['Worst days', `${label} P&L`],
      worst.slice(0, DAYS_SHOWN).map(({ date, pnl }) => [date, cashIn(currency)(pnl)]),
    );
  }
  print('');
  for (const { code, text } of warnings) if (code !== 'trades-omitted' && code !== 'scenario-incomplete') print(text);
}

export async function valueAtRisk(file: string | undefined, flags: VarFlags): Promise<void> {
  const { volModel, volUnit, threads } = flags;
  if (flags.volHistory === undefined && (volModel ?? volUnit))
    throw new InputError('--vol-model and --vol-unit describe a --vol-history, and none is given');
  const portfolio = await loadPortfolio(
    file,
    { ...flags, dateOrder: flags.tradesDateOrder, unit: flags.tradesUnit, sheet: flags.tradesSheet },
    { renameFlags: (text) => text.replace(/--(date-order|unit|sheet)\b/, '--trades-$1') },
  );
  const { moves, resultOf } = planVar(portfolio, await loadHistories(flags), flags);
  const revaluation = await withProgress(`Revaluing ${counted(moves.length, 'day')}`, (progress) =>
    revalueAll(portfolio.resolved, portfolio.market, moves, { progress, threads }),
  );
  const result = resultOf(revaluation);
  revaluation.values.forEach((value, n) => {
    if (value instanceof InputError) reportFailure(failedTrade(portfolio.ids[n], value), n);
  });
  for (const { date, error } of result.incomplete) fail(`the change to ${date}: ${error}`);
  const { data } = portfolio.market;
  const total = totalIn(flags.in, (currency) => varTotal(result, data, currency));
  if (flags.json) return printJson({ ...result, total });
  if (!flags.csv) return printResult({ ...result, total }, data);
  const { totals, confidence, horizon, dates, warnings } = result;
  reportWarnings(warnings);
  const settings = { confidence, horizon, days: dates.length };
  const columns = ['currency', 'var', 'expectedShortfall', 'confidence', 'horizon', 'days'];
  const records = totals.map((row) => ({ ...row, ...settings }));
  await printCsv(...withTotalRows(columns, records, total, [{ ...total, ...settings }]));
}
