import { command, expect, test } from './fixtures';

test('one click opens the sample desk, and one goes back to the desk as it was left', async ({ page, app }) => {
  test.slow();
  const banner = page.getByRole('complementary', { name: 'Sample desk' });
  await app.field('Notional').fill('77m');
  await app.button('Try the sample desk').click();
  await expect(banner).toContainText('illustrative', { timeout: 60_000 });
  await app.open('Blotter');
  await expect(page.locator('.ag-row').first()).toBeVisible();
  await expect(banner).toBeVisible();

  await app.button('Back to my desk').click();
  await expect(app.field('Notional')).toHaveValue('77m');
  await expect(banner).toHaveCount(0);
  expect(await app.call('books')).toEqual([]);

  await page.getByLabel('Command line').fill('sample');
  await page.keyboard.press('Enter');
  await expect(banner).toBeVisible();
});

test('the ticket amortises from a line, and rounds a solved strike', async ({ page, app }) => {
  const rounding = page.getByRole('group', { name: 'Round the solved strike' });
  await app.number('Mid');
  await expect(rounding).toHaveCount(0);
  await expect(app.field('Index').locator('optgroup')).toContainText('JPY-TONA');

  await command(page, 'sell 50m 5y sofr collar 4.5 zc amort 25y io 2y');
  await expect(app.field('Notional')).toHaveValue('50m amort 25y straight io 2y');
  await expect(page.getByText('Straight line, down to 44,500,000')).toBeVisible();

  await app.button('25 bp').click();
  await expect(app.field('Floor strike')).toHaveValue(/^\d(\.(25|5|75))?%$/);
  await expect(page.getByTestId('premium-left')).toBeVisible();
  const offer = Math.abs(await app.number('Offer'));
  await expect(page.getByTestId('premium-left')).toContainText(`USD ${offer.toLocaleString('en-US')}`);
  await app.button('Solve again').click();
  await expect(app.field('Floor strike')).toHaveValue('zc');

  await app.field('Product').selectOption('swap');
  await expect(app.field('Our side').locator('option')).toHaveText(['Pay fixed', 'Receive fixed']);
});
