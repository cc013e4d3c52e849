import { cashIn } from '../../../core/api/basics';
import { portfolioPnl, type PnlResult } from '../../../core/api/library';
import { printCsv, reportWarnings } from '../io/csv';
import { loadMarket, loadPortfolio, reportFailure, type MarketFlags, type PortfolioFlags } from '../io/portfolio';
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

/** `--from` and `--to` each name a file, or a marked day by its date. */
const marketNamed = (name: string | undefined): MarketFlags =>
  /^\d{4}-\d\d-\d\d$/.test(name ?? '') ? { mark: name } : { market: name };

async function explain(file: string | undefined, flags: PnlFlags): Promise<PnlResult> {
  const { book, db } = flags;
  const from = marketNamed(flags.from);
  const to = marketNamed(flags.to);
  if (book !== undefined && from.mark !== undefined && to.market === undefined) {
    const { readDesk } = await import('../io/stored');
    const { storedPnl } = await import('../io/stored-pnl');
    const result = await readDesk(db, (desk) => storedPnl(desk, book, flags.from, to.mark));
    result.lacking.forEach(reportFailure);
    return result;
  }
  const portfolio = await loadPortfolio(file, { ...flags, ...from });
  const { result, failedPositions } = portfolioPnl(portfolio, await loadMarket({ ...to, db }));
  result.lacking.forEach((row, n) => reportFailure(row, failedPositions[n]));
  return result;
}

export async function pnl(file: string | undefined, flags: PnlFlags): Promise<void> {
  const result = await explain(file, flags);
  if (flags.json) return printJson(result);
  if (!flags.csv) return printResult(result);
  reportWarnings(result.warnings);
  const { from, to, totals } = result;
  await printCsv(
    ['currency', 'from', 'to', ...ROWS.map(([part]) => part)],
    totals.map((total) => ({ ...total, from, to })),
  );
}
