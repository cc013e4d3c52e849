/** How a Gaussian model's at-the-money caps, and Vasicek's zero rates, stand against the market's. */
import type { Day } from '../dates/day';
import { flatVol } from '../market/flat-vol';
import type { IndexName } from '../market/indices';
import type { Market } from '../market/market';
import { exponentialFactor } from '../models/factor';
import { hjmModel } from '../models/hjm';
import type { Pricing } from '../trades/schema';
import { factorOf, vasicekOf, zeroRates } from './gaussian';
import { targetsOf, targetsUpTo, timeValueUnder } from './targets';

export interface Misfit {
  /** With what was fitted filled in. */
  pricing: Pricing;
  rows: { tenor: string; fitted: boolean; marketVol: number; modelVol: number | null; zeroMiss: number | null }[];
}

export function misfitOf(
  given: Extract<Pricing, { model: 'hjm' | 'vasicek' }>,
  market: Market,
  index: IndexName,
  end: Day,
): Misfit {
  const targets = targetsOf(market, index);
  const vasicek = given.model === 'vasicek' ? vasicekOf(given, market, index, end).model : undefined;
  const factor =
    given.model === 'hjm'
      ? factorOf(given, market, index, end).model
      : exponentialFactor(vasicek?.sigma ?? 0, vasicek?.beta ?? 0);
  const zeros = vasicek && zeroRates(vasicek, targets, market, index);
  return {
    pricing:
      given.model === 'hjm'
        ? { ...given, vol: factor.vol, meanReversion: factor.meanReversion }
        : { ...given, ...vasicek },
    rows: targets.map((target, n) => ({
      tenor: target.tenor,
      fitted: targetsUpTo(market, index, end).includes(target),
      marketVol: target.vol,
      modelVol: flatVol(
        target.cap.batch,
        target.cap.atmStrike,
        timeValueUnder(hjmModel(factor, false), target, market.asOf),
        'normal',
      ),
      zeroMiss: zeros ? zeros[n].model - zeros[n].market : null,
    })),
  };
}
