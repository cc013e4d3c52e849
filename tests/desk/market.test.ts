// @storage: the working market and snapshots
import { expect, test } from 'vitest';
import { addLink, followLink } from '../../electron/desk/import/links';
import { workingMarket } from '../../electron/desk/shared/working-market';
import { testDesk } from '../support/desk';
import { EN } from '../support/pricing';
import { scratch } from '../support/scratch';

const curve = (fiveYears) => `Tenor,Rate (%)\n1Y,3.5\n5Y,${fiveYears}\n`;
const fiveYears = (desk) => workingMarket(desk).data.curves[0].quotes[1].rate;

test('a linked file drives the market, and a bad save keeps the last good one', async () => {
  const { desk, call } = await testDesk();
  const { file } = scratch();
  await addLink(desk, file('curve.csv', curve(3.6)), { as: 'curve', index: 'USD-SOFR' });
  for (const [saved, rate, faults] of [
    [3.7, 0.037, 0],
    ['#N/A', 0.037, 1],
    [3.8, 0.038, 0],
  ]) {
    file('curve.csv', curve(saved));
    await followLink(desk, desk.store.links.list()[0]);
    expect([fiveYears(desk), (await call('marketStatus')).badLinks.length]).toEqual([rate, faults]);
  }
});

test('a snapshot never changes, can be compared, and is carried to a new date', async () => {
  const { call } = await testDesk();
  const edit = (change) => call('editMarket', { edit: change, locale: EN });
  const from = await call('saveSnapshot', { name: 'Open' });
  await edit({ type: 'quotes', index: 'USD-SOFR', row: 10, text: '3.9' });
  expect((await call('compareMarkets', { from, to: null })).first).toMatchObject([{ label: '5Y OIS', to: 0.039 }]);
  await edit({ type: 'carry', asOf: '2026-03-20' });
  expect((await call('marketStatus')).asOf).toBe('2026-03-20');
  await call('useSnapshot', { id: from });
  expect((await call('compareMarkets', { from, to: null })).count).toBe(0);
});

test('an import with one bad row stores nothing', async () => {
  const { desk, call } = await testDesk();
  const before = fiveYears(desk);
  await expect(
    call('commitImport', {
      text: `${curve(3.6)}7Y,x3\n`,
      options: { as: 'curve', index: 'USD-SOFR' },
      name: 'a paste',
      book: '',
    }),
  ).rejects.toThrow('row 4');
  expect(fiveYears(desk)).toBe(before);
});
