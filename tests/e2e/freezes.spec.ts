import { SLOW_TICKET } from '../support/slow-ticket';
import { expect, test } from './fixtures';

test('a restart with a slow ticket saved is usable before that ticket is priced', async ({ page, app }) => {
  const slowAnswers = [];
  page.on('response', async (response) => {
    if (!/"priceTicket".*"100000"/.test(response.request().postData() ?? '')) return;
    slowAnswers.push((await response.json()).error?.kind ?? 'priced');
  });
  await app.reopenWith({ form: SLOW_TICKET });
  await expect(page.getByRole('button', { name: /Illustrative/ })).toBeVisible();
  await expect(page.getByRole('heading', { name: 'Pricing…' })).toBeVisible();
  expect(slowAnswers).toEqual([]);
  await app.button('New').click();
  expect(await app.number('Mid')).toBeGreaterThan(0);
  expect(slowAnswers).toEqual(['cancelled']);
});
