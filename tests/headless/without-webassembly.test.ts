import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { benchMarket } from '../bench/market';
import { seededBook } from '../support/books';
import { BIN, scratch } from '../support/scratch';

const market = benchMarket();
const [plain] = seededBook(1, market.asOf);
const trades = [
  ...seededBook(60, market.asOf),
  ...[0, 1e-5].map((vol) => ({ ...plain, id: `at ${vol}`, pricing: { model: 'normal', vol } })),
];
const { file } = scratch();
const files = [file('trades.json', trades), '--market', file('market.json', market), '--json'];

test.each([['price', '--caplets'], ['risk']])('`caplet %s` prints the same with no WebAssembly', (...command) => {
  const printed = (...flags) => {
    const { status, stdout } = spawnSync(process.execPath, [...flags, BIN, ...command, ...files], {
      encoding: 'utf8',
      maxBuffer: 1 << 26,
    });
    expect(status).toBe(0);
    return JSON.parse(stdout);
  };
  expect(printed('--import', 'data:text/javascript,delete globalThis.WebAssembly')).toEqual(printed());
});
