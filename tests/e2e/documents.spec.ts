import { readFileSync } from 'node:fs';
import { EN } from '../support/pricing';
import { command, expect, test } from './fixtures';
import { shortcut } from './platform';

async function saved(page, press) {
  const download = page.waitForEvent('download');
  await press();
  const file = await download;
  return { name: file.suggestedFilename(), bytes: readFileSync(await file.path()) };
}

const importJson = (app, trades, book) =>
  app.call('commitImport', { text: JSON.stringify(trades), options: {}, name: 'trades', book });
const CAP = { product: 'cap', side: 'sell', index: 'USD-SOFR', notional: 25e6, capStrike: 0.04, end: '5Y' };
const START = `${new Date().getFullYear() + 1}-06-15`;

test('each structure keeps the ticket’s markup, and a package has one term sheet and one confirmation', async ({
  page,
  app,
}) => {
  await command(page, 'sell 50m 5y sofr cap 4.5 markup 5bp for Acme');
  await expect(app.field('Notional')).toHaveValue('50m');
  for (const structure of ['Calendar spread', 'Delta exchanged', '1×2']) {
    await page.keyboard.press(shortcut('Alt+P'));
    await app.button(structure).click();
    await expect(page.locator('tbody tr')).toHaveCount(2);
    await expect(app.field('Markup')).toHaveValue('5bp');
  }
  // The 1×2 is solved for no premium at our offer, which holds 5 bp of 50m.
  expect(await app.number('Net mid')).toBeLessThanOrEqual(-25_000);
  await page.screenshot({ path: 'test-results/package-markup.png' });
  await app.button('Term sheet…').click();
  expect((await saved(page, () => app.button('Save PDF').click())).name).toMatch(/^Term sheet +Acme\.pdf$/);
  await expect(page.getByRole('dialog')).toHaveCount(0);
  await app.button('Book…').click();
  await app.button('Book').click();
  await app.said('Booked package P1');

  await command(page, 'show every deal');
  await app.row('P1 · ').click();
  await app.button('Confirmation…').click();
  expect((await saved(page, () => app.button('Save PDF').click())).name).toBe('Confirmation P1 Acme.pdf');
  await page.screenshot({ path: 'test-results/confirmation.png' });
  await app.field('UTI of D1').fill('ABC1');
  await expect(app.button('Save PDF')).toBeDisabled();
});

test('a copy of a partly unwound deal shows the price that it books', async ({ page, app }) => {
  const unwinds = [{ date: START, share: 0.25, fee: 1000 }];
  await importJson(app, [{ ...CAP, id: 'X', start: START, unwinds, uti: 'ABC1', confirmation: 'agreed' }], 'A');
  await command(page, 'show every deal');
  await app.row('X').dblclick();
  await expect(page.getByText('Correcting X')).toBeVisible();
  const left = await app.number('Mid');
  await page.keyboard.press(shortcut('Alt+U'));
  await expect.poll(() => app.number('Mid')).toBeCloseTo(left / 0.75, -1);
  const offer = await app.number('Offer');
  await app.button('Book…').click();
  await expect(page.locator('.stale')).toHaveCount(0);
  await expect(page.getByRole('dialog')).toContainText('25m');
  for (const box of await page.getByRole('dialog').getByRole('checkbox').all()) await box.check();
  await app.button('Book').click();
  await app.said('D1');
  const { form } = await app.call('dealDetail', { id: 'D1', asOf: null, locale: EN });
  expect([form.unwinds, form.uti, form.confirmation]).toEqual([undefined, undefined, undefined]);
  const { rows } = await app.call('dealRows', { book: null, asOf: null });
  expect(rows.find(({ id }) => id === 'D1').premium).toBeCloseTo(offer, -0.5);
});

test('the chat line gives what the instalments add up to', async ({ page, app }) => {
  await command(page, 'sell 50m 5y sofr cap 4.5 @ 100k');
  await expect(app.field('Notional')).toHaveValue('50m');
  await page
    .locator('details', { has: app.field('Premium instalments') })
    .evaluateAll((all) => all.forEach((one) => (one.open = true)));
  const year = new Date().getFullYear();
  await app.field('Premium instalments').fill(`${year + 2}-06-15: 200k; ${year + 3}-06-15: 250k`);
  await app.button('Copy').click();
  await app.said(/at USD 550,000 in all, as USD 100,000 on .* and 2 instalments of USD 200,000 to USD 250,000, from/);
});

test('an export of all books is imported into the same books, and an emptied book keeps its P&L', async ({
  page,
  app,
}) => {
  await expect(app.figure('Mid')).toBeVisible();
  await app.paste(
    `id,product,index,notional,start,end,capStrike,book\nX,cap,EUR-EURIBOR-6M,25m,${START},5Y,3%,Euro\nY,cap,USD-SOFR,25m,${START},5Y,4%,Dollar\n`,
  );
  await expect(app.field('Book')).toHaveValue('');
  await page.screenshot({ path: 'test-results/import-books.png' });
  await page.getByRole('dialog').getByRole('button', { name: 'Import' }).click();
  await app.said('added to Euro, Dollar');
  await app.call('mark');

  await command(page, 'show every deal');
  await app.row('Euro').click();
  await app.button('Correct…').click();
  await page.getByRole('dialog').getByRole('combobox').first().selectOption({ label: 'Move to another book' });
  await page.getByRole('combobox', { name: 'Book', exact: true }).last().fill('Dollar');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('dialog')).toHaveCount(0);
  await app.open('Hedge');
  await page.getByRole('combobox', { name: 'Position' }).selectOption('Euro');
  await expect(page.getByText('No deals to hedge yet')).toBeVisible();
  await app.open('P&L');
  await app.field('Position').selectOption('Euro');
  await app.field('Currency').selectOption('EUR');
  await app.open('By deal');
  await expect(page.getByRole('region', { name: 'P&L by deal' })).toContainText('X');
  await page.screenshot({ path: 'test-results/past-pnl.png' });
});
