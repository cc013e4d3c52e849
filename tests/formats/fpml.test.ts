import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../core/basics/errors';
import { COLLAR, every } from '../support/fpml';
import { read } from '../support/reading';

test('an amortising collar is read from either party’s side', async () => {
  expect(await read(COLLAR, { as: 'trades' })).toMatchObject([
    {
      id: 'X-7',
      counterparty: 'Bank & Co',
      product: 'collar',
      side: 'buy',
      index: 'EUR-EURIBOR-6M',
      notional: [9e6, 9e6, 6e6],
      capStrike: 0.035,
      floorStrike: 0.015,
      start: '2026-06-15',
      end: '2027-12-15',
    },
  ]);
  expect(await read(COLLAR, { as: 'trades', party: 'Bank & Co' })).toMatchObject([
    { side: 'sell', counterparty: 'Borrower' },
  ]);
});

test('entities are not expanded', async () => {
  const declared = COLLAR.replace('<dataDocument', '<!DOCTYPE d [<!ENTITY a "aaaa">]><dataDocument').replace(
    'X-7',
    '&a;',
  );
  await expect(read(declared, { as: 'trades' })).rejects.toThrow(/entit/i);
});

test('with any element gone or spoilt, it gives trades or a clear error', async () => {
  const names = [...new Set([...COLLAR.matchAll(/<(\w+)>/g)].map(([, name]) => name))];
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...names),
      fc.constantFrom('', '<$1/>', '<$1>x</$1>', '<$1>-1</$1>', '$&$&'),
      async (name, put) => {
        const result = await read(COLLAR.replace(new RegExp(`<(${name})>[^]*?</${name}>`), put), {
          as: 'trades',
        }).catch((error) => error);
        expect(Array.isArray(result) || result instanceof InputError, String(result)).toBe(true);
      },
    ),
    { numRuns: 300 },
  );
});

test('a spread is the margin, which the strikes exclude, and a multiplier is the gearing', async () => {
  const withRate = (name, value) =>
    COLLAR.replace('<capRateSchedule>', `<${name}><initialValue>${value}</initialValue></${name}><capRateSchedule>`);
  const [plain] = await read(COLLAR, { as: 'trades' });
  expect(await read(withRate('spreadSchedule', 0.02), { as: 'trades' })).toEqual([{ ...plain, margin: 0.02 }]);
  expect(await read(withRate('floatingRateMultiplierSchedule', 0.5), { as: 'trades' })).toEqual([
    { ...plain, gearing: 0.5, capStrike: 0.07, floorStrike: 0.03 },
  ]);
  await expect(read(withRate('floatingRateMultiplierSchedule', -1), { as: 'trades' })).rejects.toThrow('above 0');
});

const readOne = async (text) => (await read(text, { as: 'trades' }))[0];
const adding = (element, text = COLLAR) => text.replace('</capFloorStream>', `${element}</capFloorStream>`);

test('a rate reset relative to the period’s end is set in arrears', async () => {
  const reset = '<resetDates><resetRelativeTo>CalculationPeriodEndDate</resetRelativeTo></resetDates>';
  expect(await readOne(adding(reset))).toMatchObject({ fixingAt: 'end' });
});

test('payments may be less frequent than periods, if their dates match', async () => {
  const yearly = (more) => COLLAR.replace(`${every(6)}</paymentFrequency>`, `${every(12)}</paymentFrequency>${more}`);
  const first = (date) => yearly(`<firstPaymentDate>${date}</firstPaymentDate>`);
  expect(await readOne(first('2026-12-15'))).toMatchObject({ paymentFrequency: '12M' });
  await expect(readOne(first('2027-06-15'))).rejects.toThrow(/odd payment period/);
});

test('a stub is interpolated only between the tenors that the file names', async () => {
  const stub = (...months) =>
    adding(
      `<stubCalculationPeriodAmount><initialStub>${months.map((n) => `<floatingRate><indexTenor>${every(n)}</indexTenor></floatingRate>`).join('')}</initialStub></stubCalculationPeriodAmount>`,
      COLLAR.replace('2026-06-15', '2026-07-31'),
    );
  expect((await readOne(stub(3, 6))).stubRate).toBe('interpolated');
  expect((await readOne(stub(4, 5))).stubRate).toBeUndefined();
});

test('an IMM roll is read, with its steps on third Wednesdays', async () => {
  const imm = COLLAR.replace('>15</rollConvention>', '>IMM</rollConvention>')
    .replace('2026-06-15', '2026-06-17')
    .replace('2027-06-15', '2027-06-16');
  expect(await read(imm, { as: 'trades' })).toMatchObject([{ rollDay: 'imm', notional: [9e6, 9e6, 6e6] }]);
});
