import { expect, test } from 'vitest';
import { linkFile } from '../../electron/desk/import/links';
import { testDesk } from '../support/desk';
import { scratch } from '../support/scratch';

const HEADER = 'Stichtag;Reihe;Alt;Neu';
const ROWS = ['2026-03-10;A;1,10;2,10', '2026-03-10;B;1,50;2,50', '2026-03-11;A;1,11;2,11', '2026-03-11;B;1,51;2,51'];
const NEXT_DAY = ['2026-03-12;A;1,12;2,12', '2026-03-12;B;1,52;2,52'];
const TODAY = ['Auszug vom 11.03.2026', HEADER, ...ROWS].join('\n');
const TOMORROW = ['Auszug vom 12.03.2026', 'Erstellt von Treasury', HEADER, ...ROWS, ...NEXT_DAY].join('\n');
const mappingFor = (rateColumn = 3, more = {}) => ({
  as: 'fixings',
  headerRow: 2,
  firstRow: 3,
  lastRow: 6,
  columns: [
    { column: 0, heading: '', role: 'date' },
    { column: 1, heading: '', role: 'key', keep: ['A'] },
    { column: rateColumn, heading: '', role: 'rate', unit: 'percent' },
  ],
  constants: {},
  options: { index: 'EUR-ESTR' },
  ...more,
});

async function deskThatRemembers(text = TODAY, mapping = mappingFor()) {
  const made = await testDesk();
  const teach = (text, mapping, remember = true) =>
    made.confirm('commitImport', { text, options: {}, mapping, remember, name: 'file', book: '' });
  await teach(text, mapping);
  const preview = (text, options = {}, more = {}) => made.call('previewImport', { text, options, ...more });
  const rates = async (text) => (await preview(text)).understood.preview.rows.map(([, rate]) => rate);
  return { ...made, teach, preview, rates };
}

test('a table that cannot be read still gives its grid, its block and the roles to choose from', async () => {
  const { call } = await testDesk();
  const { table, understood } = await call('previewImport', { text: TODAY, options: { as: 'fixings' } });
  expect(understood).toBeUndefined();
  expect(table.rows[1]).toEqual({ line: 2, cells: HEADER.split(';') });
  expect(table.mapping).toMatchObject({ as: 'fixings', headerRow: 2, firstRow: 3 });
  expect(Object.keys(table.roles)).toEqual(expect.arrayContaining(['date', 'rate']));
});

test('the grid of a long table is a window that holds both its ends', async () => {
  const { call } = await testDesk();
  const rows = Array.from({ length: 3000 }, (_, n) => `row ${n},${n}`);
  const { table } = await call('previewImport', { text: ['A,B', ...rows].join('\n'), options: { as: 'fixings' } });
  expect(table.rows.length).toBeLessThan(100);
  expect([table.rows[0].line, table.rows.at(-1).line]).toEqual([1, 3001]);
});

test('a remembered mapping follows its header down, takes in new rows, and can be forgotten', async () => {
  const { preview, rates, call } = await deskThatRemembers();
  expect(await rates(TOMORROW)).toEqual(['2.1%', '2.11%', '2.12%']);
  const { table } = await preview(TOMORROW);
  expect(table.keys).toEqual({ 1: ['A', 'B'] });
  await call('forgetMapping', { id: table.rememberedId });
  const after = await preview(TOMORROW);
  expect([after.table.rememberedId, after.understood]).toEqual([undefined, undefined]);
});

test.each([
  ['a heading differs', TOMORROW.replace('Neu', 'Spread'), {}],
  ['two columns are swapped', TOMORROW.replace('Alt;Neu', 'Neu;Alt'), {}],
  ['a column is added', TOMORROW.replace('Neu', 'Neu;Faktor'), {}],
  ['the title states a unit', TOMORROW.replace('Auszug', 'Auszug in bp'), {}],
  ['the title states a scale', TOMORROW.replace('Auszug', 'Auszug in thousands'), {}],
  ['the title states an index', TOMORROW.replace('Auszug', 'SARON Auszug'), {}],
  ['a comment states a unit', `# in basis points\n${TOMORROW}`, {}],
  ['a footer states a unit', `${TOMORROW}\nAll in bp`, {}],
  ['there is a second such table', `${TOMORROW}\n\n${HEADER}\n${NEXT_DAY[0]}`, {}],
  ['another index is asked for', TOMORROW, { index: 'USD-SOFR' }],
  ['another unit is asked for', TOMORROW, { unit: 'bp' }],
  ['another kind is asked for', TOMORROW, { as: 'history' }],
])('a remembered mapping is not used if %s', async (_, text, options) => {
  const { preview } = await deskThatRemembers();
  expect((await preview(text, options)).table.rememberedId).toBeUndefined();
});

