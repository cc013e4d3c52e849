import { expect, test } from './fixtures';
import { shortcut } from './platform';

const EN = { decimal: '.', dateOrder: 'dmy' };
const daysAgo = (days) => new Date(Date.now() - days * 864e5).toISOString().slice(0, 10);
const CAP = { product: 'cap', side: 'sell', index: 'USD-SOFR', notional: 1e8, end: '5Y', capStrike: 0.04 };
/** The market has none of its running period's fixings. */
const UNFIXED = { ...CAP, id: 'Unfixed', start: daysAgo(400) };
const PRICED = { ...CAP, id: 'Priced', start: daysAgo(-30) };

function history(app, name, count, endedDaysAgo) {
  const rows = Array.from({ length: count }, (_, n) =>
    [daysAgo(endedDaysAgo + count - n), ...[4, 4.2].map((level) => (level + 0.05 * Math.sin(n * n)).toFixed(3))].join(),
  );
  return app.call('commitImport', {
    text: ['Date,2Y,10Y', ...rows].join('\n'),
    options: { as: 'history' },
    name,
    book: 'Main',
  });
}

async function bookWithLimits(app, trades) {
  await app.call('commitImport', {
    text: JSON.stringify(trades),
    options: { as: 'trades' },
    name: 'File',
    book: 'Main',
  });
  await history(app, 'USD swaps', 21, 1);
  const whose = { book: 'Main', currency: 'USD', locale: EN };
  await app.call('setLimits', { ...whose, typed: { delta: '1m', bucket: '', gamma: '', vega: '1m' } });
  const settings = { rates: '1', vols: '', days: '20', confidence: '99', horizon: '1' };
  await app.call('setVarLimit', { ...whose, limit: '50m', settings });
  const form = { kind: 'move', parallel: '100', byTenor: '', vols: '' };
  await app.call('saveStressTest', { name: 'Up', seen: 0, form, locale: EN });
  await app.open('Hedge');
}

const row = (page, name) => page.getByRole('row', { name });

test('with no deal priced, no tab shows a zero', async ({ page, app }) => {
  await bookWithLimits(app, [UNFIXED]);
  await expect(page.getByText('there is no risk to show')).toBeVisible();
  await app.open('Scenarios and fixings');
  await expect(page.getByText('there is no scenario to show')).toBeVisible();
  await expect(page.getByText('there is no strike risk to show')).toBeVisible();
  await app.open('Stress tests');
  await expect(row(page, /^Up/)).toContainText('No deal priced');
  await expect(page.getByText('there is no change to show')).toBeVisible();
  await app.open('Proposed hedges');
  await expect(page.getByRole('alert')).toContainText('no deal can be priced');
  await app.open('Limits');
  await expect(page.getByRole('cell', { name: '▲ Not measured' })).toHaveCount(3);
});

test('with one deal unpriced and a short history, each table says what it lacks', async ({ page, app }) => {
  await bookWithLimits(app, [UNFIXED, PRICED]);
  await expect(row(page, /^All quotes, without 1 deal/)).toBeVisible();
  await expect(page.getByRole('group', { name: 'Warnings' })).toContainText('Leaves out 1 of 2 deals');
  await app.open('Scenarios and fixings');
  await expect(row(page, /^Move, without 1 deal/)).toBeVisible();
  await app.open('Stress tests');
  await expect(row(page, /^Up/)).toContainText('without 1 deal');
  await expect(row(page, /^Total, without 1 deal/)).toBeVisible();
  await app.open('Value at risk');
  await expect(row(page, /^Worst days, without 1 deal, on 20 of 500 days/)).toBeVisible();
  await app.open('Proposed hedges');
  await app.button('Propose for the priced deals alone').click();
  await expect(row(page, /^Loss, USD, without 1 deal, on 20 of 500 days/)).toBeVisible();
  await app.open('Limits');
  await expect(page.getByRole('cell', { name: '▲ Not fully measured, without 1 deal' })).toHaveCount(3);
  await app.open('Ticket');
  await page.keyboard.press(shortcut('Alt+L'));
  await expect(row(page, /^Value at risk, not fully measured/)).toBeVisible();
  await expect(page.getByText('stays within')).toHaveCount(0);
});

test('a limit on 20 days at 99% is not within', async ({ page, app }) => {
  await bookWithLimits(app, [PRICED]);
  await app.open('Limits');
  await expect(row(page, /Value at risk, 99%/)).toContainText('▲ Not fully measured');
  await expect(row(page, /DV01/)).toContainText('Within');
  await expect(page.getByTestId('breaches')).toContainText('Limits not fully checked');
});

test('rich or cheap chooses only a history of the deal’s currency', async ({ page, app }) => {
  await history(app, 'uk-gilt.csv', 400, 1);
  await app.open('Implied vol');
  await expect(page.getByText('No history is known to be of USD rates')).toBeVisible();
  await app.field('History').selectOption({ label: 'uk-gilt.csv' });
  await expect(page.getByText('No verdict')).toBeVisible();
  await expect(page.getByText('is of GBP rates, not USD')).toBeVisible();
  await history(app, 'us-treasury.csv', 400, 300);
  await app.field('History').selectOption({ label: 'us-treasury.csv' });
  await expect(page.getByText(/^(Rich|Cheap|In line): .* which ends on/)).toBeVisible();
  await expect(page.getByText('more than a month before')).toBeVisible();
});
