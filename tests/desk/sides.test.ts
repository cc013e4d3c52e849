import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { borrowerChoices } from '../../core/ticket/borrower-choices';
import * as pdf from '../../electron/desk/exports/pdf';
import { testDesk } from '../support/desk';
import { EN, near, sample } from '../support/pricing';
import { runs } from '../support/runs';

vi.mock('../../electron/desk/exports/pdf', { spy: true });

const CAP = {
  product: 'cap',
  side: 'buy',
  index: 'USD-SOFR',
  notional: '18m',
  end: '4y',
  capStrike: '4.25',
  normalSpread: '2',
};
const COLLAR = { ...CAP, product: 'collar', floorStrike: 'zc' };
const NAMED = { ...CAP, borrower: 'Acme', counterparty: 'First Bank' };

async function deskOf(role) {
  const made = await testDesk();
  if (role) await made.call('chooseRole', { role });
  const ask = (method, form) => made.call(method, { form, locale: EN });
  return {
    ...made,
    ask,
    price: async (form) => (await ask('priceTicket', form)).price,
    /** Every piece of text that a PDF was made from, with | between. */
    async page(method, input) {
      await made.call(method, { ...input, firm: 'Our Firm' });
      const [{ subtitle }, content] = vi.mocked(pdf.pdfOf).mock.lastCall;
      return [subtitle, ...[...JSON.stringify(content).matchAll(/"text":"(.*?)"/g)].map(([, text]) => text)].join('|');
    },
  };
}

test('a desk that has not answered is a dealer, whatever a ticket claims', async () => {
  const { call, price } = await deskOf();
  expect(await call('role')).toBeNull();
  expect((await price({ ...CAP, role: 'borrower' })).dealsOn).toBe('bid');
});

test('a borrower’s cap has one price on the ticket, grid, quote, term sheet, choices and deal', async () => {
  const { call, ask, price, page, saveQuote, bookTicket } = await deskOf('borrower');
  const { prices, dealsOn } = await price(NAMED);
  const offer = Number(prices.offer.cash.toFixed(2));
  expect(dealsOn).toBe('offer');
  expect(offer).toBeGreaterThan(prices.mid.cash + 1000);
  near((await ask('premiumGrid', NAMED)).cells[3][4].shown.cash, offer, 0.01);
  expect((await ask('borrowerChoices', NAMED)).choices[3].premium.cash).toBe(offer);
  const quote = await saveQuote(NAMED);
  expect((await call('quotes'))[0].premium).toBe(offer);
  const deal = await bookTicket(NAMED);
  const { bookingWarnings } = (await call('reviewQuotes', { ids: [quote], premium: '', locale: EN }))[0];
  const [traded] = await call('tradeQuotes', {
    ids: [quote],
    premium: '',
    locale: EN,
    book: 'A',
    confirmed: bookingWarnings,
  });
  for (const of of [{ form: NAMED, locale: EN }, { quote }, { deal }, { deal: traded }]) {
    const text = await page('termSheet', { of });
    expect(text).toContain('Buyer|Acme|Seller|First Bank');
    expect(text).toContain(`USD ${pdf.money(offer, 2)}`);
  }
  const sheet = (form) => page('termSheet', { of: { form, locale: EN } });
  for (const form of [NAMED, COLLAR]) expect(await sheet(form)).toContain('our estimate');
  expect(await sheet({ ...NAMED, premium: '185k' })).not.toContain('our estimate');
  expect(await sheet(CAP)).toContain('Buyer|Our Firm|Seller|The bank');
});

test.each([
  ['buy', 'sell'],
  ['sell', 'buy'],
])('a borrower who would %s gets the terms of a dealer who would %s', async (ours, theirs) => {
  const [borrower, dealer] = [await deskOf('borrower'), await deskOf('dealer')];
  for (const form of [
    COLLAR,
    { ...CAP, instalments: 'periodic' },
    { ...CAP, product: 'swap', fixedRate: 'zc', markup: '20k' },
  ]) {
    const taken = await borrower.price({ ...form, side: ours });
    const made = await dealer.price({ ...form, side: theirs });
    expect({ ...taken.trade, side: theirs }).toEqual(made.trade);
    expect(taken.worstAllIn).toBe(made.worstAllIn);
  }
});

