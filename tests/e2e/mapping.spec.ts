import { readFileSync } from 'node:fs';
import { expect, test } from './fixtures';

const MARKUP = '<b>Neu</b>';
const rows = (...days) => days.flatMap((day) => [`2026-03-${day};A;1,${day};2,${day}`, `2026-03-${day};B;0,50;0,60`]);
const table = (title, ...days) => [...title, `Stichtag;Reihe;Alt;${MARKUP}`, ...rows(...days)].join('\n');

test('a table that detection refuses is mapped by hand, and the next day’s needs no clicks', async ({ page, app }) => {
  const dialog = page.getByRole('dialog');
  const mapping = dialog.getByRole('group', { name: 'Mapping' });
  const importIt = dialog.getByRole('button', { name: 'Import' });
  const preview = dialog.getByRole('region', { name: 'Preview' });
  await expect(app.figure('Mid')).toBeVisible();
  await app.paste(table(['Auszug'], 10, 11));
  await expect(mapping.getByRole('cell', { name: MARKUP })).toBeVisible();
  await expect(importIt).toBeDisabled();
  await expect(app.field('Header row')).toHaveValue('2');

  await app.field('Meaning of Stichtag').selectOption('date');
  await app.field(`Meaning of ${MARKUP}`).selectOption('rate');
  await app.field('Meaning of Reihe').selectOption('key');
  await mapping.getByRole('checkbox', { name: 'A', exact: true }).check();
  await dialog.getByLabel('Index', { exact: true }).selectOption('EUR-ESTR');
  await expect(preview).toContainText('2.11%');
  await app.field(`Unit of ${MARKUP}`).selectOption('bp');
  await expect(preview).toContainText('0.0211%');
  await app.field(`Unit of ${MARKUP}`).selectOption('percent');
  await expect(preview).toContainText('2.11%');

  const download = page.waitForEvent('download');
  await app.button('Save mapping…').click();
  const saved = JSON.parse(readFileSync(await (await download).path(), 'utf8'));
  expect(saved).toMatchObject({ as: 'fixings', headings: ['Stichtag', 'Reihe', 'Alt', MARKUP] });
  await importIt.click();
  await app.said('EUR-ESTR fixings are now');

  await app.restart();
  await expect(app.figure('Mid')).toBeVisible();
  const nextDay = table(['Auszug', 'Erstellt von Treasury'], 10, 11, 12);
  await app.paste(nextDay);
  await expect(dialog).toContainText('Read by your remembered mapping');
  await expect(preview).toContainText('2.12%');
  await expect(mapping).toHaveCount(0);
  await expect(importIt).toBeFocused();
  await page.keyboard.press('Enter');
  await expect(dialog).toHaveCount(0);

  await app.paste(nextDay);
  await app.button('Forget it').click();
  await expect(mapping).toBeVisible();
  await expect(importIt).toBeDisabled();
});

test('an answer about one file is not applied to the next', async ({ page, app }) => {
  const dialog = page.getByRole('dialog');
  await expect(app.figure('Mid')).toBeVisible();
  await app.paste('Date,SOFR\n2021-09-08,0.05\n2021-09-09,0.05');
  await app.button('Percent').click();
  await expect(dialog.getByRole('region', { name: 'Preview' })).toContainText('0.05%');
  const chooser = page.waitForEvent('filechooser');
  await app.button('Choose a file…').click();
  await (await chooser).setFiles(app.file('next.csv', 'Day,SOFR\n2026-03-02,0.0364\n2026-03-03,0.0365'));
  await expect(dialog.getByRole('region', { name: 'Preview' })).toContainText('3.64%');
});
