import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { writeNumber } from '../../core/basics/numbers';
import { readAmount, readRate } from '../../core/formats/text/numbers';
import { BUILT_IN_INDICES } from '../../core/indices/built-in';
import { editSchedule } from '../../core/ticket/edit-schedule';
import { fillAmortisation } from '../../core/ticket/fill-amortisation';
import { writeForm } from '../../core/ticket/form';
import { premiumGrid } from '../../core/ticket/premium-grid';
import { viewTicket } from '../../core/ticket/price-ticket';
import { premiumValue } from '../../core/trades/premium';
import { FORM } from '../support/desk';
import { anyCap, atm, CAP, EN, near, pv, sample } from '../support/pricing';
import { runs } from '../support/runs';

const view = (change, locale = EN) => viewTicket({ ...FORM, ...change }, locale, sample);
const priced = (change, locale) => view(change, locale).price;

test('fields take what traders type', () => {
  expect(['25m', '12.5mm', '500k', '1.2bn', '1,250,000', '€ 3m'].map((text) => readAmount(text, '.'))).toEqual([
    25e6, 12.5e6, 5e5, 1.2e9, 1.25e6, 3e6,
  ]);
  expect(['4.5', '4,5 %', '450bp', '−0.368%'].map((text) => readRate(text))).toEqual([0.045, 0.045, 0.045, -0.00368]);
  expect(
    priced({ notional: '1.250.000', start: '01.06.2027' }, { decimal: ',', dateOrder: 'dmy' }).trade,
  ).toMatchObject({ notional: 1.25e6, start: '2027-06-01' });
  expect(priced({ start: '1y' }).trade.start).toBe('2027-03-19');
  near(priced({ capStrike: 'atm+50' }).trade.capStrike, atm(CAP) + 0.005, 1e-7);
});

test('any number comes back exactly from its text', () => {
  fc.assert(
    fc.property(
      fc.double({ min: -1, max: 1, noNaN: true }).filter((x) => Math.abs(x) > 1e-20),
      (rate) => readRate(writeNumber(rate, ',', 'percent')) === rate,
    ),
  );
});

test('a trade written to the ticket prices the same', () => {
  fc.assert(
    fc.property(anyCap, fc.constantFrom('.', ','), (cap, decimal) => {
      const locale = { decimal, dateOrder: 'mdy' };
      near(
        viewTicket(writeForm(cap, {}, locale, BUILT_IN_INDICES), locale, sample).price.prices.mid.cash,
        pv(cap),
        1e-6,
      );
    }),
    { numRuns: runs(40) },
  );
});

test('bid and offer are the price at the vol less and plus half the spread, and the markup', () => {
  const { prices } = priced({ model: 'normal', vol: '80', normalSpread: '4', markup: '2bp' });
  const at = (vol) => pv({ ...CAP, notional: 25e6, pricing: { model: 'normal', vol } });
  near(prices.bid.cash, at(0.0078) - 5000, 1e-6);
  near(prices.offer.cash, at(0.0082) + 5000, 1e-6);
  near(prices.mid.upfront, at(0.008) / 25e6, 1e-15);
});

test('a zero-cost collar costs nothing on the side dealt', () => {
  near(priced({ product: 'collar', floorStrike: 'zc', normalSpread: '3' }).prices.offer.cash, 0, 0.01);
  near(
    priced({ product: 'collar', side: 'buy', capStrike: 'zc', floorStrike: '2', normalSpread: '3' }).prices.bid.cash,
    0,
    0.01,
  );
});

test('the worst all-in rate is strike, margin and yearly premium', () => {
  const price = priced({ loanMargin: '225bp', premium: '30bp pa', premiumDate: '2026-03-17' });
  near(price.worstAllIn, 0.03 + 0.0225 + 0.003, 1e-9);
  near(price.borrower.at(-1).hedged, price.worstAllIn, 1e-12);
  near(price.dealt.overMid.cash, price.trade.premium - price.prices.mid.cash, 1e-6);
});

