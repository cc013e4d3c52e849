import { cashIn } from '../../../core/basics/currency';
import { portfolioPnl } from '../../../core/library/pnl';
import type { PnlResult } from '../../../core/library/results';
import { printCsv, reportWarnings } from '../io/csv';
import { loadMarket, loadPortfolio, reportFailure, type PortfolioFlags } from '../io/portfolio';
import { print, printJson, printTable } from '../io/terminal';

interface PnlFlags extends Omit<PortfolioFlags, 'market'> {
  from: string;
  /** Without it, the desk's market is used. */
  to?: string;
}

const ROWS = [
  ['carry', 'Carry'],
  ['fixings', 'Fixings and cash'],
  ['delta', 'Delta'],
  ['gamma', 'Gamma'],
  ['vega', 'Vega'],
  ['deals', 'New or changed'],
  ['remainder', 'Remainder'],
  ['pnl', 'P&L'],
] as const;

function printResult({ from, to, totals, warnings }: PnlResult): void {
  printTable(
    [`${from} to ${to}`, ...totals.map(({ currency }) => currency)],
    ROWS.map(([part, label]) => [label, ...totals.map((total) => cashIn(total.currency)(total[part]))]),
  );
  for (const { text } of warnings) print(text);
}

export async function pnl(file: string | undefined, flags: PnlFlags): Promise<void> {
  const portfolio = await loadPortfolio(file, { ...flags, market: flags.from });
  const { result, lackingAt } = portfolioPnl(portfolio, await loadMarket({ market: flags.to, db: flags.db }));
  result.lacking.forEach((row, n) => reportFailure(row, lackingAt[n]));
  if (flags.json) return printJson(result);
  if (!flags.csv) return printResult(result);
  reportWarnings(result.warnings);
  const { from, to, totals } = result;
  await printCsv(
    ['currency', 'from', 'to', ...ROWS.map(([part]) => part)],
    totals.map((total) => ({ ...total, from, to })),
  );
}
