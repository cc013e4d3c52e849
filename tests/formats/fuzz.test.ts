// @isolated: it replaces RegExp's `exec`, which leaves every later match in the process slower.
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { InputError } from '../../core/basics/errors';
import { readFile } from '../../core/formats/read-file';
import { readLoans } from '../../core/formats/read-loans';
import { delimitedRows } from '../../core/formats/table/delimited';
import { readDate, readTenor } from '../../core/formats/text/date-text';
import { parseJson } from '../../core/formats/text/json';
import { readAmount, readInteger, readRate } from '../../core/formats/text/numbers';
import { readTypedRate } from '../../core/formats/text/typed-numbers';
import { parseXml } from '../../core/formats/text/xml';
import { BUILT_IN_INDICES } from '../../core/indices/built-in';
import { readShorthand } from '../../core/ticket/shorthand/read-shorthand';
import { COLLAR } from '../support/fpml';
import { EN } from '../support/pricing';
import { runs } from '../support/runs';

/**
 * Work is counted in attempts to match a pattern, which the parsers make for each word and cell that they look at. The
 * allowance is linear in the text's length. Backtracking within one match is not counted.
 */
const allowedMatches = (text) => 100_000 + 2000 * text.length;
const { exec } = RegExp.prototype;
let matchesLeft = Infinity;
RegExp.prototype.exec = function (text) {
  if (--matchesLeft >= 0) return exec.call(this, text);
  matchesLeft = Infinity;
  throw new RangeError('too much work');
};
afterAll(() => {
  RegExp.prototype.exec = exec;
});

const holdsNaN = (value) =>
  typeof value === 'object' && value !== null
    ? Object.values(value).some(holdsNaN)
    : Number.isNaN(value) || (typeof value === 'string' && value.includes('NaN'));

/** Whether the text was read. It throws unless the outcome is a result with no NaN or an InputError, within the work allowed. */
async function isRead(parse, text) {
  matchesLeft = allowedMatches(text);
  try {
    if (holdsNaN(await parse(text))) throw new TypeError('the result holds NaN');
    return true;
  } catch (error) {
    // A parser may have turned the error for too much work into an InputError.
    if (error instanceof InputError && matchesLeft !== Infinity) return false;
    throw error;
  } finally {
    matchesLeft = Infinity;
  }
}

const PIECES = [
  ...'"\n\r\t ,;.%-+/()<>&{}[]\\:x09\0\ufeff−１',
  ...'1e999 -1e999 1e-999 0Y 999Y 0M 99999D 0x0 ATM bp __proto__ constructor null 31/02/2025 0000-00-00 9999-12-31'.split(
    ' ',
  ),
  '9'.repeat(400),
  '&#xFFFFF;',
];
const piece = fc.oneof(
  { weight: 4, arbitrary: fc.constantFrom(...PIECES) },
  { weight: 1, arbitrary: fc.string({ maxLength: 3 }) },
);

/** Each edit takes the text and a place in it. */
const edit = fc.oneof(
  fc.tuple(fc.nat(8), piece).map(
    ([cut, put]) =>
      (text, at) =>
        text.slice(0, at) + put + text.slice(at + cut),
  ),
  piece.map((put) => (text, at) => text.slice(0, at) + text.slice(at).replace(/\d[\d.-]*/, () => put)),
  fc.tuple(fc.nat(30), fc.nat(100)).map(
    ([length, times]) =>
      (text, at) =>
        text.slice(0, at) + text.slice(at, at + length).repeat(times) + text.slice(at + length),
  ),
  fc.constant((text, at) => text.slice(0, at) + text.slice(at).replace(/\n.*/, '')),
);
const mutated = (samples) =>
  fc
    .tuple(fc.constantFrom(...samples), fc.array(fc.tuple(edit, fc.noBias(fc.nat())), { minLength: 1, maxLength: 3 }))
    .map(([sample, edits]) => edits.reduce((text, [apply, at]) => apply(text, at % (text.length + 1)), sample));

const example = (name) => readFileSync(`examples/${name}`, 'utf8');
const opening = (name) => `${example(name).split('\n').slice(0, 8).join('\n').trimEnd()}\n`;
const OPTIONS = { index: 'USD-SOFR', asOf: '2026-03-17', encoding: 'utf-8' };
const fileOf =
  (as, options = {}) =>
  async (text) =>
    (await readFile(Buffer.from(text), { ...OPTIONS, as, ...options })).value;

