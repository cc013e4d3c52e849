import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fromIso, toIso } from '../../core/dates/day';
import { BUILT_IN_INDICES } from '../../core/indices/built-in';
import { observedPeriodsOf, resolveTrade } from '../../core/instruments/book';
import { read, reading } from '../support/reading';

const tag = (name, ...inside) => `<${name}>${inside.join('')}</${name}>`;
const period = (tenor) => tag('periodMultiplier', parseInt(tenor)) + tag('period', tenor.at(-1));
const centres = (...codes) => tag('businessCenters', ...codes.map((code) => tag('businessCenter', code)));
const rule = (convention, ...codes) => tag('businessDayConvention', convention) + centres(...codes);
const offset = (tenor, type = 'Business', adjustment = rule('NONE', 'USGS')) =>
  period(tenor) + tag('dayType', type) + adjustment;
const parties = (payer, receiver) =>
  `<payerPartyReference href="${payer}"/><receiverPartyReference href="${receiver}"/>`;

const USUAL = {
  index: 'USD-SOFR CME Term',
  currency: 'USD',
  tenor: tag('indexTenor', period('3M')),
  start: '2027-01-15',
  end: '2028-01-15',
  frequency: '3M',
  periods: rule('MODFOLLOWING', 'USGS'),
  payments: rule('MODFOLLOWING', 'USGS'),
  relativeTo: 'CalculationPeriodStartDate',
  fixing: offset('-2D'),
};

function cap(changes = {}) {
  const terms = { ...USUAL, ...changes };
  const { start, end, frequency, periods } = terms;
  const dated = (name, date) => tag(name, tag('unadjustedDate', date), tag('dateAdjustments', periods));
  const stream = [
    parties('bank', 'us'),
    tag(
      'calculationPeriodDates',
      dated('effectiveDate', start),
      dated('terminationDate', end),
      tag('calculationPeriodDatesAdjustments', periods),
      tag('calculationPeriodFrequency', period(frequency), tag('rollConvention', Number(start.slice(8)))),
    ),
    tag(
      'paymentDates',
      tag('paymentFrequency', period(frequency)),
      tag('payRelativeTo', 'CalculationPeriodEndDate'),
      terms.inPayments,
      tag('paymentDatesAdjustments', terms.payments),
    ),
    terms.fixing &&
      tag(
        'resetDates',
        tag('resetRelativeTo', terms.relativeTo),
        terms.inResets,
        tag('fixingDates', terms.fixing),
        tag('resetFrequency', period(terms.resets ?? frequency)),
      ),
    '<calculationPeriodAmount><calculation><notionalSchedule><notionalStepSchedule>',
    tag('initialValue', 5e7) + (terms.steps ?? '') + tag('currency', terms.currency),
    '</notionalStepSchedule></notionalSchedule>',
    tag(
      'floatingRateCalculation',
      tag('floatingRateIndex', terms.index),
      terms.tenor,
      tag('capRateSchedule', tag('initialValue', 0.045), tag('buyer', 'Receiver'), tag('seller', 'Payer')),
      terms.inRate,
    ),
    '<dayCountFraction>ACT/360</dayCountFraction></calculation></calculationPeriodAmount>',
    terms.inStream,
  ];
  const trade = tag('trade', tag('capFloor', tag('capFloorStream', ...stream), terms.inProduct), terms.inTrade);
  return tag(terms.message ?? 'requestConfirmation', terms.header, trade, '<party id="us"/><party id="bank"/>');
}

const readOne = async (changes) => (await read(cap(changes), { as: 'trades' }))[0];

async function datesOf(changes, pick) {
  const market = { asOf: fromIso('2026-12-18'), indices: BUILT_IN_INDICES };
  return observedPeriodsOf(resolveTrade(await readOne(changes), market)).map((one) => toIso(pick(one)));
}

const OVERNIGHT = { index: 'USD-SOFR', tenor: '', fixing: '' };
const parameters = (method, ...more) => tag('calculationParameters', tag('calculationMethod', method), ...more);
const shift = (dates) => tag('observationShift', tag('offsetDays', 2), tag('observationPeriodDates', dates));

