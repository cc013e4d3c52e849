import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

const notices = readFileSync('out/THIRD-PARTY-NOTICES.txt', 'utf8').split(/^={80}\n/m);
const noticeOf = (name) => notices.find((notice) => notice.startsWith(`${name} `));

test.each([
  ['the command', 'commander'],
  ['the library', 'zod'],
  ['the page', 'svelte'],
  ['the page’s charts', '@kurkle/color'],
  ['the page’s font', '@fontsource-variable/inter'],
  ['the database', 'better-sqlite3'],
  ['the queries', 'kysely'],
  ['a shared desk', 'pg'],
  ['a shared desk’s address', 'pg-connection-string'],
  ['a shared desk’s password file', 'split2'],
  ['PDFs', 'pdfkit'],
])('the notices hold the whole licence of what %s uses: %s', (_, name) => {
  const file = name === 'svelte' ? 'LICENSE.md' : 'LICENSE';
  expect(noticeOf(name)).toContain(readFileSync(`node_modules/${name}/${file}`, 'utf8').trim());
});

test('the font of PDFs has its own copyright, above the whole Open Font License', () => {
  expect(noticeOf('Roboto')).toMatch(
    /Copyright \d+ The Roboto Project Authors[^]*PERMISSION & CONDITIONS[^]*DISCLAIMER/,
  );
  expect(noticeOf('Roboto')).not.toContain('Inter Project');
});

test.each(['pgpass', 'pg-types'])('%s, whose licence is in its README, has that in its notice', (name) => {
  expect(noticeOf(name)).toMatch(/Copyright[^]*Permission is hereby granted/);
});

test('tools that are not shipped have no notice', () => {
  expect(['typescript', 'eslint', 'vitest'].filter(noticeOf)).toEqual([]);
});