test('a zero-cost collar has one floor', async () => {
  const { ask, price, call } = await deskOf('borrower');
  const { floorStrike } = (await price(COLLAR)).trade;
  for (const form of [CAP, COLLAR])
    expect((await ask('borrowerChoices', form)).choices[5].name).toContain(
      (floorStrike * 100).toFixed(3).replace(/0+$/, ''),
    );
  expect((await ask('premiumGrid', COLLAR)).cells[3][4].solved).toBe(floorStrike);
  const { read } = await call('shorthand', { form: COLLAR, locale: EN, line: 'buy 18m 4y sofr collar 4.25 zc' });
  expect(read.ticket.price.trade.floorStrike).toBe(floorStrike);
});

test('a change of side leaves saved quotes their premiums, and refuses a price seen before it', async () => {
  const { call, seen, saveQuote } = await deskOf();
  await saveQuote(CAP);
  const before = await seen(CAP);
  await call('chooseRole', { role: 'borrower' });
  await expect(call('saveQuote', before)).rejects.toThrow('Check the new price');
  await saveQuote(CAP);
  const premiums = async () => (await call('quotes')).map(({ premium, mid }) => Math.sign(premium - mid));
  expect(await premiums()).toEqual([1, -1]);
  await call('chooseRole', { role: 'dealer' });
  expect(await premiums()).toEqual([1, -1]);
});

test('an adviser’s line names the borrower and the bank, and a dealer’s the counterparty', async () => {
  const named = async (role, names) =>
    (await (await deskOf(role)).call('shorthand', { form: CAP, locale: EN, line: `cap 4 ${names}` })).read.form;
  for (const names of ['for Acme with First Bank', 'with First Bank for Acme'])
    expect(await named('borrower', names)).toMatchObject({ borrower: 'Acme', counterparty: 'First Bank' });
  expect((await named('dealer', 'for Homes with Care')).counterparty).toBe('Homes with Care');
});

test('the borrower’s page is headed with the borrower, prints the quote exactly, and keeps a dealer’s margin back', async () => {
  const premium = '185,000.50';
  const advised = await (await deskOf('borrower')).page('borrowerSheet', { form: { ...NAMED, premium }, locale: EN });
  expect(advised).toMatch(/^Acme\n.*185,000\.50\\nas quoted.*same dealing margin.*over mid.*from First Bank/s);
  const form = { ...CAP, side: 'sell', counterparty: 'Acme', premium };
  const sold = await (await deskOf('dealer')).page('borrowerSheet', { form, locale: EN });
  expect(sold).toMatch(/^Acme\n.*185,000\.50.*same dealing margin/s);
  expect(sold).not.toMatch(/\bmid\b/);
});

test('a quote’s margin is on every choice, so a lower strike always costs more', () => {
  const shapes = fc.constantFrom(
    {},
    { premiumDate: '2027-03-17' },
    { capStrike: '4 / 4.75 / 5.5' },
    { instalments: 'periodic' },
  );
  fc.assert(
    fc.property(
      fc.integer({ min: 300, max: 550 }),
      fc.integer({ min: 450, max: 900 }),
      shapes,
      (strike, quote, shape) => {
        const form = { ...CAP, role: 'borrower', capStrike: `${strike}bp`, ...shape };
        const mids = borrowerChoices({ ...form, normalSpread: '', instalments: '' }, EN, sample).choices;
        const { choices } = borrowerChoices({ ...form, premium: `${quote}k` }, EN, sample);
        const [lower, own, higher] = choices.slice(2, 5).map(({ premium }) => premium.running);
        expect(lower).toBeGreaterThan(own);
        expect(own).toBeGreaterThan(higher);
        if (!shape.instalments) expect(choices[3].premium.cash).toBe(quote * 1000);
        // At the forwards a cap or a swap costs its margin more than at mid, and the margin is one figure.
        const margins = [1, 2, 3, 4].map((n) => choices[n].allIn[2] - mids[n].allIn[2]);
        for (const margin of margins) near(margin, margins[2], 1e-8);
      },
    ),
    { seed: 15, numRuns: runs(25) },
  );
});

test('a quote far under mid is flagged, and makes no cap free', () => {
  const { choices, warnings, loadingWarnings } = borrowerChoices(
    { ...CAP, role: 'borrower', premium: '1k' },
    EN,
    sample,
  );
  expect(loadingWarnings.join()).toContain('below mid');
  expect(warnings.map(({ text }) => text).join()).toContain('The higher cap is left out');
  for (const { premium } of choices.slice(1)) expect(premium.cash).toBeGreaterThanOrEqual(0);
});
