/** Where a strip's vols come from, and what they average. */
import { stripPricingOf } from '../../trades/products';
import type { SurfaceData } from '../../vols/schema';
import type { ModelSummary } from '../instrument';
import { modelOf, presentValue, type StripPricer } from './kernel';
import type { Strip } from './resolve';

/** The quotes that its model reads, directly or by calibration. */
export function surfaceReadBy(pricer: StripPricer, deal: Strip): SurfaceData | undefined {
  const { surface, calibrated } = modelOf(pricer, deal);
  return (calibrated ? pricer.market.surfaceFor(deal.terms.index).surface : surface)?.data;
}

function volSourceOf(pricer: StripPricer, deal: Strip, readsSurface: boolean): ModelSummary['volSource'] {
  const namesModel = deal.terms.pricing !== undefined && !stripPricingOf(deal.terms).model;
  if (pricer.rootTime[pricer.columns.period[deal.to - 1]] === 0) return 'none';
  if (readsSurface) return namesModel ? 'calibrated' : 'surface';
  return namesModel && deal.legs[0].omega !== 0 ? 'own' : 'none';
}

export function modelSummary(pricer: StripPricer, deal: Strip): ModelSummary {
  const { volUnit, undiscounted = false } = modelOf(pricer, deal);
  const surface = surfaceReadBy(pricer, deal);
  return { volSource: volSourceOf(pricer, deal, surface !== undefined), volUnit, surface, undiscounted };
}

export function meanVol(pricer: StripPricer, deal: Strip): number | undefined {
  let weights = 0;
  let weighted = 0;
  presentValue(pricer, deal, {
    visit({ count, amount, discount, vega, vol }, _leg, size) {
      for (let row = 0; row < count; row++) {
        const weight = Math.abs(size * amount[row] * discount[row] * vega[row]);
        weights += weight;
        weighted += weight * vol[row];
      }
    },
  });
  return weights > 0 ? weighted / weights : undefined;
}
