/** The model, curves and vols behind a value, in words for a document that must stand on its own. */
import { basisPoints, counted, percent } from '../basics/text';
import type { VolModel } from '../checks/fields';
import type { CurveData } from '../curves/schema';
import { marketInputsOf } from '../instruments/strip/deal-warnings';
import { firstUnpaid, modelOf, presentValue, type Pricer } from '../instruments/strip/kernel';
import type { ResolvedTrade } from '../instruments/strip/resolve';
import { MODELS } from '../trades/models';
import { productOf, stripPricingOf } from '../trades/products';
import { formatIndicativeLevel, isIndicativeOnly } from '../vols/indicative';
import type { SurfaceData } from '../vols/schema';

export interface ValuationBasis {
  model: string;
  forwards: string;
  discounting: string;
  vols: string;
}

function originOf({ illustrative, source, quotedOn }: CurveData | SurfaceData, asOf: string): string {
  if (illustrative) return 'illustrative, not market data';
  if (!source) return `as loaded for ${quotedOn ?? asOf}`;
  return `${source.edited ? 'edited, ' : ''}from ${source.name}, ${source.date}`;
}

function curveInWords(curve: CurveData, asOf: string): string {
  const inputs = curve.quotes
    ? counted(curve.quotes.length, 'quote')
    : counted(Object.keys(curve.discountFactors ?? {}).length, 'discount factor');
  return `${curve.index}: ${inputs}, ${curve.interpolation ?? 'log-linear'}; ${originOf(curve, asOf)}`;
}

function surfaceInWords(surface: SurfaceData, asOf: string): string {
  const { index, kind, tenors, strikes, stripping = 'step', source } = surface;
  if (isIndicativeOnly(surface)) return `${index}: ${formatIndicativeLevel(source)}; ${originOf(surface, asOf)}`;
  const grid = `${counted(tenors.length, 'tenor')} by ${counted(strikes.length, 'strike')}`;
  const scaled = source?.indicative ? `, scaled to ${formatIndicativeLevel(source)}` : '';
  return `${index}: ${kind} vols, ${grid}, ${stripping} stripping${scaled}; ${originOf(surface, asOf)}`;
}

function quotedModel({ model, shift }: Pick<SurfaceData, 'model' | 'shift'>): string {
  if (model === 'normal') return 'Normal (Bachelier)';
  return shift ? `Black, shifted ${percent(shift)}` : 'Black';
}

const NO_VOLS = 'None';

function modelAndVols(pricer: Pricer, deal: ResolvedTrade, vols?: SurfaceData): Pick<ValuationBasis, 'model' | 'vols'> {
  const { pricing, capletVols } = deal.terms;
  const isOpen = pricer.rootTime[pricer.resolved.period[deal.to - 1]] > 0;
  const overrides = capletVols ? '; some caplets have vols of their own' : '';
  const surface = vols && `${surfaceInWords(vols, pricer.market.data.asOf)}${overrides}`;
  if (!isOpen || (!vols && (!pricing || deal.legs[0].omega === 0)))
    return { model: 'Discounted cash flows', vols: NO_VOLS };
  if (!pricing || stripPricingOf(deal.terms).model)
    return { model: vols ? quotedModel(vols) : 'Discounted cash flows', vols: surface ?? NO_VOLS };
  if (surface) return { model: `${MODELS[pricing.model].label}, calibrated`, vols: surface };
  const isQuoted = pricing.model === 'normal' || pricing.model === 'black';
  return {
    model: isQuoted ? quotedModel(pricing) : MODELS[pricing.model].label,
    vols: 'The deal’s own, not the market’s',
  };
}

/** For a deal that has a price. Undefined once every period is paid. */
export function valuationBasis(pricer: Pricer, deal: ResolvedTrade): ValuationBasis | undefined {
  if (firstUnpaid(pricer, deal) === deal.to) return undefined;
  const { asOf } = pricer.market.data;
  const { projection, discounting, vols } = marketInputsOf(pricer, deal);
  const discountCurve = discounting === projection ? 'The same curve' : curveInWords(discounting, asOf);
  return {
    ...modelAndVols(pricer, deal, vols),
    forwards: curveInWords(projection, asOf),
    discounting: modelOf(pricer, deal).undiscounted ? 'None' : discountCurve,
  };
}

const volSize = (vol: number, unit: VolModel): string =>
  unit === 'normal' ? basisPoints(vol, 3) : percent(Number(vol.toPrecision(3)));

/** The vega-weighted mean of its caplets' vols, or a factor model's own typed vol. Empty where it has neither. */
export function meanVolInWords(pricer: Pricer, deal: ResolvedTrade): string {
  const { pricing } = deal.terms;
  if (firstUnpaid(pricer, deal) === deal.to || productOf(deal.terms).linear) return '';
  if (pricing && !MODELS[pricing.model].capletVol)
    return 'vol' in pricing && typeof pricing.vol === 'number' ? volSize(pricing.vol, 'normal') : '';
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
  return weights > 0 ? volSize(weighted / weights, modelOf(pricer, deal).volUnit) : '';
}
