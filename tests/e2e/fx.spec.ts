import { expect, test } from './fixtures';
import { shortcut } from './platform';

test('FX rates are typed, pasted, checked, removed and undone', async ({ page, app }) => {
  await app.open('Market');
  await app.open('FX');
  const pane = page.getByRole('region', { name: 'Market data', exact: true });
  await expect(pane.locator('.chip')).toHaveText('Illustrative');
  await app.field('Pair').fill('eurusd');
  await app.field('Rate').fill('1.12');
  await app.button('Add rate').click();
  await expect(pane.getByLabel(/^Rate for/)).toHaveCount(1);

  await app.paste('GBP/USD\t1.31\nUSD/JPY\t152.4');
  await page.getByRole('dialog').getByRole('button', { name: 'Import' }).click();
  const yen = app.field('Rate for USD/JPY');
  await expect(yen).toHaveValue('152.4');
  await yen.fill('0.00656');
  await yen.press('Enter');
  const question = page.getByRole('dialog', { name: 'Confirm this change to the market' });
  await expect(question).toContainText('looks inverted');
  await question.getByRole('button', { name: 'Cancel' }).click();
  await expect(yen).toHaveValue('152.4');

  await app.button('Remove USD/JPY').click();
  await expect(yen).toHaveCount(0);
  await page.keyboard.press(shortcut('Ctrl+Z'));
  await expect(yen).toHaveValue('152.4');
});

test('indices that nothing uses wait behind a button', async ({ page, app }) => {
  await app.open('Market');
  await app.paste('SONIA OIS\nTenor,Rate (%)\n1Y,4.1\n5Y,4.2\n');
  await page.getByRole('dialog').getByRole('button', { name: 'Import' }).click();
  const indices = page.getByLabel('Indices', { exact: true });
  await expect(indices).not.toContainText('JPY-TONA');
  await expect(indices).toContainText('GBP-SONIA');
  await indices.getByRole('button', { name: /^More indices/ }).click();
  await expect(indices).toContainText('JPY-TONA');
});
