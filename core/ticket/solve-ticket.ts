/** Puts a market to a draft: pins its dates, and fills in the strikes, vol and premium that were left to be found. */
import { roundToCurrency } from '../basics/currency';
import { attempt, InputError } from '../basics/errors';
import type { VolModel } from '../checks/fields';
import { fieldError } from '../checks/terms';
import { fromIso, toIso } from '../dates/day';
import { spotDate } from '../indices/indices';
import { resolveTrade } from '../instruments/book';
import { isStrip, requireStrip } from '../instruments/caplet-strip';
import type { Instrument } from '../instruments/instrument';
import type { Market } from '../market/market';
import { solveStrike, type Budget } from '../pricing/solve-strike';
import { dealingPrice, toCash, twoWay } from '../pricing/two-way';
import type { StrikeField } from '../products/terms';
import { pinDates } from '../trades/dates';
import { MODELS } from '../trades/models';
import { premiumValue } from '../trades/premium';
import { PRODUCTS } from '../trades/products';
import { onSurface, parseTrade, type Trade } from '../trades/schema';
import type { Draft } from './read-form';

export interface Settled {
  trade: Trade;
  deal: Instrument;
  market: Market;
}

/** Other strikes, another model or a premium leave the periods and their forwards as they are. */
const withTerms = ({ deal, market }: Settled, trade: Trade): Settled => ({ trade, deal: deal.withTerms(trade), market });

const withChanges = (ready: Settled, changes: object): Settled =>
  withTerms(ready, parseTrade({ ...ready.trade, ...changes }, ready.market.indices));

const rounded = (rate: number, places: number): number => Number(rate.toFixed(places));

export const spotOf = (trade: Trade, market: Market): string =>
  toIso(spotDate(market.indices.get(trade.index), trade.tradeDate ? fromIso(trade.tradeDate) : market.asOf));

function withAtmStrikes(ready: Settled, draft: Draft): Settled {
  const offsets = Object.entries(draft.fromAtm) as [StrikeField, number][];
  if (offsets.length === 0) return ready;
  const atm = ready.deal.atmStrike(ready.market);
  if (atm === null) throw fieldError(offsets[0][0], 'every period is paid, so nothing is at the money');
  const strikes = offsets.map(
    ([field, offset]) => [field, rounded(atm + offset, field === 'fixedRate' ? 10 : 7)] as const,
  );
  return withChanges(ready, Object.fromEntries(strikes));
}

function withPremium(ready: Settled, { premium }: Draft): Settled {
  if (!premium) return ready;
  const { trade, deal, market } = ready;
  const amount =
    premium.unit === 'cash'
      ? premium.value
      : roundToCurrency(toCash(premium, deal, market), market.indices.currencyOf(trade.index));
  return withChanges(ready, { premium: amount, premiumDate: trade.premiumDate ?? spotOf(trade, market) });
}

/** A strike is solved on the price that would be dealt, so a zero-cost collar costs nothing after the spread. */
export const budgetOf = ({ trade, deal, market }: Settled, { quoting }: Draft): Budget => ({
  amount: premiumValue(trade, market),
  priceOf: (strike): number => dealingPrice(twoWay(deal, market, quoting, strike), deal, quoting.role),
});

function withSolvedStrike(ready: Settled, draft: Draft): Settled {
  const { solveFor } = draft;
  if (!solveFor) return ready;
  const { trade, deal, market } = ready;
  if (deal.longOnly && trade.premium === undefined && !trade.instalments)
    throw fieldError(solveFor, 'type the premium to solve it for, as no strike makes this deal free');
  const strike = solveStrike(deal, market, solveFor, budgetOf(ready, draft));
  return withTerms(ready, {
    ...trade,
    [solveFor]: rounded(strike, 10),
    ...(trade.premium === undefined && !trade.instalments ? { premium: 0 } : {}),
  });
}

const withStrikes = (ready: Settled, draft: Draft): Settled => withSolvedStrike(withAtmStrikes(ready, draft), draft);

/** Level instalments on the payment dates, together worth the premium typed or else the price that would be dealt. */
function withPeriodicPremium(ready: Settled, draft: Draft): Settled {
  const { trade, deal, market } = ready;
  const worth =
    trade.premium === undefined
      ? dealingPrice(twoWay(deal, market, draft.quoting), deal, draft.quoting.role)
      : premiumValue(trade, market);
  const perYear = deal.annuity(market);
  if (perYear === 0) throw fieldError('instalments', 'no period is left to pay them in');
  const instalments = requireStrip(deal, 'pay a running premium in')
    .unpaidPeriods(market)
    .map(({ pay, loanAmount }) => ({ date: toIso(pay), amount: roundToCurrency((worth / perYear) * loanAmount, deal.currency) }));
  return withTerms(ready, { ...trade, premium: undefined, premiumDate: undefined, instalments });
}

/** The one vol at which a model gives the first leg of a deal on the market's surface the value that it has there. */
export function matchingVol(
  { deal, market }: Pick<Settled, 'deal' | 'market'>,
  model: VolModel,
  shift: number,
): number {
  const first = isStrip(deal) ? deal.optionLeg() : deal.withTerms({ ...deal.terms, side: 'buy' });
  return first.impliedVol(market, first.value(market), { model, shift });
}

function withModel(ready: Settled, draft: Draft): Settled {
  const { model, parameters } = draft;
  const { linear, without } = PRODUCTS[ready.trade.product];
  if (model === 'surface' || without?.includes('pricing')) return ready;
  const { capletVol, defaults, fields } = MODELS[model];
  const pricing = { model, ...defaults, ...parameters };
  if (!capletVol || !('vol' in fields) || parameters.vol !== undefined) return withChanges(ready, { pricing });
  if (linear) return ready;
  const vol = attempt(() =>
    matchingVol(withStrikes(withTerms(ready, onSurface(ready.trade)), draft), capletVol, Number(parameters.shift ?? 0)),
  );
  if (vol instanceof InputError)
    throw fieldError('vol', `type one, as none could be matched to the surface: ${vol.message}`);
  return withChanges(ready, { pricing: { ...pricing, vol: rounded(vol, 10) } });
}

/** The deal is resolved once, and each step restates it. */
export function settleDraft(draft: Draft, market: Market): Settled {
  const trade = pinDates(draft.trade, market);
  const dated = { trade, deal: resolveTrade(trade, market), market };
  const struck = withStrikes(withModel(withPremium(dated, draft), draft), draft);
  return draft.periodic ? withPeriodicPremium(struck, draft) : struck;
}

/** A ticket fills in today's trade date and a spot premium date, which would hide that a seasoned deal's premium is old. */
export const withTypedDates = (settled: Trade, { trade: { tradeDate, premiumDate } }: Draft): Trade => ({
  ...settled,
  tradeDate,
  premiumDate,
});
