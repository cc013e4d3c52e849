import { caplet } from '../support/scratch';
import { command, expect, test, typeCommand } from './fixtures';
import { shortcut } from './platform';

test('a deal is priced, saved, copied, booked and found again without a mouse @everyday', async ({
  page,
  app,
  context,
}) => {
  await context.grantPermissions(['clipboard-read']);
  await app.open('Market');
  await page.keyboard.press(shortcut('Ctrl+K'));
  await page.keyboard.type('25m 1x5 e6 collar 3 zc');
  await expect(page.getByTestId('reading')).toContainText(
    /Side, assumed[^]*EUR-EURIBOR-6M[^]*EUR 25,000,000[^]*3\.0000%[^]*Offer\s*0/i,
  );
  await page.keyboard.press('Escape');

  await command(page, 'sell 50m 5y sofr cap 4.5 for Acme');
  await expect(app.field('Counterparty')).toHaveValue('Acme');
  await page.keyboard.press(shortcut('Ctrl+S'));
  await app.said('Saved as quote Q1');
  await page.keyboard.press(shortcut('Alt+C'));
  await app.said('Copied');
  const line = await page.evaluate(() => navigator.clipboard.readText());
  expect(line).toContain(`we sell at USD ${await app.figure('Offer').innerText()}`);
  expect(line).toMatch(/^USD 50m 5Y SOFR cap 4\.5%.*Illustrative/);
  expect(line).not.toContain(await app.figure('Mid').innerText());

  await page.keyboard.press(shortcut('Alt+B'));
  await expect(page.getByRole('dialog')).toBeVisible();
  await page.keyboard.press('Enter');
  await app.said('Booked deal D1');
  await command(page, 'd1');
  await expect(page.getByRole('tab', { name: 'Versions' })).toBeVisible();
  await command(page, 'propose');
  await expect(page.getByRole('region', { name: 'Proposed trades' })).toBeVisible();
  await page.keyboard.press('Shift+F1');
  await expect(page.getByRole('dialog')).toContainText(shortcut('Alt+C'));
});

test('a line that is not understood says why, and neither it nor a quick Ctrl+S saves the ticket behind it', async ({
  page,
  app,
}) => {
  await typeCommand(page, '70m 5y sofr cap 4.5 acme');
  await expect(page.getByRole('alert')).toContainText('"acme" is not understood');
  await expect(app.field('Notional')).toHaveValue('25m');
  await page.keyboard.press(shortcut('Ctrl+S'));
  await page.keyboard.press('Escape');
  await typeCommand(page, '80m 5y sofr cap 4.5');
  await page.keyboard.press(shortcut('Ctrl+S'));
  await app.said('Saved as quote Q1');
  await app.open('Blotter');
  await expect(app.row('Q1')).toContainText('80,000,000');
});

test('a half-typed ticket, the open tab and the theme survive a kill', async ({ page, app }) => {
  await app.open('Premium grid');
  await page.keyboard.press(shortcut('Alt+T'));
  await app.field('Cap strike').fill('atm+');
  const theme = await page.locator('html').getAttribute('data-theme');
  await expect.poll(async () => (await app.call('recall', { key: 'view' }))?.form.capStrike).toBe('atm+');
  await app.restart();
  await expect(app.field('Cap strike')).toHaveValue('atm+');
  await expect(page.locator('html')).toHaveAttribute('data-theme', theme);
  await expect(page.getByRole('tab', { name: 'Premium grid' })).toHaveAttribute('aria-selected', 'true');
});

test.describe('in German', () => {
  test.use({ locale: 'de-DE' });

  test('figures and dates are typed and shown in the locale, and stored as JSON has them', async ({ page, app }) => {
    await command(page, '1.250.000 e6 cap 3,25 from 02.03.2040 2y');
    await expect(page.getByRole('region', { name: 'Terms' })).toContainText(/1\.250\.000[^]*2\. März 2040[^]*3,2500%/);
    await page.keyboard.press(shortcut('Alt+B'));
    await app.button('Book').click();
    await app.said('Booked deal D1');
    expect(caplet('export', '--book', 'Main', '--format', 'json', '--db', app.db).json()).toMatchObject([
      { notional: 1250000, capStrike: 0.0325, start: '2040-03-02' },
    ]);
  });
});
