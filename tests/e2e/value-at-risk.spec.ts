import { expect, test } from './fixtures';
import { shortcut } from './platform';

test('value at risk is shown, breaches its limit, and falls with a hedge', async ({ page, app }) => {
  const rows = Array.from({ length: 201 }, (_, n) => {
    const date = new Date(Date.UTC(2024, 0, 1 + n)).toISOString().slice(0, 10);
    return [date, ...[4, 4.2].map((level) => (level + 0.1 * Math.sin(n * n)).toFixed(3))].join();
  });
  const text = ['Date,2Y,10Y', ...rows].join('\n');
  await app.call('commitImport', { text, options: { as: 'history' }, name: 'USD swap rates', book: 'Main' });
  await app.button('Book…').click();
  await app.button('Book').click();
  await app.said('Booked deal D1');
  await app.open('Hedge');
  await app.open('Value at risk');
  await expect(page.getByText('fewer than the 500 asked for')).toBeVisible();
  const atRisk = await app.number('Value at risk');
  expect(await app.number('Expected shortfall')).toBeGreaterThan(atRisk);
  await expect(page.getByRole('row', { name: /^D1 Sold/ })).toContainText('100.0%');
  await app.field('Confidence, %').fill('100');
  await expect(page.getByText(/must be from 50% to under 100%/i)).toBeVisible();
  await app.field('Confidence, %').fill('99');
  await app.field('Days').fill('200');

  await app.open('Limits');
  await expect(app.button('Save value at risk limit')).toBeEnabled();
  await expect(app.field('Days')).toHaveValue('200');
  await app.field('Value at risk limit').fill(String(Math.round(atRisk / 2)));
  await page.keyboard.press('Enter');
  await expect(page.getByRole('row', { name: /Value at risk, 99%/ })).toContainText(/200%\s*▲ Breached/);
  await expect(page.getByTestId('breaches')).toContainText('1 limit breached');

  await app.open('Ticket');
  await page.keyboard.press(shortcut('Alt+L'));
  await expect(page.getByRole('row', { name: /^Value at risk/ })).toContainText(/\(200%\).*\(400%\)/);
  await expect(page.getByText('With this deal it would be in breach: value at risk.')).toBeVisible();
  await app.said('Deal D1 is already booked on these very terms');
  await expect(page.getByText(/Value at risk is at 99% over 1 day.*no vols/)).toBeVisible();

  await app.open('Hedge');
  await app.open('Proposed hedges');
  await expect(page.getByRole('row', { name: /^Value at risk/ })).toContainText(atRisk.toLocaleString('en-US'));
  await app.confirm();
  await page.getByRole('button', { name: /^Book \d+ trades$/ }).click();
  await expect(page.getByTestId('breaches')).toHaveCount(0);
});
