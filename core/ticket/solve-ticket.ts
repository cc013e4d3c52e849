/** Puts a market to a draft: pins its dates, and fills in the strikes, vol and premium that were left to be found. */
import { roundToCurrency } from '../basics/currency';
import { attempt, InputError } from '../basics/errors';
import type { VolModel } from '../checks/fields';
import { fieldError } from '../checks/terms';
import { fromIso, toIso } from '../dates/day';
import { spotDate } from '../indices/indices';
import { impliedVol } from '../instruments/strip/implied';
import { firstUnpaid, presentValue, pricerFor, type Pricer, type Valuation } from '../instruments/strip/kernel';
import { loanAmount, resolveOne, restated, type ResolvedAlone, type ResolvedTrade } from '../instruments/strip/resolve';
import { annuity, atmStrike, solveStrike, type Budget } from '../instruments/strip/strikes';
import type { Market } from '../market/market';
import { dealingPrice, isLongOnly, toCash, twoWay } from '../pricing/two-way';
import type { StrikeField } from '../products/terms';
import { pinDates } from '../trades/dates';
import { MODELS } from '../trades/models';
import { premiumValue } from '../trades/premium';
import { PRODUCTS } from '../trades/products';
import { onSurface, parseTrade, type Trade } from '../trades/schema';
import type { Draft } from './read-form';

export interface Settled extends ResolvedAlone {
  trade: Trade;
  pricer: Pricer;
}

function resolvedIn(trade: Trade, market: Market): Settled {
  const alone = resolveOne(trade, market);
  return { ...alone, trade, pricer: pricerFor(alone.resolved, market) };
}

/** Other strikes, another model or a premium leave the periods and their forwards as they are. */
function withTerms(ready: Settled, trade: Trade): Settled {
  // A bank-bill future's basis point depends on its price.
  if (PRODUCTS[trade.product].contractDates) return resolvedIn(trade, ready.pricer.market);
  const alone = restated(ready, trade);
  return { ...alone, trade, pricer: { ...ready.pricer, resolved: alone.resolved } };
}

const withChanges = (ready: Settled, changes: object): Settled =>
  withTerms(ready, parseTrade({ ...ready.trade, ...changes }, ready.pricer.market.indices));

const rounded = (rate: number, places: number): number => Number(rate.toFixed(places));

export const spotOf = (trade: Trade, market: Market): string =>
  toIso(spotDate(market.indices.get(trade.index), trade.tradeDate ? fromIso(trade.tradeDate) : market.asOf));

function withAtmStrikes(ready: Settled, draft: Draft): Settled {
  const offsets = Object.entries(draft.fromAtm) as [StrikeField, number][];
  if (offsets.length === 0) return ready;
  const atm = atmStrike(ready.pricer, ready.deal);
  if (atm === null) throw fieldError(offsets[0][0], 'every period is paid, so nothing is at the money');
  const strikes = offsets.map(
    ([field, offset]) => [field, rounded(atm + offset, field === 'fixedRate' ? 10 : 7)] as const,
  );
  return withChanges(ready, Object.fromEntries(strikes));
}

function withPremium(ready: Settled, { premium }: Draft): Settled {
  if (!premium) return ready;
  const { trade, pricer, deal } = ready;
  const amount =
    premium.unit === 'cash'
      ? premium.value
      : roundToCurrency(toCash(premium, pricer, deal), pricer.resolved.indices.currencyOf(trade.index));
  return withChanges(ready, { premium: amount, premiumDate: trade.premiumDate ?? spotOf(trade, pricer.market) });
}

/** A strike is solved on the price that would be dealt, so a zero-cost collar costs nothing after the spread. */
export const budgetOf = ({ trade, pricer, deal }: Settled, { quoting }: Draft): Budget => ({
  amount: premiumValue(trade, pricer.market),
  priceOf: (run: Valuation): number => dealingPrice(twoWay(pricer, deal, quoting, run), deal, quoting.role),
});

function withSolvedStrike(ready: Settled, draft: Draft): Settled {
  const { solveFor } = draft;
  if (!solveFor) return ready;
  const { trade, pricer, deal } = ready;
  if (isLongOnly(deal) && trade.premium === undefined && !trade.instalments)
    throw fieldError(solveFor, 'type the premium to solve it for, as no strike makes this deal free');
  const strike = solveStrike(pricer, deal, solveFor, budgetOf(ready, draft));
  return withTerms(ready, {
    ...trade,
    [solveFor]: rounded(strike, 10),
    ...(trade.premium === undefined && !trade.instalments ? { premium: 0 } : {}),
  });
}

const withStrikes = (ready: Settled, draft: Draft): Settled => withSolvedStrike(withAtmStrikes(ready, draft), draft);

/** Level instalments on the payment dates, together worth the premium typed or else the price that would be dealt. */
function withPeriodicPremium(ready: Settled, draft: Draft): Settled {
  const { trade, pricer, deal } = ready;
  const { resolved, market } = pricer;
  const worth =
    trade.premium === undefined
      ? dealingPrice(twoWay(pricer, deal, draft.quoting), deal, draft.quoting.role)
      : premiumValue(trade, market);
  const perYear = annuity(pricer, deal);
  if (perYear === 0) throw fieldError('instalments', 'no period is left to pay them in');
  const instalments = [];
  for (let caplet = firstUnpaid(pricer, deal); caplet < deal.to; caplet++) {
    instalments.push({
      date: toIso(resolved.periods[resolved.period[caplet]].pay),
      amount: roundToCurrency(
        (worth / perYear) * loanAmount(resolved, deal, caplet),
        market.indices.currencyOf(trade.index),
      ),
    });
  }
  return withTerms(ready, { ...trade, premium: undefined, premiumDate: undefined, instalments });
}

/** The one vol at which a model gives the first leg of a deal on the market's surface the value that it has there. */
export function matchingVol(
  { pricer, deal }: Pick<Settled, 'pricer' | 'deal'>,
  model: VolModel,
  shift: number,
): number {
  const first: ResolvedTrade = { ...deal, sign: 1, legs: [{ strike: 0, omega: deal.legs[0].omega, size: 1 }] };
  return impliedVol(pricer, first, presentValue(pricer, first), { model, shift });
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
  const dated = resolvedIn(pinDates(draft.trade, market), market);
  const struck = withStrikes(withModel(withPremium(dated, draft), draft), draft);
  return draft.periodic ? withPeriodicPremium(struck, draft) : struck;
}

/** A ticket fills in today's trade date and a spot premium date, which would hide that a seasoned deal's premium is old. */
export const withTypedDates = (settled: Trade, { trade: { tradeDate, premiumDate } }: Draft): Trade => ({
  ...settled,
  tradeDate,
  premiumDate,
});
