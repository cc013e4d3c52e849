/** Premiums for the ticket's deal as flat vols, beside the market's own. */
import { z } from 'zod';
import { attempt, InputError } from '../basics/errors';
import { graded, warning, type GradedWarning } from '../basics/warnings';
import { check } from '../checks/check';
import { shiftSchema } from '../checks/fields';
import { yearsBetween } from '../dates/day';
import type { Locale } from '../formats/text/trade-fields';
import { readTypedRate } from '../formats/text/typed-numbers';
import { resolveTrade } from '../instruments/book';
import { isStrip, requireStrip } from '../instruments/caplet-strip';
import { SeveralVols, type VolTerms } from '../instruments/implied-vol';
import type { Market } from '../market/market';
import { linspace } from '../math/arrays';
import { annuityWeighted } from '../pricing/period-means';
import { pastPremiumWarnings } from '../pricing/trade-warnings';
import { inUnits, toCash, twoWay, type InUnits, type TwoWay } from '../pricing/two-way';
import { inPeriod } from '../products/terms';
import { describeTrade } from '../trades/describe';
import { isStruckAllIn } from '../trades/loan-rate';
import { premiumValue } from '../trades/premium';
import { PRODUCTS } from '../trades/products';
import { PREMIUM_CODEC, type Form } from './form';
import { readForm, type Draft } from './read-form';
import { settleDraft, spotOf, withTypedDates, type Settled } from './solve-ticket';

export interface Solved {
  /** None, one, or for a collar perhaps several. */
  vols: number[];
  why: string | null;
}

export interface PremiumVols {
  premium: InUnits;
  normal: Solved;
  black: Solved;
  shifted: Solved;
  overMid: number | null;
}

export interface ImpliedView {
  summary: string;
  currency: string;
  strike: number;
  atmStrike: number | null;
  /** Null, with the reason in `warnings`, where the surface cannot price the deal. */
  market: TwoWay<PremiumVols> | null;
  premiums: (PremiumVols | { error: string } | null)[];
  /** The market's flat normal vol for this deal's dates, by strike. */
  smile: [number, number | null][];
  warnings: GradedWarning[];
}

/** The ticket's deal on the market's surface, whatever model the ticket has, and with no premium of its own. */
export function dealForSolving(form: Form, locale: Locale, market: Market): Settled & { draft: Draft } {
  const draft = readForm(
    { ...form, model: 'surface', capletVols: '', premium: '', instalments: '', markup: '' },
    locale,
    market,
  );
  return { ...settleDraft(draft, market), draft };
}

export const valueAtVol = ({ deal, market }: Settled, { model, shift = 0 }: VolTerms, vol: number): number =>
  deal.sign * deal.value(market, { flatVol: { model, vol, shift } });

/** The mean time to fixing, weighted as the periods are. */
export function meanExpiry({ deal, market }: Settled): number {
  if (isStrip(deal)) return annuityWeighted(deal.unpaidPeriods(market), ({ rootTime }) => rootTime * rootTime);
  return Math.max(0, ...deal.events().map(({ date }) => yearsBetween(market.asOf, date)));
}

function smileOf({ trade }: Settled, market: Market, strikes: number[], atm: number): ImpliedView['smile'] {
  const strikeOn = isStruckAllIn(trade) ? 'all-in' : 'index';
  return strikes.map((strike) => {
    const deal = resolveTrade({ ...trade, product: 'cap', capStrike: strike, strikeOn }, market);
    // The side that is out of the money keeps its digits.
    const outside = requireStrip(deal, 'draw a smile for').optionLeg(strike < atm ? -1 : 1);
    const vol = attempt(() => outside.impliedVol(market, outside.value(market), { model: 'normal' }));
    // Rounded, or the chart of a flat smile would magnify the solver's last digits.
    return [strike, vol instanceof InputError || vol === 0 ? null : Number(vol.toFixed(9))];
  });
}

const readShift = (text: string, { decimal }: Locale): number =>
  check(z.object({ shift: shiftSchema }), { shift: readTypedRate(text.trim() || '0', decimal) }).shift;

export function impliedView(
  form: Form,
  typed: string[],
  typedShift: string,
  locale: Locale,
  market: Market,
): ImpliedView {
  const shift = readShift(typedShift, locale);
  const ready = dealForSolving(form, locale, market);
  const { trade, deal } = ready;
  const prices = attempt(() => twoWay(deal, market, ready.draft.quoting));
  const solve = (premium: number, terms: VolTerms): Solved => {
    const vol = attempt(() => deal.impliedVol(market, premium, terms));
    return vol instanceof InputError
      ? { vols: vol instanceof SeveralVols ? vol.vols : [], why: vol.message }
      : { vols: [vol], why: null };
  };
  const volsOf = (cash: number, worth = cash): PremiumVols => ({
    premium: inUnits(cash, deal, market),
    normal: solve(worth, { model: 'normal' }),
    black: solve(worth, { model: 'black' }),
    shifted: solve(worth, { model: 'black', shift }),
    overMid: prices instanceof InputError ? null : worth - prices.mid,
  });
  const premiums = typed.map((text) => {
    if (text.trim() === '') return null;
    const cash = attempt(() => toCash(PREMIUM_CODEC.read(text, locale), deal, market));
    if (cash instanceof InputError) return { error: cash.message };
    return volsOf(
      cash,
      premiumValue({ ...trade, premium: cash, premiumDate: trade.premiumDate ?? spotOf(trade, market) }, market),
    );
  });
  const strike = inPeriod(trade[PRODUCTS[trade.product].strikes[0]] ?? 0, 0);
  const atm = prices instanceof InputError ? null : deal.atmStrike(market);
  return {
    summary: describeTrade(trade, market.indices, locale.decimal),
    currency: market.indices.currencyOf(trade.index),
    strike,
    atmStrike: atm,
    market:
      prices instanceof InputError
        ? null
        : { bid: volsOf(prices.bid), mid: volsOf(prices.mid), offer: volsOf(prices.offer) },
    premiums,
    smile:
      atm === null || !isStrip(deal)
        ? []
        : smileOf(
            ready,
            market,
            [...linspace(Math.min(atm, strike) - 0.015, Math.max(atm, strike) + 0.015, 36), strike].sort(
              (a, b) => a - b,
            ),
            atm,
          ),
    warnings: graded([
      ...(prices instanceof InputError
        ? [
            warning('figure-omitted', `There is no market price to compare with: ${prices.message}.`),
            ...deal.warningsWithoutVols(market),
          ]
        : deal.warnings(market)),
      // Any amount will do: the warning turns on the premium's date.
      ...(premiums.some((one) => one && 'premium' in one)
        ? pastPremiumWarnings({ ...withTypedDates(trade, ready.draft), premium: 1 }, market)
        : []),
    ]),
  };
}
