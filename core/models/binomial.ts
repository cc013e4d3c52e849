/**
 * Hubbes (1987): the rate moves by u = e^(vol √dt) or 1 / u, with the probability at each node that makes his contract
 * (1 + τK) / (1 + τL) a martingale. Weighting each path by (1 + τF) / (1 + τL) cancels every node's own probability to
 * one constant, 1 / (1 + u). So a deferred caplet is a binomial tail sum, and no tree is walked:
 *   deferred   M₁ − K M₀                                   where Mₖ = E[Lᵏ; L > K]
 *   at reset   (M₁ − K M₀ + τ (M₂ − K M₁)) / (1 + τF)
 * That value is linear between nodes and kinked at each, so its own Greeks say only where the strike lies among them.
 * Delta, gamma and vega are those of the limit of many steps, which is Black's formula.
 */
import type { CapletBatch } from '../formulas/batch';
import { verifyLognormal } from '../formulas/black';
import { futureAccrual } from '../indices/conventions';
import type { IndexDefinition } from '../indices/indices';
import type { DealModel } from './model';
import { fillTypedVols, formulaOf } from './quoted';

/** The probability of at least (ω = 1) or fewer than (ω = −1) `count` ups, summed outwards from the mode. */
function binomialTail(steps: number, odds: number, count: number, omega: number): number {
  const mode = Math.min(steps, Math.floor((steps + 1) / (1 + 1 / odds)));
  const isInTail = (ups: number): boolean => ups >= count === omega > 0;
  let all = 1;
  let inside = isInTail(mode) ? 1 : 0;
  for (const direction of [1, -1]) {
    for (let ups = mode + direction, weight = 1; ups >= 0 && ups <= steps && weight > 1e-40; ups += direction) {
      weight *= direction > 0 ? (odds * (steps - ups + 1)) / ups : (ups + 1) / (odds * (steps - ups));
      all += weight;
      if (isInTail(ups)) inside += weight;
    }
  }
  return inside / all;
}

export interface Lattice {
  strike: number;
  omega: number;
  tau: number;
  /** vol × √dt. */
  move: number;
  atReset: boolean;
}

/** Per unit of notional × accrual × the discount factor to its payment. */
export function latticeValue({ strike, omega, tau, move, atReset }: Lattice, forward: number, steps: number): number {
  if (!(move > 0 && steps > 0 && forward > 0)) return Math.max(omega * (forward - strike), 0);
  const count = strike > 0 ? Math.floor((Math.log(strike / forward) / move + steps) / 2) + 1 : 0;
  const moment = (k: number): number => binomialTail(steps, Math.exp((2 * k - 1) * move), count, omega);
  const m0 = moment(0);
  const m1 = forward * moment(1);
  const deferred = Math.max(omega * (m1 - strike * m0), 0);
  if (!atReset) return deferred;
  const m2 = forward ** 2 * (2 * Math.cosh(move) - 1) ** steps * moment(2);
  return (deferred + tau * omega * (m2 - strike * m1)) / (1 + tau * forward);
}

/** The contracts that replicate the option over the first step, per unit of notional. Short is negative. */
function hedgeRatio(lattice: Lattice, forward: number, steps: number): number {
  const { tau, strike, move, atReset } = lattice;
  if (!(move > 0)) return 0;
  const up = forward * Math.exp(move);
  const down = forward * Math.exp(-move);
  const valueAt = (rate: number): number =>
    (tau * latticeValue(lattice, rate, steps - 1)) / (atReset ? 1 : 1 + tau * rate);
  return (valueAt(up) - valueAt(down)) / ((1 + tau * strike) * (1 / (1 + tau * up) - 1 / (1 + tau * down)));
}

export interface BinomialTerms {
  vol: number | number[];
  /** Infinity gives the limit. */
  steps: number;
  rateSpread?: number | undefined;
}

/** What the index's three-month future gains or loses per unit of rate. One with no future is given a contract of 1m. */
const futurePerUnit = (index: IndexDefinition, rate: number): number =>
  (index.future?.size ?? 1e6) * futureAccrual(index, rate);

export function binomialModel({ vol, steps, rateSpread = 0 }: BinomialTerms, atReset: boolean): DealModel {
  const moveAt = (batch: CapletBatch, row: number): number => (batch.vol[row] * batch.rootTime[row]) / Math.sqrt(steps);
  const latticeAt = (batch: CapletBatch, row: number): Lattice => ({
    strike: batch.strike[row],
    omega: batch.omega,
    tau: batch.periodAt(row).rate.tau,
    move: moveAt(batch, row),
    atReset,
  });
  const limit = formulaOf('black', atReset);
  return {
    volUnit: 'black',
    ownForwards: rateSpread > 0,
    prepare(batch) {
      fillTypedVols(batch, vol, 0);
      // Caps are written on offer forwards and floors on bid forwards.
      for (let row = 0; row < batch.count; row++)
        if (batch.rootTime[row] > 0) batch.forward[row] += (batch.omega * rateSpread) / 2;
    },
    verify: verifyLognormal,
    formula(batch) {
      limit(batch);
      if (steps === Infinity) return;
      for (let row = batch.from; row < batch.count; row++) {
        const value = latticeValue(latticeAt(batch, row), batch.forward[row], steps);
        batch.timeValue[row] = value - Math.max(batch.omega * (batch.forward[row] - batch.strike[row]), 0);
        batch.value[row] = Number.isFinite(batch.delta[row]) ? value : NaN;
      }
    },
    hedge(batch, row) {
      const { accrual, rate } = batch.periodAt(row);
      const futures =
        batch.rootTime[row] > 0
          ? (-batch.amount[row] * batch.discount[row] * batch.delta[row]) /
            futurePerUnit(rate.index, batch.forward[row])
          : 0;
      return { ratio: (hedgeRatio(latticeAt(batch, row), batch.forward[row], steps) * accrual) / rate.tau, futures };
    },
  };
}
