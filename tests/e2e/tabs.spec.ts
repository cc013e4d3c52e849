import { command, expect, test, typeCommand } from './fixtures';
import { shortcut } from './platform';

const tabsOn = (page) => page.getByRole('tablist', { name: 'Tickets' }).getByRole('tab');

test('each tab has its own price and quote, and all survive a kill', async ({ page, app }) => {
  const tabs = tabsOn(page);
  await command(page, 'sell 50m 5y sofr cap 4.5 for Acme');
  await expect(page.getByRole('tabpanel')).toBeFocused();
  await expect(tabs).toHaveCount(0);
  await page.keyboard.press(shortcut('Ctrl+S'));
  await page.keyboard.press(shortcut('Alt+U'));
  await expect(tabs).toHaveCount(2);
  const offer = await app.number('Offer');
  await app.field('Notional').fill('100m');
  await expect(tabs.nth(1)).toContainText('100m');
  expect(Math.abs((await app.number('Offer')) - 2 * offer)).toBeLessThan(2);
  await expect(tabs.nth(0)).toContainText(`Sell USD ${offer.toLocaleString('en-GB')}`);
  await page.keyboard.press(shortcut('Alt+J'));
  await expect(app.field('Notional')).toHaveValue('50m');
  await expect(app.field('Notional')).toBeFocused();
  await command(page, 'buy 10m 3y sonia floor 3', 'Shift+Enter');
  await expect(tabs).toHaveCount(3);

  await expect.poll(async () => (await app.call('recall', { key: 'view' }))?.tabs.length).toBe(3);
  await app.restart();
  await expect(tabs).toHaveText([/50m.*Acme/s, /100m/, /SONIA floor.*Buy/s]);
  await page.keyboard.press(shortcut('Alt+W'));
  await expect(app.field('Notional')).toHaveValue('100m');
  await page.keyboard.press(shortcut('Alt+K'));
  await expect(app.field('Notional')).toHaveValue('50m');
  await page.keyboard.press(shortcut('Alt+B'));
  await expect(page.getByRole('dialog')).toContainText('Q1');
});

test('an earlier release’s view opens as one tab, which asks before its schedule is lost', async ({ page, app }) => {
  const form = {
    product: 'cap',
    side: 'sell',
    index: 'USD-SOFR',
    notional: '9m; 8m; 7m; 6m',
    end: '1y',
    capStrike: '4',
  };
  await app.reopenWith({ screen: 'ticket', form, amending: null, kept: '' });
  await expect(app.field('Notional')).toHaveValue(form.notional);
  await page.keyboard.press(shortcut('Alt+O'));
  await expect(tabsOn(page)).toHaveCount(2);
  await page.keyboard.press(shortcut('Alt+J'));
  await page.keyboard.press(shortcut('Alt+W'));
  await expect(page.getByRole('dialog')).toContainText('figures by period');
  await page.keyboard.press('Escape');
  await expect(app.field('Notional')).toHaveValue(form.notional);
  await page.keyboard.press(shortcut('Alt+W'));
  await app.button('Discard').press('Enter');
  await expect(app.field('Notional')).toHaveValue('25m');
  await expect(tabsOn(page)).toHaveCount(0);
});

test('a cell that is being edited stays with its own ticket', async ({ page, app }) => {
  await typeCommand(page, 'sell 50m 1y sofr cap 4');
  await page.keyboard.press(shortcut('Alt+U'));
  await expect(tabsOn(page)).toHaveCount(2);
  await app.field('Notional of period 2').fill('7m');
  await page.keyboard.press(shortcut('Alt+J'));
  await expect(tabsOn(page).first()).toHaveAttribute('aria-selected', 'true');
  await expect(app.field('Notional')).toHaveValue('50m');
  await page.keyboard.press(shortcut('Alt+K'));
  await expect(app.field('Notional of period 2')).toHaveValue('7,000,000');
});

test('the list of keys fits the screen, and gives no Alt key two meanings', async ({ page, app }) => {
  await app.number('Mid');
  await page.keyboard.press('Shift+F1');
  await expect(page.getByRole('dialog')).toContainText('Duplicate the tab');
  const keys = await page
    .getByRole('dialog')
    .locator('kbd', { hasText: shortcut('Alt+') })
    .allInnerTexts();
  expect(keys).toEqual([...new Set(keys)]);
  await expect(app.button('Close')).toBeInViewport();
});

test('the command line gives the focus back', async ({ page, app }) => {
  await app.field('Counterparty').focus();
  await command(page, 'switch theme');
  await expect(app.field('Counterparty')).toBeFocused();
  await command(page, 'go to market');
  await expect(page.getByRole('main')).toBeFocused();
});