describe('ISDA’s names of the indices', () => {
  const NAMES = [
    ['USD-SOFR CME Term', '1M', 'USD-TERM-SOFR-1M'],
    ['USD-SOFR CME Term', '3M', 'USD-TERM-SOFR-3M'],
    ['USD-SOFR Average 30D', '1M', 'USD-SOFR-30D-AVG'],
    ['USD-SOFR-COMPOUND', '3M', 'USD-SOFR'],
    ['USD-SOFR-OIS Compound', '3M', 'USD-SOFR'],
    ...['', '-BBA', '-BBA-Bloomberg', '-LIBO', '-ISDA'].map((page) => [`USD-LIBOR${page}`, '3M', 'USD-LIBOR-3M']),
    ...['', '-Reuters', '-Telerate'].map((page) => [`EUR-EURIBOR${page}`, '6M', 'EUR-EURIBOR-6M']),
    ['EUR-EURIBOR-Reuters', '1Y', 'EUR-EURIBOR-12M'],
    ...['', '-COMPOUND', '-OIS Compound'].map((kind) => [`EUR-EuroSTR${kind}`, '3M', 'EUR-ESTR']),
    ...['SONIA-COMPOUND', 'SONIA-OIS Compound', 'WMBA-SONIA-COMPOUND'].map((name) => [
      `GBP-${name}`,
      '3M',
      'GBP-SONIA',
    ]),
    ['CHF-SARON-OIS-COMPOUND', '3M', 'CHF-SARON'],
    ['JPY-TONA-OIS Compound', '3M', 'JPY-TONA'],
    ['CAD-CORRA-OIS-COMPOUND', '3M', 'CAD-CORRA'],
    ...['', '-SIDE', '-Bloomberg'].map((page) => [`SEK-STIBOR${page}`, '3M', 'SEK-STIBOR-3M']),
    ...['BBSW', 'BBR-BBSW', 'BBR-AUBBSW', 'BBR-BBSW-Bloomberg'].map((name) => [`AUD-${name}`, '3M', 'AUD-BBSW-3M']),
  ];
  const csv = (heading, name, tenor) => `Product,Index,Notional,End,Strike,${heading}\ncap,${name},5m,2Y,4%,${tenor}\n`;

  test.each(NAMES)('%s with %s is %s', async (name, tenor, index) => {
    const terms = { index: name, currency: index.slice(0, 3), fixing: '' };
    expect((await readOne({ ...terms, tenor: tag('indexTenor', period(tenor)) })).index).toBe(index);
    expect((await readOne({ ...terms, tenor: '', frequency: tenor })).index).toBe(index);
    for (const heading of ['Index tenor', 'Frequency'])
      expect(await read(csv(heading, name, tenor), { as: 'trades' })).toMatchObject([{ index }]);
  });

  test.each([
    ['USD-SOFR CME Term', '6M'],
    ['USD-SOFR Average 90D', '3M'],
    ['USD-SOFR ICE Term', '3M'],
    ['EUR-EURIBOR-Act/365', '3M'],
    ['GBP-SONIA ICE Term', '3M'],
    ['SEK-STIBOR-OIS Compound', '3M'],
    ['AUD-BBR-BBSY (BID)', '3M'],
    ['USD-TERM-SOFR-1M', '3M'],
  ])('%s with %s is no index of ours', async (name, tenor) => {
    await expect(readOne({ index: name, tenor: tag('indexTenor', period(tenor)) })).rejects.toThrow(name);
    await expect(read(csv('Index tenor', name, tenor), { as: 'trades' })).rejects.toThrow(name);
  });

  test('the index tenor counts before the frequency, and one of them is needed', async () => {
    expect(await read(csv('Index tenor,Frequency', 'USD-SOFR CME Term', '1M,3M'), { as: 'trades' })).toMatchObject([
      { index: 'USD-TERM-SOFR-1M', frequency: '3M' },
    ]);
    await expect(read(csv('Note', 'USD-SOFR CME Term', 'x'), { as: 'trades' })).rejects.toThrow('needs a tenor');
  });
});

