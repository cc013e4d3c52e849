import { describe, expect, test } from 'vitest';
import { fromIso } from '../../../core/dates/day';
import { blackAtReset, normalAtReset } from '../../../core/formulas/at-reset';
import { CapletBatch } from '../../../core/formulas/batch';
import { blackFormula, verifyLognormal } from '../../../core/formulas/black';
import { solveFlatVol } from '../../../core/formulas/flat-vol-solver';
import { normalFormula } from '../../../core/formulas/normal';
import { normalVolOf } from '../../../core/formulas/normal-vol';
import { sabrVol } from '../../../core/formulas/sabr';
import reference from '../../reference/formulas.json';
import { batchOf, bell, integral, slopeOf } from '../../support/numerics';
import { near } from '../../support/pricing';

const TAU = 0.5;
const AT_THE_MONEY = { forward: 0.03, strike: 0.03, rootTime: 2, vol: 0.2, shift: 0 };

function valued(formula, inputs, omega = 1) {
  const batch = batchOf([inputs], { omega, periods: [{ rate: { tau: TAU } }] });
  formula(batch);
  return { value: batch.value[0], timeValue: batch.timeValue[0], delta: batch.delta[0], vega: batch.vega[0] };
}

function expectOption(formula, inputs, omega, value, within) {
  const got = valued(formula, inputs, omega);
  const slopeIn = (field) =>
    slopeOf((move) => valued(formula, { ...inputs, [field]: inputs[field] + move }, omega).value, 1e-6);
  near(got.value, value, within);
  near(got.timeValue, value - Math.max(omega * (inputs.forward - inputs.strike), 0), within);
  near(got.delta, slopeIn('forward'), 1e-7);
  near(got.vega, slopeIn('vol'), 1e-7);
}

test('Black and Bachelier give QuantLib’s values, and the slopes of those values', () => {
  for (const { omega, inputs, black, normal } of reference.options) {
    expectOption(blackFormula, inputs, omega, black, 1e-14);
    expectOption(normalFormula, { ...inputs, vol: 0.009 }, omega, normal, 1e-14);
  }
});

test('paid at reset, an option is worth E[(1 + τL) × payoff] / (1 + τF)', () => {
  for (const { omega, inputs } of reference.options) {
    const { forward, strike, shift, vol, rootTime } = inputs;
    const worth = (rateAt, struckAt) =>
      omega * integral((z) => bell(z) * (1 + TAU * rateAt(z)) * omega * (rateAt(z) - strike), struckAt, omega * 9);
    const s = vol * rootTime;
    const lognormal = (z) => (forward + shift) * Math.exp(s * z - (s * s) / 2) - shift;
    const black = worth(lognormal, Math.log((strike + shift) / (forward + shift)) / s + s / 2);
    const normal = worth((z) => forward + 0.018 * z, (strike - forward) / 0.018);
    expectOption(blackAtReset, inputs, omega, black / (1 + TAU * forward), 1e-9);
    expectOption(normalAtReset, { ...inputs, vol: 0.009 }, omega, normal / (1 + TAU * forward), 1e-9);
  }
});

test('with no variance an option is its payoff, with half a delta at the strike', () => {
  for (const formula of [blackFormula, normalFormula])
    for (const [omega, strike, value, delta] of [
      [1, 0.02, 0.01, 1],
      [1, 0.03, 0, 0.5],
      [1, 0.04, 0, 0],
      [-1, 0.02, 0, 0],
      [-1, 0.03, 0, -0.5],
      [-1, 0.04, 0.01, -1],
    ]) {
      const got = valued(formula, { ...AT_THE_MONEY, strike, rootTime: 0, timeValue: 1, vega: 1 }, omega);
      expect(got).toEqual({ value: expect.closeTo(value, 15), timeValue: 0, delta, vega: 0 });
    }
  expect(valued(normalAtReset, { ...AT_THE_MONEY, vol: 0 }).vega).toBe(0);
  near(valued(normalFormula, { ...AT_THE_MONEY, strike: 0.02, vol: 1e-320 }).value, 0.01, 1e-15);
});

test('a lognormal caplet struck at zero is the forward', () =>
  expect(valued(blackFormula, { ...AT_THE_MONEY, strike: 0 })).toEqual({
    value: 0.03,
    timeValue: 0,
    delta: 1,
    vega: 0,
  }));

test('Black refuses a rate that it cannot reach, and names the shift that would do', () => {
  const periods = Array(3).fill({ rate: { fixingDate: fromIso('2027-01-04') } });
  const verifying =
    (...rows) =>
    () =>
      verifyLognormal(
        batchOf(
          rows.map((row) => ({ ...AT_THE_MONEY, ...row })),
          { periods },
        ),
      );
  expect(verifying({ forward: -0.05, rootTime: 0 }, { forward: -0.01 }, { strike: -0.02 })).toThrow(
    /2027-01-04 has a negative forward, -1%.*shift above 2%/,
  );
  expect(verifying({ strike: -0.05, rootTime: 0 }, { strike: -0.02, shift: 0.01 })).toThrow(
    /negative shifted strike, -2%.*above 2%/,
  );
  expect(verifying({ forward: 0 })).toThrow(/forward/);
  expect(verifying({ strike: 0 }, { forward: -0.01, strike: -0.01, shift: 0.02 })).not.toThrow();
});

