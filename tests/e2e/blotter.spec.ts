import { readFileSync } from 'node:fs';
import { controls, expect, test } from './fixtures';
import { shortcut } from './platform';

async function quote(page, app, line, id) {
  await page.keyboard.press(shortcut('Ctrl+k'));
  await page.keyboard.type(line);
  await page.keyboard.press('Enter');
  await expect(app.field('Counterparty')).toHaveValue(line.split(' for ')[1]);
  await app.number('Mid');
  await page.keyboard.press(shortcut('Ctrl+s'));
  await app.said(`Saved as quote Q${id}`);
}

/** Headings and cells whose text runs out of its box, or out of the grid's sight. */
const clipped = (page) =>
  page.locator('.ag-header-cell, .ag-cell').evaluateAll((cells) =>
    cells.flatMap((cell) => {
      const label = cell.querySelector('.ag-header-cell-text') ?? cell;
      const text = document.createTreeWalker(label, NodeFilter.SHOW_TEXT).nextNode();
      if (!text || cell.getAttribute('col-id').startsWith('ag-Grid')) return [];
      const range = document.createRange();
      range.selectNodeContents(text);
      const { left, right, top, height } = range.getBoundingClientRect();
      const seen = [left + 1, right - 1].every((x) => cell.contains(document.elementFromPoint(x, top + height / 2)));
      return seen && label.scrollWidth <= label.clientWidth ? [] : [text.textContent];
    }),
  );

test('quotes are requoted, lost, traded and hedged with no mouse, and nothing is clipped', async ({ page, app }) => {
  const press = (key) => page.keyboard.press(key);
  const focused = page.locator('.ag-row:has(.ag-cell:focus)');
  await app.number('Mid');
  await quote(page, app, '250m 10y sofr cap 4 for Harbour Homes', 1);
  await quote(page, app, '50m 5y e6 collar 3.5 1.5 for Acme', 2);
  await press(shortcut('Alt+g'));
  await expect(focused).toContainText('Q2');
  await press('l');
  await expect(focused).toContainText('Lost');
  await press('ArrowDown');
  const locale = { decimal: '.', dateOrder: 'dmy' };
  await app.call('editMarket', { edit: { type: 'quotes', index: 'USD-SOFR', row: 10, text: '+5' }, locale });
  await expect(app.row('Q1')).toContainText(/For|Against/);
  await expect(page.getByRole('complementary', { name: 'Selected quote' })).toContainText('Q1');
  await expect.poll(() => clipped(page)).toEqual([]);

  await press('r');
  await expect(app.field('Counterparty')).toHaveValue('Harbour Homes');
  await app.number('Mid');
  await press(shortcut('Ctrl+s'));
  await app.said('Saved as quote Q3');
  await press(shortcut('Alt+g'));
  await expect(focused).toContainText('Q3 ×2');
  await expect(page.getByRole('region', { name: 'Quotes of this enquiry' })).toContainText(/Q3.*Open.*Q1.*Replaced/s);
  await press('t');
  await expect(page.getByRole('dialog')).toContainText('Traded on');
  await press('Enter');
  await app.said('Booked deal D1');
  await expect(focused).toContainText('Traded');

  const download = page.waitForEvent('download');
  await press('Shift+E');
  const csv = readFileSync(await (await download).path(), 'utf8');
  expect(csv).toMatch(/Quote,Status,Counterparty.*Start.*\r\n3,traded,Harbour Homes,.*,250000000,4,/);

  await press('d');
  await expect(focused).toContainText('D1');
  await expect(page.getByRole('region', { name: 'Cash flows' })).toBeVisible();
  await expect(page.getByRole('columnheader', { name: 'Start' })).toBeVisible();
  await expect.poll(() => clipped(page)).toEqual([]);
  await press('Tab');
  await expect(page.locator('.ag-root-wrapper :focus')).toHaveCount(0);
  await press(shortcut('Alt+g'));
  await press('f');
  await expect(app.field('Search')).toBeFocused();
  await press('ArrowDown');
  await expect(focused).toContainText('D1');
  await press('h');
  const heads = page.getByRole('region', { name: /vega$/ }).locator('thead th:not(:first-child)');
  await expect(heads.first()).toBeVisible();
  const widths = await heads.evaluateAll((cells) => cells.map((cell) => cell.offsetWidth));
  expect(Math.max(...widths) - Math.min(...widths)).toBeLessThanOrEqual(1);

  await press(shortcut('Ctrl+k'));
  await page.keyboard.type('hit ratios');
  await press('Enter');
  await expect(page.getByRole('region', { name: 'Hit ratios by count' })).toContainText(/All counterparties.*50\.0%/s);
});

test('a second window is sent only the quote that was saved', async ({ page, app }) => {
  await app.number('Mid');
  await quote(page, app, '50m 5y e6 cap 3 for Acme', 1);
  const address = await page.evaluate(() => performance.getEntriesByType('navigation')[0].name);
  const second = await page.context().newPage();
  await second.goto(address);
  await controls(second).number('Mid');
  await second.keyboard.press(shortcut('Alt+g'));
  await expect(controls(second).row('Q1')).toContainText('Acme');

  const sent = second.waitForResponse((response) => response.request().postData()?.includes('"quoteChanges"'));
  await quote(page, app, '20m 3y e6 cap 3 for Harbour Homes', 2);
  expect((await (await sent).json()).value).toMatchObject({ whole: false, rows: [{ id: 2 }] });
  await expect(controls(second).row('Q2')).toContainText('Harbour Homes');
  await expect(controls(second).row('Q1')).toContainText('Acme');
});

test('a layout stored without Start gains it, and keeps its other choices', async ({ page, app }) => {
  await app.number('Mid');
  await quote(page, app, '25m 5y sofr cap 4 for Acme', 1);
  const quotes = [
    { colId: 'start', hide: true },
    { colId: 'side', hide: true },
    { colId: 'mid', width: 40 },
    { colId: 'index', width: 400 },
  ];
  await app.reopenWith({ screen: 'blotter', columns: { quotes } });
  await expect(page.getByRole('columnheader', { name: 'Start' })).toBeVisible();
  await expect(page.getByRole('columnheader', { name: 'Side' })).toHaveCount(0);
  await expect.poll(() => clipped(page)).toEqual([]);
});