describe('terms that a trade can state', () => {
  const fixings = (changes) => datesOf(changes, ({ rate }) => rate.fixingDate);
  const payments = (changes) => datesOf(changes, ({ pay }) => pay);

  test('a fixing a week before is read where no holiday falls in any of the weeks', async () => {
    const terms = { start: '2027-02-03', end: '2027-11-03', fixing: period('-1W') + rule('PRECEDING', 'USGS') };
    expect(await fixings(terms)).toEqual(['2027-01-27', '2027-04-26', '2027-07-27']);
  });

  test('an initialFixingDate that is the usual one changes nothing', async () => {
    expect(await readOne({ inResets: tag('initialFixingDate', offset('-2D')) })).toEqual(await readOne());
  });

  test('payments may have their own centres, while the periods keep theirs', async () => {
    // 3 May 2027 closes London and not New York.
    const terms = { start: '2027-02-03', end: '2027-08-03', payments: rule('MODFOLLOWING', 'USGS', 'GBLO') };
    expect(await payments(terms)).toEqual(['2027-05-04', '2027-08-03']);
    expect(await datesOf(terms, ({ end }) => end)).toEqual(['2027-05-03', '2027-08-03']);
  });

  test('periods may be adjusted to the preceding business day', async () => {
    expect((await datesOf({ periods: rule('PRECEDING', 'USGS') }, ({ end }) => end)).at(-1)).toBe('2028-01-14');
  });

  test('a premium is paid on its adjusted date', async () => {
    const amount = tag('paymentAmount', tag('currency', 'USD'), tag('amount', 9e4));
    const date = tag('unadjustedDate', '2026-12-25') + tag('dateAdjustments', rule('FOLLOWING', 'USNY'));
    const premium = (to) => tag('premium', parties('us', to), amount, tag('paymentDate', date));
    expect(await readOne({ inProduct: premium('bank') })).toMatchObject({ premium: 9e4, premiumDate: '2026-12-28' });
    await expect(readOne({ inProduct: premium('broker') })).rejects.toThrow('premium is not between');
  });

  test('a step may be dated by its period’s adjusted start, but not inside a period', async () => {
    const step = (date) => ({
      start: '2027-02-15',
      end: '2027-11-15',
      steps: tag('step', tag('stepDate', date), tag('stepValue', 4e7)),
    });
    for (const date of ['2027-05-15', '2027-05-17'])
      expect((await readOne(step(date))).notional).toEqual([5e7, 4e7, 4e7]);
    await expect(readOne(step('2027-06-15'))).rejects.toThrow('stepDate 2027-06-15');
  });

  test('monthly resets that are averaged over the whole term are an average-rate cap', async () => {
    const terms = { tenor: '', frequency: '1T', resets: '1M', inRate: tag('averagingMethod', 'Weighted') };
    expect(await readOne(terms)).toMatchObject({ product: 'average-cap', index: 'USD-TERM-SOFR-1M', frequency: '1M' });
  });

  test.each([
    [{ inRate: parameters('Compounding', shift('Standard')) }, { lookback: 2, observationShift: true }],
    [{ inRate: parameters('Averaging', tag('lockout', tag('offsetDays', 4))) }, { averaging: 'simple', lockout: 4 }],
    [
      { index: 'USD-SOFR Compounded Index', inRate: parameters('CompoundedIndex', shift('Standard')) },
      { index: 'USD-SOFR', lookback: 2, observationShift: true },
    ],
    [
      { fixing: offset('-5D'), resets: '1D', inRate: tag('averagingMethod', 'Weighted') },
      { averaging: 'simple', lookback: 5 },
    ],
  ])('an overnight rate’s method %#', async (terms, expected) => {
    expect(await readOne({ ...OVERNIGHT, ...terms })).toMatchObject(expected);
  });

  test('a lag in calendar days is refused, or gives that many days', async () => {
    let taken = 0;
    await fc.assert(
      fc.asyncProperty(fc.integer({ min: 1, max: 28 }), fc.integer({ min: 1, max: 9 }), async (day, lag) => {
        const [start, end] = ['03', '09'].map((month) => `2027-${month}-${String(day).padStart(2, '0')}`);
        const terms = { start, end, inPayments: tag('paymentDaysOffset', offset(`${lag}D`, 'Calendar', '')) };
        const delays = await datesOf(
          { ...terms, payments: rule('FOLLOWING', 'USGS') },
          (one) => one.pay - one.end,
        ).then(
          (dates) => dates.map(fromIso),
          (error) => void expect(error.message).toContain('paymentDaysOffset'),
        );
        taken += Number(delays !== undefined);
        // A weekend and a holiday may add three days.
        for (const delay of delays ?? []) expect([0, 1, 2, 3]).toContain(delay - lag);
      }),
      { seed: 7, numRuns: 60 },
    );
    expect(taken).toBeGreaterThan(5);
  });
});

