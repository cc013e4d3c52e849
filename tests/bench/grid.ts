// The scenario grid on 100,000 deals as the screen gets it, beside that of the release which valued deal after deal on one thread.
import { symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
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

const BASELINE = '156ae74';

/** That release's command, built from git with today's packages. */
function baselineCommand() {
  const { folder } = scratch();
  run('git', ['archive', '--output', join(folder, 'source.tar'), BASELINE]);
  run('tar', ['-xf', join(folder, 'source.tar'), '-C', folder]);
  symlinkSync(resolve('node_modules'), join(folder, 'node_modules'), 'junction');
  run('npx', ['--no', '--', 'electron-vite', 'build', '--logLevel', 'error'], folder);
  return join(folder, 'bin/caplet.js');
}

/** Each call starts a server afresh, and times its first grid. */
function gridsFrom(bin, files) {
  const { db } = scratch();
  for (const [kind, path] of Object.entries(files))
    run(process.execPath, [bin, 'import', path, '--as', kind, '--db', db]);
  return async () => {
    const server = await serve(db, { command: [process.execPath, bin] });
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

  const grids = [BIN, baselineCommand()].map((bin) => gridsFrom(bin, files));
  const turns = [];
  for (const turn of range(3)) turns[turn] = [await grids[0](), await grids[1]()];
  const [ours, baseline] = [0, 1].map((n) => median(turns.map((pair) => pair[n].ms)));
  const { shown } = turns[0][0];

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
      [`as the screen of ${BASELINE} got it, ms`, figure(baseline), '', ''],
      ['ratio', figure(baseline / ours), 3, verdict(baseline >= 3 * ours)],
      ['today’s kernel, deal after deal on one thread, ms', figure(oneByOne), '', ''],
      ['largest gap, as a share of the cell', gap.toExponential(1), '1e-9', verdict(gap <= 1e-9)],
    ],
  );
}
