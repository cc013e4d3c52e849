import { expect, test } from 'vitest';
import { BUILT_IN_INDICES } from '../../core/indices/built-in';
import { describeHeld } from '../../core/trades/describe';
import { partyRows, termsRows } from '../../electron/desk/exports/terms-rows';
import { FORM, testDesk } from '../support/desk';
import { CAP, EN } from '../support/pricing';

test('a mistyped word is refused with its likely spelling, and a search is left alone', async () => {
  const { call } = await testDesk();
  const read = (line) => call('shorthand', { line, form: FORM, locale: EN });
  expect(await read('sell 50m 5y sofr capp 4.5')).toEqual({ error: '"capp" is not a product. Did you mean cap?' });
  expect((await read('25m 3y flooor 2')).error).toContain('Did you mean floor?');
  expect((await read('pay 25m 3y swpa')).error).toContain('Did you mean swap?');
  expect((await read('50m 5y sfor cap 4')).error).toContain('Did you mean sofr?');
  expect(await read('dollar')).toBeNull();
});

test('an error in a form names no path of a schema', async () => {
  const { call } = await testDesk();
  const carry = (asOf) => call('editMarket', { edit: { type: 'carry', asOf }, locale: EN });
  await expect(carry('')).rejects.toThrow(/^Enter the date$/);
  await expect(carry('0026-01-05')).rejects.toThrow(/^"0026-01-05" is not a date/);
});

test('a swap pays or receives fixed, and documents count days and name parties in plain words', () => {
  const swap = { product: 'swap', side: 'sell', index: 'EUR-ESTR', notional: 1e7, end: '5Y', fixedRate: 0.02 };
  expect(describeHeld(swap, BUILT_IN_INDICES)).toBe('Receive fixed EUR 10m 5Y ESTR swap 2%');
  expect(partyRows(swap, { firm: '' })).toEqual([
    ['Fixed-rate payer', 'The client'],
    ['Floating-rate payer', 'The dealer'],
  ]);
  const text = termsRows({ ...CAP, fixingLag: 1, paymentLag: 1 }, '', 0, BUILT_IN_INDICES).join(' ');
  expect(text).toMatch(/Set 1 business day before .*,1 business day after/);
});