test.each([
  ['SetInAdvance', { ...OVERNIGHT, inRate: parameters('Compounding', shift('SetInAdvance')) }],
  ['resetRelativeTo', { ...OVERNIGHT, fixing: offset('0D') }],
  ['fixingDates', { ...OVERNIGHT, fixing: offset('-5D'), relativeTo: 'CalculationPeriodEndDate' }],
  ['averagingMethod', { ...OVERNIGHT, inRate: tag('averagingMethod', 'Unweighted') }],
  [
    'applicableBusinessDays',
    { ...OVERNIGHT, inRate: parameters('Compounding', tag('applicableBusinessDays', centres('GBLO'))) },
  ],
  ['calculationParameters', { inRate: parameters('Compounding') }],
  ['resetFrequency of 1M', { tenor: '', resets: '1M', inRate: tag('averagingMethod', 'Weighted') }],
  ['resetFrequency of 6M', { resets: '6M' }],
  ['fixingDates', { fixing: offset('-5D', 'Calendar', rule('PRECEDING', 'USGS')) }],
  ['fixingDates', { fixing: period('-1W') + rule('PRECEDING', 'USGS') }],
  ['fixingDates', { fixing: offset('2D') }],
  ['initialFixingDate', { inResets: tag('initialFixingDate', offset('-10D')) }],
  ['paymentDatesAdjustments', { periods: rule('NONE'), payments: rule('PRECEDING', 'USGS') }],
  ['paymentDaysOffset', { inPayments: tag('paymentDaysOffset', offset('1M', 'Calendar', '')) }],
  ['firstPaymentDate', { inPayments: tag('firstPaymentDate', '2027-07-15') }],
  ['rateTreatment', { inRate: tag('rateTreatment', 'BondEquivalentYield') }],
  ['roundingDirection', { inRate: tag('finalRateRounding', tag('roundingDirection', 'Up'), tag('precision', 7)) }],
  ['cashflowsMatchParameters', { inStream: tag('cashflows', tag('cashflowsMatchParameters', false)) }],
  ['settlementProvision', { inStream: tag('settlementProvision') }],
  ['earlyTerminationProvision', { inProduct: tag('earlyTerminationProvision') }],
  ['more than one capFloor/capFloorStream', { inProduct: tag('capFloorStream') }],
  ['requestConfirmationRetracted', { message: 'requestConfirmationRetracted' }],
])('%s is refused by name (%#)', async (name, terms) => {
  await expect(readOne(terms)).rejects.toThrow(name);
});

test('an unknown element is refused by name, wherever in the trade it stands', async () => {
  const text = cap();
  const places = [...text.matchAll(/<\/(?!requestConfirmation)/g)].map(({ index }) => index);
  expect(places.length).toBeGreaterThan(50);
  for (const at of places) {
    const spoilt = `${text.slice(0, at)}<knockOut/>${text.slice(at)}`;
    await expect(read(spoilt, { as: 'trades' })).rejects.toThrow('/knockOut is not supported');
  }
});

test('what a confirmation says besides its payments changes nothing', async () => {
  const full = {
    header: tag('header', tag('messageId', 1)) + tag('isCorrection', false) + tag('correlationId', 7),
    inProduct: tag('primaryAssetClass', 'InterestRate') + tag('productType', 'InterestRate:CapFloor'),
    inRate:
      tag('finalRateRounding', tag('roundingDirection', 'Nearest'), tag('precision', 7)) +
      tag('negativeInterestRateTreatment', 'ZeroInterestRateMethod'),
    inStream: tag('principalExchanges', tag('initialExchange', false), tag('finalExchange', false)),
    inTrade:
      tag('calculationAgent', '<calculationAgentPartyReference href="bank"/>') +
      tag('documentation', tag('masterAgreement', tag('masterAgreementType', 'ISDA'))) +
      tag('governingLaw', 'USNY'),
  };
  expect(await readOne(full)).toEqual(await readOne());
});

test('LIBOR fixes on the joint calendar, with a note where London’s alone gives another day', async () => {
  // Monday 11 October 2027 closes New York and not London.
  const libor = { index: 'USD-LIBOR-BBA', start: '2027-07-13', end: '2028-01-13' };
  const fixing = offset('-2D', 'Business', rule('NONE', 'GBLO'));
  const { rowLog } = await reading(cap({ ...libor, fixing }), { as: 'trades' });
  expect(rowLog.used).toBe(1);
  expect(rowLog.notes.join()).toMatch(/fix on 2027-10-08, .* give 2027-10-11/);
  await expect(readOne({ start: '2027-02-05', end: '2027-11-05', fixing })).rejects.toThrow('fixingDates');
});
