import { describe, expect, test } from 'vitest';
import { readMapped } from '../../core/formats/mapping/read-table';
import { readFile, requireClean } from '../../core/formats/read-file';
import { LOANS } from '../../core/formats/readers/capped-loans';
import { SCHEDULE } from '../../core/formats/readers/loan-schedule';
import { tradesKind } from '../../core/formats/readers/trades';
import { nonEmptyRows } from '../../core/formats/table/layout';
import { mappingSchema } from '../../core/formats/table/mapping';
import { RowLog } from '../../core/formats/table/row-log';
import { pastedPeriods } from '../../core/ticket/pasted-periods';

const KINDS = { trades: tradesKind(), loans: LOANS, schedule: SCHEDULE };
const cellsOf = (text) => text.split('\n').map((line) => line.split('|'));

function apply(as, sheet, options = {}) {
  const rowLog = new RowLog();
  const value = readMapped(as, KINDS[as], nonEmptyRows(sheet, rowLog), options, rowLog);
  const { unrecognised, ...mapping } = rowLog.mapping;
  return { value, mapping, unrecognised, notes: rowLog.notes.join(' '), refused: rowLog.rowsWith('refused') };
}

/** Also checks that the proposed mapping, given back, reads the same. */
function read(as, text, options = {}) {
  const proposed = apply(as, cellsOf(text), options);
  expect(apply(as, cellsOf(text), { mapping: mappingSchema.parse(proposed.mapping) }).value).toEqual(proposed.value);
  return proposed;
}

const byHand = (as, roles, rest = {}) => ({
  mapping: {
    ...{ as, headerRow: 1, firstRow: 2, lastRow: null, constants: {}, options: {} },
    columns: roles.map((role, column) => ({ column, heading: '', ...(typeof role === 'string' ? { role } : role) })),
    ...rest,
  },
});

test.each(Object.keys(KINDS))('the template of %s reads with no question', (as) => {
  const { value, refused } = apply(as, KINDS[as].template);
  expect(value).toHaveLength(KINDS[as].template.length - 1);
  expect(refused).toEqual([]);
});

