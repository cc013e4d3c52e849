/** Risk through the parameters that models take from the market. Deals that share a calibration are backpropagated through it together. */
import type { MarketParameters, ParameterAdjoint, ParameterValues } from '../../models/model';
import type { Trade } from '../../trades/schema';
import type { MarketSensitivities } from '../../vols/vol-sensitivities';
import { presentValue, type StripPricer } from './kernel';
import { modelFor } from './model-choice';
import type { Strip } from './resolve';

const STEP = 1e-6;

/** The deal's value with these parameters typed in. */
export function valueWith(pricer: StripPricer, deal: Strip, values: ParameterValues): number {
  const { periods, period } = pricer.columns;
  const terms = { ...deal.terms, pricing: { ...deal.terms.pricing, ...values } } as Trade;
  const model = modelFor({ ...deal, terms }, pricer.market, periods[period[deal.to - 1]].end);
  return presentValue(pricer, deal, { model, trial: true });
}

export class ParameterSensitivities {
  private readonly bySource = new Map<ParameterAdjoint, ParameterValues>();

  addDeal(pricer: StripPricer, deal: Strip, { values, sources }: MarketParameters): void {
    for (const name of new Set(sources.flatMap(({ freeParameters }) => freeParameters))) {
      const bumpedValue = (step: number): number => valueWith(pricer, deal, { ...values, [name]: values[name] + step });
      const slope = (bumpedValue(STEP) - bumpedValue(-STEP)) / (2 * STEP);
      for (const { share, freeParameters, adjoint } of sources) {
        const accumulated = this.bySource.get(adjoint) ?? {};
        if (freeParameters.includes(name))
          this.bySource.set(adjoint, { ...accumulated, [name]: (accumulated[name] ?? 0) + share * slope });
      }
    }
  }

  backpropagate(sensitivities: MarketSensitivities): void {
    for (const [adjoint, dValueDParameters] of this.bySource) adjoint(dValueDParameters, sensitivities);
  }
}
