// The scenario grid on 100,000 deals as the screen gets it, beside the same moves valued deal after deal on one thread.
import { BUILT_IN_INDICES } from '../../core/indices/built-in';
import { presentValues, resolveTrades } from '../../core/instruments/book';
import { buildMarket } from '../../core/market/market';
import { range } from '../../core/math/arrays';
import { changeIn, scenarioValues } from '../../core/risk/scenarios';
import { parseTrade } from '../../core/trades/schema';
import { seededBook } from '../support/books';
import { BIN, scratch, serve } from '../support/scratch';
import { figure, median, printTable, run, timed, verdict } from './measure';

const SCOPE = { deal: null, book: null, currency: 'EUR' };

/** Each call starts a server afresh, and times its first grid. */
function gridsFrom(files) {
  const { db } = scratch();
  for (const [kind, path] of Object.entries(files))
    run(process.execPath, [BIN, 'import', path, '--as', kind, '--db', db]);
  return async () => {
    const server = await serve(db, { command: [process.execPath, BIN] });
    try {
      // The screen has the book's risk before it asks for the grid.
      await server.call('exposure', SCOPE);
      const began = performance.now();
      const shown = await server.call('scenarios', SCOPE);
      return { shown, ms: performance.now() - began };
    } finally {
      await server.stop();
    }
  };
}

export async function grid(marketData) {
  const { file } = scratch();
  const trades = seededBook(100_000, marketData.asOf);
  const files = { market: file('market.json', marketData), trades: file('trades.json', trades) };
  const market = buildMarket(marketData);
  const resolved = resolveTrades(
    trades.map((trade) => parseTrade(trade, BUILT_IN_INDICES)),
    market,
  );
  const values = presentValues(resolved, market);

  const firstGrid = gridsFrom(files);
  const turns = [];
  for (const turn of range(3)) turns[turn] = await firstGrid();
  const ours = median(turns.map(({ ms }) => ms));
  const { shown } = turns[0];

  let gap = 0;
  const oneByOne = timed(() => {
    // Column by column, so that no revaluation has the curves of the one before.
    for (const [column, volChange] of shown.volChanges.entries()) {
      for (const { move, cells } of shown.rows) {
        const { change } = changeIn(values, scenarioValues(resolved, market, { ...move, volChange }));
        gap = Math.max(gap, Math.abs(cells[column].change - change) / Math.max(1, Math.abs(change)));
      }
    }
  }, 1);
  printTable(
    ['scenario grid on 100,000 deals', 'found', 'target', ''],
    [
      ['as the screen gets it, ms', figure(ours), '', ''],
      ['deal after deal on one thread, ms', figure(oneByOne), '', ''],
      ['ratio', figure(oneByOne / ours), 2, verdict(oneByOne >= 2 * ours)],
      ['largest gap, as a share of the cell', gap.toExponential(1), '1e-9', verdict(gap <= 1e-9)],
    ],
  );
}