test('the upper of two blocks grows without running into the lower', async () => {
  const lower = ['', 'Prognose 2026', 'Tag;Reihe;X;Y', '2026-03-13;A;3,00;3,00', '2026-03-16;A;3,10;3,10'];
  const { rates } = await deskThatRemembers([TODAY, ...lower].join('\n'));
  expect(await rates([TOMORROW, ...lower].join('\n'))).toEqual(['2.1%', '2.11%', '2.12%']);
});

test('a block is detected by its own title, and is found again when the one above it grows', async () => {
  const blocks = (...more) =>
    [
      'SOFR',
      'Date,Rate (%)',
      '2026-03-10,3.6',
      '2026-03-11,3.7',
      ...more,
      '',
      'SONIA',
      'Date,Rate (%)',
      '2026-03-10,4.1',
      '2026-03-11,4.2',
    ].join('\n');
  const { call, confirm } = await testDesk();
  const source = { text: blocks(), options: {}, region: { from: 5, to: 9 } };
  await confirm('commitImport', { ...source, remember: true, name: 'file', book: '' });
  const { understood } = await call('previewImport', { text: blocks('2026-03-12,3.8'), options: {} });
  expect(understood.preview).toMatchObject({
    title: 'GBP-SONIA fixings',
    rows: [
      ['2026-03-10', '4.1%'],
      ['2026-03-11', '4.2%'],
    ],
  });
});

test('a table is turned over, and remembered so', async () => {
  const across = (...more) =>
    [
      ['Date', '2026-03-10', '2026-03-11', ...more.slice(0, 1)],
      ['SOFR (%)', '3.6', '3.7', ...more.slice(1)],
    ].join('\n');
  const { call, confirm } = await testDesk();
  const source = { text: across(), options: { as: 'fixings' }, region: 'transposed' };
  await confirm('commitImport', { ...source, remember: true, name: 'file', book: '' });
  const { understood } = await call('previewImport', { text: across('2026-03-12', '3.8'), options: {} });
  expect(understood.preview.rows.at(-1)).toEqual(['2026-03-12', '3.8%']);
});

test('rows picked by their latest date are the next day’s tomorrow', async () => {
  const grid = (...days) =>
    [
      'Tag;Lauf;K;V',
      ...days.flatMap((day) => [`2026-03-${day};2Y;3%;${day + 70}`, `2026-03-${day};5Y;3%;${day + 71}`]),
    ].join('\n');
  const columns = [
    { role: 'key', keep: ['2026-03-11'] },
    { role: 'tenor' },
    { role: 'strike' },
    { role: 'quote', unit: 'bp' },
  ];
  const { preview } = await deskThatRemembers(grid(10, 11), {
    ...mappingFor(),
    as: 'surface',
    headerRow: 1,
    firstRow: 2,
    lastRow: null,
    columns: columns.map((mapped, column) => ({ ...mapped, column, heading: '' })),
    options: { index: 'USD-SOFR', model: 'normal' },
  });
  expect((await preview(grid(10, 11, 12))).understood.preview.rows.map(([, vol]) => parseFloat(vol))).toEqual([82, 83]);
});

test('one loan’s first day is not remembered for the next', async () => {
  const { call } = await testDesk();
  const schedule = (year) =>
    ['Termin,Rest', ...['04', '07', '10'].map((month, n) => `${year}-${month}-15,${9 - n}000000`)].join('\n');
  const columns = ['end', 'balance'].map((role, column) => ({ column, heading: '', role }));
  const mapping = {
    as: 'schedule',
    headerRow: 1,
    firstRow: 2,
    lastRow: null,
    columns,
    constants: { drawdown: '2027-01-20' },
    options: {},
  };
  const source = { text: schedule(2027), options: {}, mapping };
  expect((await call('previewImport', source)).loan[0].start).toBe('2027-01-20');
  await call('rememberMapping', source);
  const { loan, table } = await call('previewImport', { text: schedule(2029), options: {} });
  expect([loan[0].start, typeof table.rememberedId]).toEqual(['2029-01-15', 'string']);
});

