// Ten times the deals may cost at most twelve times as much, and under 1 GB.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { seededBook } from '../support/books';
import { BIN, scratch } from '../support/scratch';
import { command, figure, peakMb, printTable, REPORT_MEMORY, verdict } from './measure';

const WHOLE = { book: null, asOf: null };

const SCOPE = { deal: null, book: null, currency: 'EUR' };
const EN = { decimal: '.', dateOrder: 'dmy' };
const OPENING = [
  ['dealRows', WHOLE],
  ['dealValues', WHOLE],
  ['exposure', SCOPE],
];
const stress = (form) => ['stressTest', { scope: SCOPE, form, locale: EN }];

/** The tabs of the blotter and the hedge screen, there and back. */
const TABS = [
  ...OPENING,
  ['settlements', WHOLE],
  ['currencies', { deal: null, book: null }],
  ['bucketDeals', { scope: SCOPE, key: { kind: 'curve', index: 'EUR-EURIBOR-6M', tenor: '8Y swap' } }],
  ['proposeHedge', { scope: SCOPE, kind: 'ladder', spread: '', tenor: '', history: null }],
  ['scenarios', SCOPE],
  ['strikeRisk', { scope: SCOPE, days: 180 }],
  stress({ kind: 'move', parallel: '300', byTenor: '', vols: '20bp' }),
  stress({ kind: 'replay', history: 0, volHistory: null, from: '', to: '' }),
  ['valueAtRisk', { scope: SCOPE, settings: { rates: '0', vols: '', days: '20', confidence: '95', horizon: '1' } }],
  ['limits', null],
];
const WALK = [...TABS, ...TABS];

/** From starting the workstation to having the answer to each call, and its peak memory with every thread's. */
export async function served(db, calls) {
  const began = performance.now();
  const child = spawn(process.execPath, [...REPORT_MEMORY, BIN, 'serve', '--db', db]);
  let errors = '';
  child.stderr.on('data', (data) => (errors += data));
  const url = new URL(String((await once(child.stdout, 'data'))[0]));
  for (const [method, input] of calls) {
    const response = await fetch(`${url.origin}/call`, {
      method: 'POST',
      headers: { Authorization: `Bearer ${url.searchParams.get('token')}` },
      body: JSON.stringify({ method, input }),
    });
    const { ok, error } = await response.json();
    if (ok) continue;
    child.kill();
    throw new Error(`${method} failed: ${error.message}`);
  }
  const ms = performance.now() - began;
  child.kill();
  await once(child, 'close');
  return { ms, mb: peakMb(errors) };
}

export async function scale(marketData) {
  const measured = [];
  for (const count of [10_000, 100_000]) {
    const { db, file } = scratch();
    const [trades, market] = [file('trades.json', seededBook(count, marketData.asOf)), file('market.json', marketData)];
    command('import', market, '--as', 'market', '--db', db);
    measured.push({
      '`caplet price`': command('price', trades, '--market', market, '--json'),
      '`caplet risk`': command('risk', trades, '--market', market, '--json'),
      '`caplet import`': command('import', trades, '--as', 'trades', '--db', db),
      'start, list the book, value it and find its risk': await served(db, OPENING),
      'a long walk through the blotter and hedge tabs': await served(db, WALK),
    });
  }
  const [small, large] = measured;
  const cost = ({ ms, mb }) => `${figure(ms)} ms, ${figure(mb)} MB`;
  printTable(
    ['work', '10,000 deals', '100,000 deals', 'time ratio', 'at most 12, and under 1 GB'],
    Object.keys(small).map((work) => [
      work,
      cost(small[work]),
      cost(large[work]),
      figure(large[work].ms / small[work].ms),
      verdict(large[work].ms <= 12 * small[work].ms && large[work].mb < 1000),
    ]),
  );
}