describe('a batch', () => {
  const rows = [1, 2, 3].map((n) => ({ ...AT_THE_MONEY, amount: n, discount: 1 / (n + 1), forward: n / 100 }));

  test('sums and values only the rows from its first to its count', () => {
    const batch = batchOf(rows, { from: 1, count: 2, periods: rows.map(() => ({ rate: { tau: TAU } })) });
    near(batch.annuity(), 2 / 3, 1e-15);
    near(batch.total(batch.forward), 0.04 / 3, 1e-15);
    for (const formula of [blackFormula, normalFormula, blackAtReset, normalAtReset]) {
      batch.forward[2] = 0.05;
      formula(batch);
      expect([batch.value[0], batch.value[2], batch.timeValue[2]]).toEqual([0, 0, 0]);
    }
    expect(new CapletBatch(1).periods).toEqual([]);
  });

  test('has a copy with the same inputs', () => {
    const copy = batchOf(rows, { from: 1, count: 2, omega: -1 }).copy();
    expect([copy.from, copy.count, copy.omega, ...copy.forward]).toEqual([1, 2, -1, 0.01, 0.02]);
  });
});

test('the flat vol of QuantLib’s value is the vol that it was given', () => {
  for (const { omega, inputs, black } of reference.options) {
    const timeValue = black - Math.max(omega * (inputs.forward - inputs.strike), 0);
    near(solveFlatVol(batchOf([inputs], { omega }), blackFormula, timeValue, 0.3, 10), inputs.vol, 1e-11);
  }
});

describe('the normal vol of a caplet', () => {
  const normalVol = (inputs, model = 'black') => normalVolOf(batchOf([inputs]), 0, model);

  test('is QuantLib’s implied Bachelier vol, with its slopes', () => {
    for (const { inputs, normalVol: vol } of reference.options) {
      const slopeIn = (field) => slopeOf((move) => normalVol({ ...inputs, [field]: inputs[field] + move }).vol, 1e-6);
      near(normalVol(inputs).vol, vol, 1e-12);
      near(normalVol(inputs).dVolDQuotedVol, slopeIn('vol'), 1e-8);
      near(normalVol(inputs).dVolDForward, slopeIn('forward'), 1e-7);
    }
  });

  test('far from the money is vol × (F − K) / ln(F / K), less a 24th of the variance', () => {
    for (const [strike, vol] of [
      [0.09, 0.01],
      [3e4, 0.2],
    ]) {
      const limit = (vol * (0.03 - strike)) / Math.log(0.03 / strike);
      near(normalVol({ ...AT_THE_MONEY, strike, vol }).vol / limit, 1 / (1 + (2 * vol) ** 2 / 24), 6e-6);
    }
  });

  test('is its own under the normal model, and nothing where it has no time value', () => {
    expect(normalVol({ ...AT_THE_MONEY, vol: 0.01 }, 'normal')).toEqual({
      vol: 0.01,
      dVolDQuotedVol: 1,
      dVolDForward: 0,
    });
    for (const field of ['rootTime', 'forward', 'strike', 'vol'])
      expect(normalVol({ ...AT_THE_MONEY, [field]: 0 })).toEqual({ vol: 0, dVolDQuotedVol: 0, dVolDForward: 0 });
  });
});

describe('SABR', () => {
  const SABR = { alpha: 0.04, rho: -0.2, nu: 0.35 };

  test('has QuantLib’s lognormal vols', () => {
    for (const { strike, vol } of reference.sabr) near(sabrVol('black', SABR, 0.055, strike, 4), vol, 1e-13);
  });

  test('has normal vols that give the same prices, to the order of the expansion', () => {
    for (const [strike, years] of [...reference.sabr.map(({ strike }) => [strike, 1e-3]), [0.055, 0.5]]) {
      const vol = sabrVol('black', SABR, 0.055, strike, years);
      const same = normalVolOf(batchOf([{ forward: 0.055, strike, vol, rootTime: Math.sqrt(years) }]), 0, 'black').vol;
      near(sabrVol('normal', SABR, 0.055, strike, years) / same, 1, 1e-4);
    }
  });

  test('has one slope through the money', () => {
    const slopeOver = (step) => slopeOf((move) => sabrVol('black', SABR, 0.055, 0.055 + move, 4), step);
    near(slopeOver(1e-9), slopeOver(1e-5), 1e-5);
  });
});
