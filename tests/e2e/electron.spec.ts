import { existsSync } from 'node:fs';
import { _electron, expect, test } from '@playwright/test';
import { scratch } from '../support/scratch';
import { controls } from './fixtures';

test('in Electron itself, a quote is saved and found after a restart', async () => {
  test.skip(
    !existsSync('node_modules/electron/path.txt'),
    'Electron’s binary is not installed: run `npx install-electron`',
  );
  test.skip(process.platform === 'linux' && !process.env.DISPLAY, 'there is no display');
  const { db, folder } = scratch();
  const launch = () =>
    _electron.launch({ args: ['.', `--user-data-dir=${folder}`], env: { ...process.env, CAPLET_DB: db } });

  const first = await launch();
  const page = await first.firstWindow();
  expect(await page.evaluate(() => typeof require)).toBe('undefined');
  await controls(page).field('Counterparty').fill('In Electron');
  await controls(page).button('Save quote').click();
  await controls(page).said('Saved as quote Q1');
  await first.close();

  const second = await launch();
  const again = controls(await second.firstWindow());
  await again.open('Blotter');
  await expect(again.row('In Electron')).toBeVisible();
  await second.close();
});
