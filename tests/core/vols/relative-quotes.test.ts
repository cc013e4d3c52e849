import fc from 'fast-check';
import { expect, test } from 'vitest';
import { buildMarket } from '../../../core/market/market';
import { explainPnlByDeal } from '../../../core/risk/explain';
import { scenarioValues } from '../../../core/risk/scenarios';
import { forwardCap, quotedCap } from '../../../core/vols/quoted-cap';
import { straddleResidualNotes } from '../../../core/vols/straddles';
import { bumpedData, curveKey, expectRiskAsBumped } from '../../support/bumping';
import { near, pv, ready } from '../../support/pricing';
import { atFlatVol, BLACK, capAt, INDEX, marketWith, NORMAL } from '../../support/small-surface';

const OFFSETS = { relative: true, strikes: [-0.01, 0.005, 0.015] };
const RELATIVE = { ...NORMAL, ...OFFSETS, atm: [0.0071, 0.0079, 0.0084] };
const RELATIVE_BLACK = { ...BLACK, ...OFFSETS, atm: [0.2, 0.21, 0.22] };
const GAPPED = { ...RELATIVE, vols: RELATIVE.vols.with(1, [null, null, null]) };
const RUN = [
  { start: '0M', end: '1Y', premiumBp: 21 },
  { start: '1Y', end: '2Y', premiumBp: 70 },
  { start: '0M', end: '4Y', premiumBp: 300 },
];
const RUN_ALONE = { ...NORMAL, strikes: [], vols: [], straddles: RUN };

function straddleBp({ start, end }, market) {
  const strike = forwardCap(INDEX, start, end, market).atmStrike;
  const cap = capAt(end, strike);
  const both = (trade) =>
    pv(trade, market) + pv({ ...trade, product: 'floor', capStrike: undefined, floorStrike: strike }, market);
  return (both(cap) - (start === '0M' ? 0 : both({ ...cap, end: start }))) / 1e4;
}

test.each([RELATIVE, RELATIVE_BLACK, GAPPED, { ...RELATIVE, stripping: 'linear' }])(
  'a cap at its own money plus an offset is worth what that flat vol gives, wherever the curve is (%#)',
  (surface) =>
    fc.assert(
      fc.property(fc.integer({ min: -100, max: 200 }), (bp) => {
        const base = marketWith(surface);
        const market = buildMarket(bumpedData(base, curveKey(base, 0, 1), bp / 2e4));
        surface.tenors.forEach((tenor, row) =>
          [...surface.vols[row], surface.atm[row]].forEach((vol, column) => {
            const cap = capAt(tenor, quotedCap(INDEX, tenor, market).atmStrike + (surface.strikes[column] ?? 0));
            if (vol) near(pv(cap, market), pv(atFlatVol(cap, surface, vol), market), 1e-4);
          }),
        );
      }),
      { numRuns: 5, seed: 16 },
    ),
);

test('a tenor quoted at the money alone takes the skew of its neighbours', () => {
  const market = marketWith(GAPPED);
  const cap = capAt('2Y', quotedCap(INDEX, '2Y', market).atmStrike + 0.015);
  near(
    pv(cap, market),
    pv(atFlatVol(cap, GAPPED, 0.0079 + (2 * 0.0024 * Math.sqrt(1 / 2) + 0.0018 * Math.sqrt(4 / 2)) / 3), market),
    1e-4,
  );
});

const WITH_RUNS = [
  RUN_ALONE,
  { ...RUN_ALONE, model: 'black' },
  {
    ...RUN_ALONE,
    straddles: [
      { start: '1Y', end: '3Y', premiumBp: 160 },
      { start: '2Y', end: '4Y', premiumBp: 205 },
    ],
  },
  ...[{}, { atm: RELATIVE.atm }, { smile: 'sabr' }, { stripping: 'smooth' }, RELATIVE, RELATIVE_BLACK].map((grid) => ({
    ...NORMAL,
    ...grid,
    straddles: RUN,
  })),
];

test.each(WITH_RUNS)('each straddle reprices as a cap and a floor (%#)', (surface) => {
  for (const straddle of surface.straddles) near(straddleBp(straddle, marketWith(surface)), straddle.premiumBp, 1e-7);
});

test('straddles reprice beside a list of tenors too short to hold a caplet', () => {
  const market = marketWith({ ...RUN_ALONE, tenors: ['1M'] });
  for (const straddle of RUN) near(straddleBp(straddle, market), straddle.premiumBp, 1e-7);
});

test('a straddle that the others leave no room for is named with its miss', () => {
  const missed = (straddles) =>
    straddleResidualNotes(marketWith({ ...RUN_ALONE, straddles }).surfaceFor(INDEX).surface);
  const spanned = { start: '0M', end: '2Y', premiumBp: 99 };
  const priced = straddleBp(spanned, marketWith(RUN_ALONE));
  expect(missed([...RUN, spanned])).toEqual([
    `The 2Y straddle prices at ${priced.toFixed(2)} bp, ${(99 - priced).toFixed(2)} bp below its quote: the other straddles already set its caplets.`,
  ]);
  expect(missed(RUN.with(2, { ...RUN[2], premiumBp: 80 }))).toEqual([
    expect.stringMatching(/^The 4Y .* above its quote/),
  ]);
  expect(missed([...RUN, { start: '15M', end: '3Y', premiumBp: 80 }])).toEqual([expect.stringMatching(/is not used/)]);
});

const expectRiskAsRebuilt = (trade, surface, within, step) =>
  expectRiskAsBumped(trade, marketWith(surface), within, step);

const ALL = [
  RELATIVE,
  RELATIVE_BLACK,
  GAPPED,
  { ...RELATIVE, kind: 'caplet' },
  { ...RELATIVE, stripping: 'smooth' },
  ...WITH_RUNS,
];
const isSmooth = ({ stripping }) => stripping === 'smooth';
const expectCapRisk = (surface) =>
  expectRiskAsRebuilt(capAt('42M', 0.0312, { start: '2026-05-20' }), surface, surface.smile ? 0.5 : 0.05);

test.each(ALL.filter((surface) => !isSmooth(surface)))(
  'risk is that of moving each quote as it was given and building the market again (%#)',
  expectCapRisk,
);

test.each(ALL.filter(isSmooth))('and so it is on the smooth surface (%#) [slow]', expectCapRisk);

test.each([{ product: 'digital-cap', payout: 0.01 }, { pricing: { model: 'hjm' } }])(
  'and so it is for %o [slow]',
  (terms) => expectRiskAsRebuilt(capAt('3Y', 0.0312, terms), { ...RELATIVE, straddles: RUN }, 0.5, 1e-6),
);

test('a scenario scales a straddle’s flat vol, and a new premium is explained as vega', () => {
  const market = marketWith({ ...RUN_ALONE, straddles: [RUN[2]] });
  const cap = capAt('4Y', 0.03);
  const { resolved } = ready(cap, market);
  const [{ vol }] = market.surfaceFor(INDEX).surface.level?.straddles ?? [];
  near(scenarioValues(resolved, market, { volChange: 0.25 })[0], pv(atFlatVol(cap, NORMAL, 1.25 * vol), market), 1e-3);
  const later = marketWith({ ...RUN_ALONE, straddles: [{ ...RUN[2], premiumBp: 310 }] });
  const [explained] = explainPnlByDeal(resolved, market, later, () => undefined);
  expect(explained).toMatchObject({ vega: expect.closeTo(pv(cap, later) - pv(cap, market), 3) });
});
