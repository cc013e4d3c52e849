import { spawnSync } from 'node:child_process';
import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { seededBook } from '../support/books';
import { AS_OF, CAP, sampleData } from '../support/pricing';
import { BIN, caplet, scratch } from '../support/scratch';

const { file, db, folder } = scratch();
const trades = file('trades.json', seededBook(1200, AS_OF));
const market = file('market.json', sampleData());
const exporting = (format) => ['export', '--book', 'A', '--format', format, '--db', db];
const pricing = ['price', trades, '--market', market];

/** The command as "$@" in a line of shell. */
const inShell = (line, args) =>
  spawnSync('sh', ['-c', line, 'sh', process.execPath, BIN, ...args], { cwd: folder, encoding: 'utf8' });
const SMALL_DISK = 'ulimit -f 80;';

beforeAll(() => void caplet('import', trades, '--as', 'trades', '--book', 'A', '--db', db));

describe.skipIf(process.platform !== 'linux')('on a disk that fills', () => {
  test.each([[exporting('csv')], [[...pricing, '--json']], [pricing]])(
    '%j > file fails, and leaves no stump',
    (args) => {
      expect(inShell(`${SMALL_DISK} "$@" > cut`, args)).toMatchObject({
        status: 1,
        stderr: expect.stringMatching(/^caplet: cannot write the output: .* None of it was kept\.\n$/),
      });
      expect(statSync(`${folder}/cut`).size).toBe(0);
    },
  );

  test('a file that is appended to keeps what it held', () => {
    const log = file('log', 'earlier\n');
    expect(inShell(`${SMALL_DISK} "$@" >> log`, pricing).stderr).toContain('cut short');
    expect(readFileSync(log, 'utf8')).toMatch(/^earlier\n/);
  });

  test.each([[['--help']], [['serve', '--db', db]]])('%j > /dev/full fails', (args) => {
    expect(inShell('"$@" > /dev/full', args)).toMatchObject({ status: 1, stderr: expect.stringContaining('is full') });
  });

  test.each([[exporting('json')], [['backup', '--db', db]]])('%j --out keeps the previous file', (args) => {
    const out = file('previous', 'yesterday');
    expect(inShell(`${SMALL_DISK} "$@"`, [...args, '--out', out])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(out),
    });
    expect(readFileSync(out, 'utf8')).toBe('yesterday');
    expect(readdirSync(folder).filter((name) => name.startsWith('previous.'))).toEqual([]);
  });
});

describe.skipIf(process.platform === 'win32')('pipes and links', () => {
  test('a slow reader gets everything, and one that leaves early is no fault', () => {
    const whole = caplet(...exporting('json'));
    expect(whole.json()).toHaveLength(1200);
    expect(inShell('"$@" | (sleep 1; cat)', exporting('json')).stdout).toBe(whole.out);
    expect(inShell('"$@" --out /dev/stdout | cat', exporting('json')).stdout).toBe(whole.out);
    expect(inShell('("$@"; echo $? >&2) | head -c 1', exporting('json')).stderr).toBe('0\n');
  });

  test('--out follows a link and keeps permissions', () => {
    const target = file('private.csv', '');
    chmodSync(target, 0o640);
    symlinkSync(target, `${folder}/link.csv`);
    caplet(...exporting('csv'), '--out', `${folder}/link.csv`);
    expect(readFileSync(target, 'utf8').split('\r\n')).toHaveLength(1202);
    expect([lstatSync(`${folder}/link.csv`).isSymbolicLink(), statSync(target).mode & 0o777]).toEqual([true, 0o640]);
  });

  test('caplets are written in less memory than they take together', () => {
    const long = file('long.json', Array(1500).fill({ ...CAP, end: '30Y', frequency: '3M' }));
    const args = ['price', long, '--market', market, '--caplets', '--json'];
    const run = inShell('NODE_OPTIONS=--max-old-space-size=48 "$@" > caplets.json', args);
    expect(run.status).toBe(0);
    const rows = JSON.parse(readFileSync(`${folder}/caplets.json`, 'utf8')).trades;
    expect([rows.length, rows[1499].caplets.length]).toEqual([1500, 119]);
  });
});