test('periodic instalments are worth the price, and count in solving', () => {
  const { trade, prices } = priced({ instalments: 'periodic' });
  expect(trade.instalments).toHaveLength(9);
  near(premiumValue(trade, sample), prices.offer.cash, 0.05);
  const typed = writeForm(trade, {}, EN, BUILT_IN_INDICES).instalments;
  near(priced({ capStrike: 'solve', instalments: typed }).trade.capStrike, 0.03, 1e-8);
});

test.each([
  [{ notional: 'lots' }, { notional: expect.stringContaining('not an amount') }],
  [{ capStrike: '450' }, { capStrike: expect.stringContaining('450bp') }],
  [
    { end: '31/02/2030', markup: '-1k' },
    { end: expect.stringContaining('date that exists'), markup: 'cannot be negative' },
  ],
  [{ notional: '1m; 2m' }, { notional: expect.stringContaining('10 are needed') }],
  [{ model: 'black', vol: '2000' }, { vol: 'is above the limit of 1,000%' }],
  [{ start: '2025-11-20' }, { ticket: expect.stringContaining('EUR-EURIBOR-6M fixing for 2025-11-18') }],
])('%j leaves no price, and an error by its field', (change, errors) =>
  expect(view(change)).toMatchObject({ price: null, errors }),
);

describe('the caplet table', () => {
  const edit = (row, columns, text, form = FORM) =>
    viewTicket(editSchedule(form, { row, columns, text }, EN, sample), EN, sample).price;

  test('one cell changes one period', () => {
    expect(edit(2, ['capStrike', 'vol'], '3.5').trade.capStrike).toEqual([0.03, 0.03, 0.035, ...Array(7).fill(0.03)]);
    const typed = edit(3, ['vol'], '120');
    expect(typed.detail.caplets.map(({ vols }) => vols[0] === 0.012)).toEqual([
      false,
      false,
      true,
      ...Array(6).fill(false),
    ]);
    near(typed.detail.caplets[0].pv, priced({}).detail.caplets[0].pv, 0.1);
  });

  test('a pasted loan schedule becomes the deal', () => {
    const loan = 'From\tTo\tBalance\n15/06/2026\t15/12/2026\t10,000,000\n15/12/2026\t12/06/2027\t9,000,000\n';
    const columns = ['start', 'end', 'notional', 'capStrike'];
    expect(edit(0, columns, loan).trade).toMatchObject({
      dates: ['2026-06-15', '2026-12-15', '2027-06-12'],
      notional: [1e7, 9e6],
      includeFirst: true,
    });
    expect(() => edit(0, columns, loan.replace('\n15/12', '\n16/12'))).toThrow(
      'Period 2 starts on 2026-12-16, but the one before ends on 2026-12-15',
    );
    expect(() => edit(8, ['notional'], '1m\n2m\n3m')).toThrow('run past the last of 10 periods');
  });

  test('amortisation: equal repayments, or level payments', () => {
    const filled = (typed) => priced(fillAmortisation(FORM, typed, EN, sample)).trade.notional;
    expect(filled({ balloon: '20%' }).slice(0, 3)).toEqual([25e6, 23e6, 21e6]);
    const balances = [...filled({ balloon: '', loanRate: '6' }), 0];
    const payment = (25e6 * 0.03) / (1 - 1.03 ** -10);
    for (let n = 0; n < 10; n++) near(balances[n] * 1.03 - balances[n + 1], payment, 0.02);
  });
});

test('a cell of the premium grid loads the deal that it priced', () => {
  const cell = premiumGrid(FORM, EN, sample).cells[5][2];
  expect(cell.load).toMatchObject({ end: '7Y', capStrike: '2.5%' });
  near(cell.mid.cash, pv({ ...CAP, notional: 25e6, end: '7Y', capStrike: 0.025 }), 1e-6);
});
