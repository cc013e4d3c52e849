/** Risk through the parameters that models take from the market. Deals that share a fit pass back through it together. */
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
    for (const name of new Set(sources.flatMap(({ moving }) => moving))) {
      const moved = (step: number): number => valueWith(pricer, deal, { ...values, [name]: values[name] + step });
      const slope = (moved(STEP) - moved(-STEP)) / (2 * STEP);
      for (const { share, moving, passBack } of sources) {
        const soFar = this.bySource.get(passBack) ?? {};
        if (moving.includes(name))
          this.bySource.set(passBack, { ...soFar, [name]: (soFar[name] ?? 0) + share * slope });
      }
    }
  }

  backpropagate(sensitivities: MarketSensitivities): void {
    for (const [passBack, dValueDParameters] of this.bySource) passBack(dValueDParameters, sensitivities);
  }
}
