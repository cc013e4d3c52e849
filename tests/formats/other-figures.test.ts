import { describe, expect, test } from 'vitest';
import { readFile } from '../../core/formats/read-file';

const read = (text, options = {}) => readFile(new TextEncoder().encode(text), { index: 'USD-SOFR', ...options });
const BODY = { curve: '1Y,3.5\n2Y,3.4', fixings: '2026-03-02,3.6\n2026-03-03,3.7', surface: '1Y,60,15\n2Y,125,50' };

test.each([
  ['curve', 'Fed funds OIS\nTenor,Rate', 'not a curve'],
  ['curve', 'US Treasury yields\nTenor,Yield', 'not a curve'],
  ['curve', 'SOFR / Term SOFR basis swaps\nTenor,Basis (bp)', 'not a curve'],
  ['curve', 'Tenor,Normal vol (bp)', 'not a curve'],
  ['fixings', 'Date,SOFR 1Y swap rate', 'not USD-SOFR'],
  ['fixings', 'Date,SOFR + 250bp', 'not USD-SOFR'],
  ['fixings', 'Date,SOFR forward', 'not USD-SOFR'],
  ['fixings', 'Date,3M compounded SOFR', 'not USD-SOFR'],
  ['surface', 'Cap premiums (bp upfront)\nTenor,3%,4%', 'as premiums'],
  ['surface', 'Normal vols (bp/day)\nTenor,3%,4%', 'for a day'],
  ['surface', 'Normal vol change on day (bp)\nTenor,3%,4%', 'changes in vols'],
])('is no %s: %j', (as, top, cause) => expect(read(`${top}\n${BODY[as]}`, { as })).rejects.toThrow(cause));

test.each([
  ['curve', 'SOFR curve and vols\nTenor,Rate'],
  ['curve', 'SOFR OIS, with fed funds at 3.6%\nTenor,Rate'],
  ['fixings', 'Date,Forward-looking Term SOFR 1M', 'USD-TERM-SOFR-1M'],
  ['surface', 'Normal vols (bp), forward premium\nTenor,3%,4%'],
])('is still read as %s: %j', async (as, top, index = 'USD-SOFR') =>
  expect((await read(`${top}\n${BODY[as]}`, { as, index })).rowLog.used).toBe(2),
);

test('continuously compounded rates are zero rates', async () => {
  const { value } = await read(`Tenor,Continuously compounded rate\n${BODY.curve}`, {
    as: 'curve',
    asOf: '2026-03-02',
  });
  expect(value.discountFactors['2027-03-02']).toBeCloseTo(Math.exp(-0.035), 12);
});

describe("a loan's schedule", () => {
  test.each([
    'Date,Balance\n2027-01-15,"40,000,000"\n2027-04-15,"39,000,000"\n2027-07-15,0',
    'Date,Balance\n15/07/2027,0\n15/04/2027,39000000\n15/01/2027,40000000',
    'No,End,Start,Closing balance,Opening balance\n1,2027-04-15,2027-01-15,39000000,40000000\n2,2027-07-15,2027-04-15,0,39000000',
  ])('gives its periods: %j', (text) =>
    expect(read(text)).rejects.toMatchObject({
      periods: [
        { start: '2027-01-15', end: '2027-04-15', balance: 40e6 },
        { start: '2027-04-15', end: '2027-07-15', balance: 39e6 },
      ],
    }),
  );

  test.each([
    ['Date,Balance\n2027-01-15,4000000\n2027-04-15,3900000', 'no end'],
    ['Start,End,Balance\n2027-01-15,2027-04-15,4000000\n2027-05-15,2027-07-15,3900000', 'row 2'],
  ])('is not guessed at: %j', (text, cause) => expect(read(text)).rejects.toThrow(cause));
});