describe('trades', () => {
  const table = (notional, index = 'EURIBOR 6M') =>
    `Product|Index|${notional}|End|Strike|Premium\nCap|${index}|12|5Y|3%|7`;

  test.each([
    ['Notional (TEUR)', 12e3],
    ['Nominal (Mio. EUR)', 12e6],
    ['Notional (bn)', 12e9],
    ['Notional (EUR, mm)', 12e6],
    ['Notional (€m)', 12e6],
    ["Notional ('000)", 12e3],
    ['Notional (x1000)', 12e3],
    ['Notional in millions', 12e6],
    ['Notional MEUR', 12e6],
    ['Notional EUR', 12],
  ])('%s', (heading, notional) => {
    const { value, unrecognised } = read('trades', table(heading));
    expect(value).toMatchObject([{ notional, premium: 7 }]);
    expect(unrecognised).toEqual([]);
  });

  test.each([
    ['Amounts in thousands\n@', 12e3, 7e3],
    ['# EUR 000s\n@', 12e3, 7e3],
    ['@\nAll figures in millions of euros', 12e6, 7e6],
    ['Notional in millions, premiums in thousands\n@', 12e6, 7e3],
    ['Thousand Oaks, M&T EUR caps\n@', 12, 7],
    ['Fair values in thousands\n@', 12, 7],
    ['Hedges of the €50 million facility\n@', 12, 7],
  ])('%j', (sheet, notional, premium) =>
    expect(read('trades', sheet.replace('@', table('Notional'))).value).toMatchObject([{ notional, premium }]),
  );

  test('a scale may stand under its heading, and reaches lists and instalments', () => {
    expect(read('trades', table('Notional').replace('\n', '\n||EUR m||%|\n')).value).toMatchObject([
      { notional: 12e6, premium: 7 },
    ]);
    const sheet = 'In thousands\nProduct|Index|Notional|End|Strike|Instalments\nCap|SOFR|900; 1m|6M|3%|2027-06-30: 5';
    expect(read('trades', sheet).value).toMatchObject([{ notional: [9e5, 1e6], instalments: [{ amount: 5000 }] }]);
  });

  test('what is in doubt is shown or refused', () => {
    expect(read('trades', table('Notional (lakh)')).unrecognised).toEqual(['lakh']);
    expect(read('trades', `Caps sold\n${table('Notional')}`).unrecognised).toEqual(['sold']);
    expect(read('trades', table('Notional (MSEK)')).refused[0].why).toContain('"SEK" is not that of EUR-EURIBOR-6M');
    expect(read('trades', `Dollars in thousands\n${table('Notional')}`).refused[0].why).toContain('currency');
    expect(() => read('trades', `In thousands, except notional\n${table('Notional')}`)).toThrow('in doubt');
    expect(() => read('trades', table('Notional').replace('Premium', 'Premium (bp)'))).toThrow('"Premium (bp)"');
  });

  test.each([
    ['Three-month Term SOFR', 'USD-TERM-SOFR-3M'],
    ['twelve month EURIBOR', 'EUR-EURIBOR-12M'],
    ['SONIA compounded in arrears', 'GBP-SONIA'],
    ['one-month SOFR', undefined],
    ['daily simple SOFR', undefined],
    ['compounded EURIBOR 3M', undefined],
  ])('the index %s', (words, index) => expect(read('trades', table('Notional', words)).value[0]?.index).toBe(index));

  test('a title or a flag gives a missing product or index, if it leaves no doubt', () => {
    const bare = '\nNotional|End|Strike\n5m|5Y|3%';
    const floors = read('trades', `SONIA floors${bare}`);
    expect(floors.value).toMatchObject([{ product: 'floor', index: 'GBP-SONIA', floorStrike: 0.03 }]);
    expect(floors.notes).toContain('no index column');
    expect(read('trades', `Caps${bare}`, { index: 'CHF-SARON' }).value[0].index).toBe('CHF-SARON');
    for (const title of ['SONIA caps and floors', 'SONIA digital caps', 'SONIA'])
      expect(() => read('trades', title + bare)).toThrow('product');
    for (const title of ['Caps', '1M SOFR caps', 'Term SOFR caps', 'SOFR and SONIA caps'])
      expect(() => read('trades', title + bare)).toThrow('index');
  });

  test('a column of products or indices outranks the title, whatever its heading', () =>
    expect(read('trades', 'SOFR caps\nHedge|Base|Notional|End|Strike\nFloor|SONIA|5m|5Y|3%').value).toMatchObject([
      { product: 'floor', index: 'GBP-SONIA' },
    ]));

  test('a mapping made by hand gives constants and picks rows', () => {
    const sheet = 'Läge|Belopp|Slut|Nivå|Barrier\nöppen|35|5Y|325|\nstängd|20|2Y|300|';
    expect(() => read('trades', sheet)).toThrow('no header row');
    const roles = [
      { role: 'key', keep: ['öppen'] },
      { role: 'notional', scale: 1e6 },
      'end',
      { role: 'strike', unit: 'bp' },
    ];
    const constants = { product: 'cap', index: 'SEK-STIBOR-3M' };
    const { value, notes } = read('trades', sheet, byHand('trades', roles, { constants }));
    expect(value).toMatchObject([{ ...constants, notional: 35e6, capStrike: 0.0325 }]);
    expect(notes).toContain('"Barrier" looks like a term');
  });

  test('a counterparty named Total is no footer', () =>
    expect(
      read('trades', 'Client|Product|Index|Notional|End|Strike\nTotal SA|Cap|SOFR|1m|5Y|0.04').value,
    ).toMatchObject([{ capStrike: 0.04 }]));
});

test('a title’s scale reaches a loan’s income and escrow, and no ratio', () => {
  const sheet =
    '$ in thousands\n#|Loan|Index|Balance|End|Strike|NOI|DSCR|Escrow balance\n1|Mill|SOFR|9,500|2Y|4%|800|1.25x|$ -\n2|Dock|SOFR|7m|2Y|4%|650|1.3|12';
  expect(read('loans', sheet).value).toMatchObject([
    { loan: { cap: { product: 'cap', notional: 9.5e6 }, income: 8e5, coverage: 1.25, escrowBalance: 0 } },
    { loan: { cap: { notional: 7e6 }, escrowBalance: 12e3 } },
  ]);
});

