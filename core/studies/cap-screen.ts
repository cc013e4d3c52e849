/** Ali and Dualeh (2003): a terminal's cap screen, under Black-76 with a vol for each caplet. */
import { shiftedQuote } from '../curves/instruments';
import { resolveTrade } from '../instruments/book';
import { buildMarket } from '../market/market';
import { BLOOMBERG_DEAL, BLOOMBERG_MARKET } from './bloomberg-deal';

interface ScreenCaplet {
  /** Its number among the scheduled periods, from 1. */
  period: number;
  start: string;
  forward: number;
  vol: number;
  /** Per 100 of notional. */
  pv: number;
}

/** The paper's cap, restruck, with every rate and every vol moved in parallel. */
export function capScreenCaplets({
  strike,
  rateMove,
  volMove,
}: Record<'strike' | 'rateMove' | 'volMove', number>): ScreenCaplet[] {
  const curves = BLOOMBERG_MARKET.curves.map((curve) => ({
    ...curve,
    quotes: curve.quotes?.map((quote) => shiftedQuote(quote, rateMove)),
  }));
  const vol = BLOOMBERG_DEAL.pricing.vol.map((printed) => printed + volMove);
  const market = buildMarket({ ...BLOOMBERG_MARKET, curves });
  const deal = resolveTrade(
    { ...BLOOMBERG_DEAL, notional: 100, capStrike: strike, pricing: { model: 'black', vol } },
    market,
  );
  const { caplets } = deal.greeks(market);
  return caplets.map(({ period, start, forward, pv }) => ({ period, start, forward, vol: vol[period - 1], pv }));
}