test('a table mapped by hand shows the words left over, is compared with the market and meets its checks', async () => {
  const { call, confirm } = await testDesk();
  const columns = [{ role: 'tenor' }, { role: 'value', unit: 'percent' }].map((one, column) => ({
    ...one,
    column,
    heading: '',
  }));
  const source = (level) => ({
    text: ['Satz, as of 2026-03-16, spread', 'Lauf;Wert', ...[1, 2, 5].map((years) => `${years}Y;${level}`)].join('\n'),
    options: {},
    mapping: { ...mappingFor(), as: 'curve', lastRow: null, columns, options: { index: 'USD-SOFR', figures: 'par' } },
  });
  await confirm('commitImport', { ...source('3.5'), name: 'file', book: '' });
  const { understood, table } = await call('previewImport', source('5.5'));
  expect(table.unrecognised).toEqual(['spread']);
  expect(understood.ownDate).toBe(true);
  expect(understood.chart.held.length).toBeGreaterThan(0);
  expect(understood.warningsToConfirm.join()).toMatch(/zero rate moves (19|20)\d bp/);
  await expect(call('commitImport', { ...source('5.5'), name: 'file', book: '' })).rejects.toThrow(/zero rate moves/);
});

test('an import that is refused, or that is not to be remembered, leaves no mapping', async () => {
  const { teach, rates } = await deskThatRemembers();
  await expect(teach(TODAY.replace('1,11', 'x1'), mappingFor(2))).rejects.toThrow(/row 5/);
  await teach(TODAY, mappingFor(2), false);
  expect(await rates(TODAY)).toEqual(['2.1%', '2.11%']);
});

test('a stored mapping that cannot be read is passed over and kept', async () => {
  const { desk, teach, rates } = await deskThatRemembers();
  const later = { as: 'something new' };
  desk.store.settings.write('table-mappings', [later, ...desk.store.settings.read('table-mappings')]);
  await teach(TODAY, mappingFor(2));
  expect(await rates(TODAY)).toEqual(['1.1%', '1.11%']);
  expect(desk.store.settings.read('table-mappings')).toEqual([expect.objectContaining({ as: 'fixings' }), later]);
});

test('a link reads by the remembered mapping, follows a change to it, and holds back a file that no longer fits', async () => {
  const { desk, call, teach } = await deskThatRemembers();
  const { file } = scratch();
  await linkFile(desk, file('rates.csv', TODAY), { as: 'fixings' }, 'all');
  const save = async (text) => {
    file('rates.csv', text);
    await call('readLinks', { ids: [desk.store.links.list()[0].id] });
    return desk.store.links.list()[0].error;
  };
  const held = () => desk.store.markets.working().fixings['EUR-ESTR'];
  expect(await save(TOMORROW)).toBeNull();
  expect(held()['2026-03-12']).toBe(0.0212);
  expect(await save(TOMORROW.replace('Alt;Neu', 'ESTR;Neu'))).toMatch(/column 3 .*"ESTR".*"Alt"/);
  await teach(TODAY, mappingFor(2));
  expect(await save(`${TOMORROW}\n2026-03-13;A;2,09;2,13`)).toBeNull();
  expect(held()['2026-03-13']).toBe(0.0209);
});

test('a key picks its rows in any case', async () => {
  const { rates } = await deskThatRemembers();
  expect(await rates(TOMORROW.replace('12;A', '12;a'))).toEqual(['2.1%', '2.11%', '2.12%']);
});

test('a mapping that is passed over for its title is offered, with the reason', async () => {
  const { preview } = await deskThatRemembers();
  const { table } = await preview(TOMORROW.replace('Treasury', 'Treasury, in bp'));
  expect(table.rememberedId).toBeUndefined();
  expect(table.passedOver).toMatchObject({ why: expect.stringContaining('states bp'), mapping: { headerRow: 3 } });
  expect((await preview(TOMORROW)).table.passedOver).toBeUndefined();
});

test.each([
  ['history', 'date,ois6m,ois2y,ois10y\n2026-03-10,3.1,3.2,3.3\n2026-03-11,3.1,3.2,3.4'],
  ['fixings', 'TENOR;TIME_PERIOD;OBS_VALUE\nON;2026-03-10;3.1\nON;2026-03-11;3.2'],
])('a paste is taken for %s', async (as, text) => {
  const { call } = await testDesk();
  expect((await call('previewImport', { text, options: {} })).table.mapping.as).toBe(as);
});

test('a list of vols is quoted on its one valuation date', async () => {
  const { call } = await testDesk();
  const text = 'SOFR normal vols (bp)\nValuation date,Tenor,Strike,Vol\n2025-06-02,1Y,3%,80\n2025-06-02,2Y,3%,85';
  const { understood } = await call('previewImport', { text, options: {} });
  expect(understood.notes).toContain('The file dates its quotes 2025-06-02.');
});
