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

test('slow work is cancelled even when the browser has no connection to spare', async ({ page, app }) => {
  const slowAnswer = page.waitForResponse(
    (response) => /"priceTicket".*"100000"/.test(response.request().postData() ?? ''),
    { timeout: 0 },
  );
  await app.reopenWith({ form: SLOW_TICKET });
  await expect(page.getByRole('heading', { name: 'Pricing…' })).toBeVisible();
  // With the page's own stream of events and the slow call, these take all six.
  await page.evaluate(() =>
    Promise.all(
      [1, 2, 3, 4].map(
        (n) =>
          new Promise((opened) => {
            const stream = new EventSource(`/events${location.search}&n=${n}`);
            stream.onopen = opened;
            Object.assign(window, { [`stream${n}`]: stream });
          }),
      ),
    ),
  );
  await app.button('New').click();
  expect((await (await slowAnswer).json()).error?.kind).toBe('cancelled');
});
