import Database from 'better-sqlite3';
import { command, expect, test } from './fixtures';
import { shortcut } from './platform';

test('unreadable records are named, and a quote shows the version that made it', async ({ page, app }) => {
  await app.number('Mid');
  await command(page, '50m 5y sofr cap 4 for Acme');
  await expect(app.field('Counterparty')).toHaveValue('Acme');
  await app.number('Mid');
  await page.keyboard.press(shortcut('Ctrl+s'));
  await app.said('Saved as quote Q1');
  await app.call('tradeQuotes', { ids: [1], book: 'A', premium: '', locale: { decimal: '.', dateOrder: 'dmy' } });
  await app.call('mark');
  await app.restart(() => {
    const db = new Database(app.db);
    db.exec(`INSERT INTO deal_versions SELECT NULL, 'D2', 1, book_id, 0, json_set(terms, '$.knockOut', 0.06), action, at,
        user, reason, business_date, NULL FROM deal_versions;
      UPDATE quotes SET mid = mid + 100, app_version = NULL;
      INSERT OR REPLACE INTO settings VALUES ('limits', '[{"bookId":1,"currency":"USD","limits":{"theta":1}}]'),
        ('view', '{"screen":"blotter","choices":{"blotter":"all"}}')`);
    db.close();
  });
  await app.open('Blotter');
  await expect(page.getByText(/USD limits on the book "A" cannot be read/)).toBeVisible();
  await app.open('Blotter');
  await expect(app.row('D2')).toContainText('Unreadable');
  await expect(page.getByLabel('Totals by currency')).toContainText('lacks 1');
  await app.row('D2').click();
  await expect(page.getByRole('complementary', { name: 'Selected deal' })).toContainText('"knockOut"');

  await page.getByLabel('Show', { exact: true }).selectOption('quotes');
  await app.row('Q1').click();
  await expect(page.getByRole('complementary', { name: 'Selected quote' })).toContainText('version 1.1.0 or earlier');
});
