import { z } from 'zod';
import { basisPoints, percent } from '../../basics/text';
import { warning } from '../../basics/warnings';
import { vasicekFields } from '../../checks/fields';
import { exponentialFactor } from '../../formulas/gaussian-factor';
import { markedAsFitted, vasicekOf, zeroRates } from '../calibration';
import { onVasicekCurve, type Vasicek } from '../vasicek';
import type { ModelDefinition } from './definition';

const schema = z
  .strictObject(vasicekFields)
  .partial()
  .extend({ model: z.literal('vasicek') });

const formatParameters = ({ alpha, beta, sigma }: Vasicek): string =>
  `α ${alpha.toPrecision(3)}, β ${beta.toPrecision(3)}, σ ${basisPoints(sigma, 4)}`;

export const VASICEK: ModelDefinition<z.infer<typeof schema>> = {
  label: 'Vasicek',
  nameInSentence: 'Vasicek',
  schema,
  fields: {
    alpha: {
      label: 'Drift α',
      unit: 'decimal',
      hint: 'fitted',
      tip: 'In dr = (α − βr) dt + σ dZ, as a decimal. The long-run rate is α / β.',
    },
    beta: { label: 'Mean reversion β', unit: 'decimal', hint: 'fitted', tip: 'A year, as a decimal.' },
    sigma: { label: 'Vol σ, bp', unit: 'bp', hint: 'fitted' },
    rate: { label: 'Short rate, %', unit: 'percent', hint: 'the market’s' },
  },
  build(pricing, { market, index, end, onFactor }) {
    const fitted = vasicekOf(pricing, market, index, end);
    const vasicek = fitted.model;
    const model = {
      ...onVasicekCurve(onFactor(exponentialFactor(vasicek.sigma, vasicek.beta)), vasicek, market),
      warnings: [warning('model-note', 'Forwards and discounting are Vasicek’s own, not the market’s.')],
    };
    const description = `Vasicek, on a curve of its own, is fitted to zero rates and at-the-money caps: ${formatParameters(vasicek)}`;
    return markedAsFitted(model, fitted, description);
  },
  calibrate(pricing, { market, index, end }) {
    const vasicek = vasicekOf(pricing, market, index, end).model;
    return {
      pricing: { ...pricing, ...vasicek },
      factor: exponentialFactor(vasicek.sigma, vasicek.beta),
      summary: `${formatParameters(vasicek)}, short rate ${percent(Number(vasicek.rate.toFixed(5)))}`,
      zeroRateResiduals: (targets) =>
        zeroRates(vasicek, targets, market, index).map((zero) => zero.model - zero.market),
    };
  },
  comparisons: [
    {
      name: 'Vasicek',
      basis: 'Fitted to zero rates and ATM caps; its own curve',
      pricing: () => ({ model: 'vasicek' }),
    },
  ],
};