describe('a loan’s schedule', () => {
  const PERIODS = [
    { start: '2027-01-15', end: '2027-04-15', balance: 90000 },
    { start: '2027-04-15', end: '2027-07-15', balance: 60000 },
    { start: '2027-07-15', end: '2027-10-15', balance: 25000 },
  ];
  const AMORTISATION =
    '#|Payment date|Beginning balance|Rate|Interest|Principal|Ending balance\n1|2027-04-15|90000|5%|1125|30000|60000\n2|2027-07-15|60000|5%|750|35000|25000\n3|2027-10-15|25000|5%|312|25000|$ -\nTotal||||2187|90000|';
  const SHEETS = [
    AMORTISATION,
    AMORTISATION.replace('\n1|', '\n0|2027-01-15|||||90000\n1|'),
    'Date|Principal|Remaining balance\n2027-04-15|(30000)|60000\n2027-07-15|(35000)|25000\n2027-10-15|(25000)|-4e-10',
    'Date|Interest|Balance\n2027-01-15||90000\n2027-04-15|1125|60000\n2027-07-15|750|25000\n2027-10-15|312|0',
    'From|To|Balance\n2027-01-15|2027-04-14|90000\n2027-04-15|2027-07-14|60000\n2027-07-15|2027-10-14|25000',
    'From|To|Balance\n2027-01-15|2027-04-14|90000\n2027-04-15|2027-07-14|60000\n2027-07-15|2027-10-15|25000',
    'Amounts in thousands\nDate|Balance\n2027-01-15|90\n2027-04-15|60\n2027-07-15|25\n2027-10-15|$ -',
    'Fixing date|Start|End|Notional\n2027-01-13|2027-01-15|2027-04-15|90000\n2027-04-13|2027-04-15|2027-07-15|60000\n2027-07-13|2027-07-15|2027-10-15|25000',
    'Start|End|Notional (TEUR)\n2027-01-15|2027-04-15|90\n2027-04-15|2027-07-15|60\n2027-07-15|2027-10-15|25',
  ];
  const paste = (text, columns = ['start', 'end', 'notional', 'capStrike']) =>
    pastedPeriods(cellsOf(text), columns, { decimal: '.', dateOrder: 'dmy' }).cells;

  test.each(SHEETS)('%j, as a file and as a paste', async (sheet) => {
    expect(read('schedule', sheet).value).toEqual(PERIODS);
    const file = new TextEncoder().encode(sheet.replaceAll('|', ','));
    await expect(readFile(file, {}).then(requireClean)).rejects.toMatchObject({ periods: PERIODS });
    expect(paste(sheet)).toEqual(PERIODS.map(({ start, end, balance }) => [start, end, String(balance)]));
  });

  test('a first start that the table lacks is noted, or taken from above it', () => {
    expect(read('schedule', AMORTISATION).notes).toContain('starting on 2027-01-15');
    expect(read('schedule', `Funding date|2027-02-03\n${AMORTISATION}`).value[0].start).toBe('2027-02-03');
  });

  test('periods that have only numbers are counted from the drawdown', () => {
    const columns = ['period', 'repayment', 'closing'].map((role, column) => ({ column, heading: '', role }));
    const periods = (rows, constants = { drawdown: '2027-01-31', months: '1' }) =>
      apply('schedule', cellsOf(`No|Paid|Left\n${rows}`), {
        mapping: { as: 'schedule', headerRow: 1, firstRow: 2, lastRow: null, columns, constants, options: {} },
      }).value;
    const expected = [
      { start: '2027-01-31', end: '2027-02-28', balance: 900 },
      { start: '2027-02-28', end: '2027-03-31', balance: 500 },
    ];
    expect(periods('1|400|500\n2|500|0')).toEqual(expected);
    expect(periods('0|0|900\n1|400|500\n2|500|0')).toEqual(expected);
    expect(() => periods('2|400|500\n3|500|0')).toThrow('balance of period 1');
    expect(() => periods('1||900\n2|400|500\n3|500|0')).toThrow('balance of period 1');
    expect(() => periods('1|400|500\n2|500|0', {})).toThrow('give constants');
  });

  test('a payment is not offered as the balance', () => {
    const sheet = 'Date|Total payment|Principal payment|Principal\n2027-04-15|409|400|500\n2027-07-15|505|500|0';
    expect(() => read('schedule', sheet)).toThrow(expect.objectContaining({ choices: ['Principal'] }));
  });

  test('a first balance that cannot be found is not dropped', () =>
    expect(() => read('schedule', 'Date|Interest|Balance\n2027-04-15|9|600\n2027-07-15|7|250\n2027-10-15|3|0')).toThrow(
      'balance of the first period',
    ));

  test('a balance that could be before or after its payment is not guessed at', () =>
    expect(() => read('schedule', 'Date|Balance|Repayment\n2027-04-15|300|100\n2027-07-15|200|100')).toThrow(
      'before or after',
    ));

  test('a mapping made by hand', () => {
    const sheet = 'a|b|c\n2027-04-15|1|90\n2027-07-15|1|60\n2027-10-15|1|25';
    expect(() => read('schedule', sheet)).toThrow('Which column');
    const options = byHand('schedule', ['end', 'key', { role: 'balance', scale: 1000 }]);
    expect(read('schedule', sheet, options).value).toEqual(PERIODS);
  });

  test('a pasted column takes its heading’s scale, and is not a closing balance', () => {
    expect(paste('Balance (000)\n90\n60', ['notional'])).toEqual([['90000'], ['60000']]);
    expect(() => paste('Ending balance\n60\n25', ['notional'])).toThrow('left after each period');
  });
});
