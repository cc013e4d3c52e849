// Keyboards of other systems and languages. Each test names its platform, and so presses its keys literally.
import { expect, test } from './fixtures';
import { setPlatform } from './platform';

const MODIFIER_BITS = { Alt: 1, Control: 2, Meta: 4 };

/** A real key press as the layout reports it. Playwright's own keyboard is always American. */
async function pressAs(page, modifier, key, code, letter) {
  const session = await page.context().newCDPSession(page);
  const event = { modifiers: MODIFIER_BITS[modifier], key, code, windowsVirtualKeyCode: letter.charCodeAt(0) };
  for (const type of ['rawKeyDown', 'keyUp']) await session.send('Input.dispatchKeyEvent', { type, ...event });
}

test('shortcuts follow the layout’s letters in German, French and Russian', async ({ page, app }) => {
  await setPlatform(page, 'Win32');
  await page.reload();
  await app.number('Mid');
  await pressAs(page, 'Control', 'ы', 'KeyS', 'S');
  await app.said('Saved as quote Q1');

  await pressAs(page, 'Alt', 'a', 'KeyQ', 'A');
  await expect(page.getByRole('dialog')).toContainText('Move ATM');
  await page.keyboard.press('Escape');
  await expect(page.getByRole('dialog')).toHaveCount(0);

  await pressAs(page, 'Alt', 'м', 'KeyV', 'V');
  await expect(page.getByRole('region', { name: 'Vol grid' }).locator('input:focus')).toHaveCount(1);
  await expect(page.locator('.stale')).toHaveCount(0);
  await pressAs(page, 'Alt', 'y', 'KeyZ', 'Y');
  await app.said('Copied');

  await pressAs(page, 'Alt', 'é', 'Digit2', '2');
  await expect(page.getByRole('tab', { name: 'Blotter', exact: true })).toHaveAttribute('aria-selected', 'true');
});

test('on a Mac, Option is left to type, and Control takes its shortcuts', async ({ page, app }) => {
  await setPlatform(page, 'MacIntel');
  await page.reload();
  await app.field('Counterparty').fill('Pe');
  const accent = { key: 'Dead', code: 'KeyN', altKey: true, bubbles: true, cancelable: true };
  const left = await app
    .field('Counterparty')
    .evaluate((field, init) => field.dispatchEvent(new KeyboardEvent('keydown', init)), accent);
  expect(left).toBe(true);
  await page.keyboard.press('Meta+S');
  await app.said('Saved as quote Q1');
  await expect(app.field('Counterparty')).toHaveValue('Pe');
  await page.keyboard.press('Control+N');
  await expect(app.field('Counterparty')).toHaveValue('');
  await page.keyboard.press('Shift+F1');
  await expect(page.getByRole('dialog')).toContainText(/Cmd\+K[^]*Control\+N/);
  await expect(page.getByRole('dialog')).not.toContainText('Alt+');
});