const FIXINGS = 'Date,SOFR (%)\n2026-03-02,3.66\n2026-03-03,3.67\n2026-03-04,3.65\n';
const FED = '{"refRates":[{"effectiveDate":"2026-03-02","type":"SOFR","percentRate":3.66}]}';
const CURVES = [
  opening('curve.csv'),
  'Date,Discount factor\n2027-03-17,0.965\n2028-03-17,0.931\n',
  'Contract,Price\nSR3M26,96.4\nSR3U26,96.5\n',
  'Tenor,Continuous zero rate (%)\n1Y,3.5\n2Y,3.6\n',
];
const SURFACES = [
  opening('vols.csv'),
  'Tenor,Strike,Normal vol (bp)\n1Y,2.5%,61.5\n1Y,3.5%,66.2\n2Y,2.5%,70.4\n',
  'Straddles\n1y 40\n2y 105/109\n2x5 205\n',
];
const PREMIUMS = 'Cap premiums (bp),3.5%,4.5%\n1Y,25,4\n2Y,61,19\n';
const MARKET = JSON.stringify({
  asOf: '2026-03-17',
  curves: [{ index: 'USD-SOFR', quotes: [{ type: 'ois', tenor: '1Y', rate: 0.0358 }] }],
  surfaces: [{ index: 'USD-SOFR', kind: 'cap', model: 'normal', tenors: ['1Y'], strikes: [0.03], vols: [[0.007]] }],
  fixings: { 'USD-SOFR': { '2026-03-02': 0.0366 } },
});
const NUMBERS = ['1,250.5', '(4.5)', '1 000', '2.5e-2'];
const LINES = ['sell 50m 5y sofr cap 4.5', '25m 1x5 e6 collar 3 zc', '10m 2y floor atm-50 @ 25bp'];

test.each([
  ['delimited text', delimitedRows, ['a,"b ""c""",d\r\n1,2,3\r\n', 'sep=;\na;b\n1,5;2\n', '1Y  3.5\n2Y  3.6\n']],
  ['dates', (text) => readDate(text, 'dmy'), ['2026-03-17', '17/3/26 10:00', 'Tue, 17 Mar 2026', '46085']],
  ['tenors', readTenor, ['5y', '18 MO', '1y6m', '1.5Y']],
  ['amounts', (text) => readAmount(text, '.'), [...NUMBERS, '$12.5mm']],
  ['rates', readRate, [...NUMBERS, '450bp', '4,5 %']],
  ['typed rates', (text) => readTypedRate(text, '.'), ['4.5', '450bp']],
  ['whole numbers', readInteger, ['12', '3.0']],
  ['XML', parseXml, ['<?xml version="1.0"?><a b="c"><d>1 &amp; 2</d><!-- e --><f/><![CDATA[g]]></a>']],
  ['JSON', parseJson, [MARKET]],
  ['shorthand', (line) => readShorthand(line, { index: 'USD-SOFR' }, EN, BUILT_IN_INDICES), LINES],
  ['a curve', fileOf('curve'), CURVES],
  ['a surface', fileOf('surface'), SURFACES],
  ['premiums', fileOf('premiums'), [PREMIUMS]],
  ['fixings', fileOf('fixings'), [FIXINGS, FED]],
  ['a history', fileOf('history'), [opening('history.csv')]],
  ['trades', fileOf('trades', { index: undefined }), [opening('trades.csv'), example('collars.json')]],
  ['FpML', fileOf('trades'), [COLLAR]],
  ['a market', fileOf('market'), [MARKET]],
  ['loans', async (text) => (await readLoans(Buffer.from(text), {})).entries, [opening('loans.csv')]],
  ['a file of no stated kind', fileOf(undefined), [...CURVES, ...SURFACES, FIXINGS, MARKET]],
])('%s, however damaged, gives a result or a clear error', async (_, parse, samples) => {
  for (const sample of samples) expect(await isRead(parse, sample), sample).toBe(true);
  const property = fc.asyncProperty(mutated(samples), async (text) => {
    await isRead(parse, text);
  });
  await fc.assert(property, { numRuns: runs(200) });
});

test('a parser that does too much, gives NaN or crashes is caught', async () => {
  const endless = (text) => {
    while (/a/.test(text));
  };
  await expect(isRead(endless, 'a')).rejects.toThrow('too much work');
  await expect(isRead((text) => [{ rate: Number(text) }], 'a')).rejects.toThrow('NaN');
  await expect(isRead(JSON.parse, 'a')).rejects.toThrow(SyntaxError);
});
