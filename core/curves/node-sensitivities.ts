import type { Observation } from '../indices/observation';
import type { Period } from '../indices/period';
import type { BuiltCurve } from './bootstrap';
import type { Curves } from './curve-set';
import { rateOf } from './rates';

/** The accumulator of a backward pass, for the curves: a value's sensitivity to the log discount factor at each node. */
export class CurveSensitivities {
  readonly curves = new Map<BuiltCurve, Float64Array>();

  constructor(readonly market: Curves) {}

  ofCurve(built: BuiltCurve): Float64Array {
    let found = this.curves.get(built);
    if (!found) this.curves.set(built, (found = new Float64Array(built.curve.size)));
    return found;
  }

  addRate(rate: Observation, weight: number): void {
    if (rate.tenors) {
      for (const tenor of rate.tenors) this.addRate(tenor.rate, weight * tenor.weight);
      return;
    }
    const projection = this.market.projection(rate.index.name);
    rateOf(rate, this.market, projection.curve, { weight, into: this.ofCurve(projection) });
  }

  /** Passes sensitivities to a period's forward and to its log discount factor back to the curves' nodes. */
  addPeriod({ rate, pay }: Period, dValueDForward: number, dValueDLogDiscount: number): void {
    const index = rate.index.name;
    if (dValueDForward !== 0) this.addRate(rate, dValueDForward);
    if (dValueDLogDiscount !== 0) {
      const discounting = this.market.discounting(index);
      discounting.curve.addSensitivity(pay, dValueDLogDiscount, this.ofCurve(discounting));
    }
  }
}
