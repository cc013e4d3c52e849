/** Pricing and booking a restructure from its ticket. */
import { z } from 'zod';
import { roundToCurrency } from '../../../core/basics/currency';
import { attempt, InputError } from '../../../core/basics/errors';
import { graded } from '../../../core/basics/warnings';
import { toIso } from '../../../core/dates/day';
import { addTenor } from '../../../core/dates/tenor';
import {
  firstOpenStart,
  requireRestructurable,
  restructured,
  type Restructure,
} from '../../../core/dealing/restructure';
import { restructurePrice, solveRestructure, type RestructurePrice } from '../../../core/dealing/restructure-price';
import { readTenor } from '../../../core/formats/text/date-text';
import { TRADE_FIELDS, type Codec } from '../../../core/formats/text/trade-fields';
import { tradeWarnings } from '../../../core/instruments/strip/deal-warnings';
import { dealDetail } from '../../../core/instruments/strip/details';
import { pricerOfOne } from '../../../core/instruments/strip/kernel';
import type { Market } from '../../../core/market/market';
import { dealsOn, type Spreads } from '../../../core/pricing/two-way';
import { inPeriod, STRIKE_FIELDS, STRIKE_LABELS, type StrikeField } from '../../../core/products/terms';
import { QUOTING_FIELDS } from '../../../core/ticket/form';
import { asksToSolve } from '../../../core/ticket/read-form';
import { unadjustedEnd } from '../../../core/trades/dates';
import { describeHeld } from '../../../core/trades/describe';
import { productOf } from '../../../core/trades/products';
import { sideSign, type Trade } from '../../../core/trades/schema';
import type { DealVersion } from '../../../db/deals';
import { commitDeals, reviewDeals } from '../dealing/commit';
import { heldAsSeen, proposeChanges, seenDeal, type ProposedChange } from '../dealing/propose';
import { confirmedSchema } from '../shared/confirmation';
import { partiesTo } from '../shared/deal-parties';
import { method, type Desk } from '../shared/desk';
import { localeSchema } from '../shared/inputs';
import { workingMarket } from '../shared/working-market';
import { refuseIfMoved } from './quoting';

const FIELDS = [
  'date',
  'effective',
  'end',
  'notional',
  ...STRIKE_FIELDS,
  'premium',
  'normalSpread',
  'blackSpread',
  'markup',
] as const;
type Field = (typeof FIELDS)[number];

/** A term that is left blank stays as it is. */
const typedRestructure = z.strictObject({
  deal: seenDeal,
  form: z.partialRecord(z.enum(FIELDS), z.string().max(100_000)),
  locale: localeSchema,
});
type Typed = z.infer<typeof typedRestructure>;

interface Draft extends Omit<Restructure, 'premium'> {
  premium: number | undefined;
  solveFor: StrikeField | undefined;
  spreads: Spreads;
}

/** The widest spreads that the plain ticket takes. */
const WIDEST = { normalSpread: 0.02, blackSpread: 1 };

function readDraft(terms: Trade, { form, locale }: Typed, market: Market): Draft {
  function read<T>(field: Field, codec: Pick<Codec<T>, 'read'>): T | undefined {
    const text = form[field]?.trim();
    const value = text ? attempt(() => codec.read(text, locale)) : undefined;
    if (value instanceof InputError) throw new InputError(value.message, field, value.code);
    return value;
  }
  const { strikes } = productOf(terms);
  const [solveFor, second] = strikes.filter((field) => asksToSolve(form[field] ?? '')) as (StrikeField | undefined)[];
  if (second) throw new InputError('Only one strike can be solved at a time', second);
  const values: Restructure['values'] = {};
  for (const field of ['notional', ...strikes] as const) {
    const value = field === solveFor ? undefined : read(field, TRADE_FIELDS[field]);
    if (value !== undefined) values[field] = value;
  }
  const spreads = {
    normalSpread: read('normalSpread', QUOTING_FIELDS.normalSpread),
    blackSpread: read('blackSpread', QUOTING_FIELDS.blackSpread),
    markup: read('markup', QUOTING_FIELDS.markup),
  };
  for (const [field, value = 0, most] of [
    ['normalSpread', spreads.normalSpread, WIDEST.normalSpread],
    ['blackSpread', spreads.blackSpread, WIDEST.blackSpread],
    ['markup', spreads.markup?.value, spreads.markup?.unit === 'cash' ? 1e15 : 1],
  ] as const)
    if (value < 0 || value > most)
      throw new InputError(value < 0 ? 'It cannot be negative' : 'It is too large; check its unit', field);
  const end = read<string>('end', {
    read: (text) =>
      text.startsWith('+')
        ? toIso(addTenor(unadjustedEnd(terms, market), readTenor(text.slice(1))))
        : TRADE_FIELDS.end.read(text, locale),
  });
  return {
    date: read('date', TRADE_FIELDS.start) ?? market.data.asOf,
    effective: read('effective', TRADE_FIELDS.start) ?? firstOpenStart(terms, market),
    values,
    end,
    premium: read('premium', TRADE_FIELDS.premium),
    solveFor,
    spreads,
  };
}

interface Settled {
  change: ProposedChange;
  side: 'bid' | 'offer';
  /** A restructure at a typed premium can be booked with no price. */
  price: RestructurePrice | InputError;
  solved: { field: StrikeField; strike: number } | null;
}

/** With no premium typed, it is dealt on our side of the two-way price, or for nothing if a strike is solved. */
function settle(desk: Desk, held: DealVersion, typed: Typed, reason = ''): Settled {
  const market = workingMarket(desk);
  const { terms } = held;
  const { solveFor, spreads, ...draft } = readDraft(terms, typed, market);
  const side = dealsOn(terms, partiesTo(desk, held.id).role);
  const termsAt = (values: Restructure['values'], premium = 0): Trade =>
    restructured(terms, { ...draft, values: { ...draft.values, ...values }, premium }, market.indices);
  const priceAt = (values: Restructure['values']): RestructurePrice =>
    restructurePrice(terms, termsAt(values), spreads, market);
  const solved = solveFor && {
    field: solveFor,
    strike: solveRestructure(
      terms,
      solveFor,
      draft.premium ?? 0,
      (strike) => priceAt({ [solveFor]: strike }).net[side],
    ),
  };
  const values = solved ? { [solved.field]: solved.strike } : {};
  const price = draft.premium === undefined ? priceAt(values) : attempt(() => priceAt(values));
  const quoted = solved || price instanceof InputError ? 0 : price.net[side];
  const premium = roundToCurrency(draft.premium ?? quoted, market.indices.currencyOf(terms.index)) + 0;
  const [change] = proposeChanges(desk, [held], reason, () => ({
    event: 'restructured',
    agreedOn: draft.date,
    terms: termsAt(values, premium),
  }));
  return { change, side, price, solved: solved ?? null };
}

interface PeriodRow {
  period: number;
  start: string;
  end: string;
  notional: number;
  strikes: number[];
  /** To us. */
  value: number;
}

/** The periods that are not paid. Empty if the deal has no price. */
function periodRows(terms: Trade, market: Market): PeriodRow[] {
  const detail = attempt(() => {
    const { pricer, deal } = pricerOfOne(terms, market);
    return dealDetail(pricer, deal);
  });
  return (detail instanceof InputError ? [] : detail.caplets).map(({ period, start, end, notional, pv }) => ({
    period,
    start,
    end,
    notional,
    strikes: productOf(terms).strikes.map((field) => inPeriod(terms[field] ?? 0, period - 1)),
    value: pv,
  }));
}

const CHANGING: readonly Field[] = ['end', 'notional', ...STRIKE_FIELDS];

export const restructureMethods = {
  /** A fault in what is typed is part of the answer, so that the deal stays on screen. */
  priceRestructure: method(
    'view',
    typedRestructure,
    (desk, typed) => {
      const [held] = heldAsSeen(desk, [typed.deal]);
      const { terms } = held;
      const market = workingMarket(desk);
      const { indices } = market;
      const quote = attempt(() => {
        if (!CHANGING.some((field) => typed.form[field]?.trim())) {
          requireRestructurable(terms, readDraft(terms, typed, market).date, indices);
          return null;
        }
        const { change, price, ...rest } = settle(desk, held, typed);
        const next = change.after.terms;
        const [dealt] = (next.restructures ?? []).slice(-1);
        return {
          ...rest,
          ...dealt,
          bookingWarnings: reviewDeals(desk, [change], typed),
          summary: describeHeld(next, indices),
          price: price instanceof InputError ? null : price,
          warnings: graded(tradeWarnings(next, market)),
          periods: periodRows(next, market),
        };
      });
      const failed = quote instanceof InputError;
      return {
        summary: describeHeld(terms, indices),
        counterparty: terms.counterparty ?? '',
        currency: indices.currencyOf(terms.index),
        sign: sideSign(terms),
        strikes: productOf(terms).strikes.map((field) => ({ field, label: STRIKE_LABELS[field] })),
        date: market.data.asOf,
        effective: firstOpenStart(terms, market),
        end: toIso(unadjustedEnd(terms, market)),
        periods: periodRows(terms, market),
        quote: failed ? null : quote,
        fault: failed
          ? {
              field: FIELDS.find((field) => field === quote.field) ?? null,
              text: quote.message.replace(/^[\w.[\]]+: /, ''),
            }
          : null,
        marketStamp: desk.store.stamps(['market']).market,
      };
    },
  ),

  restructureDeal: method(
    'save',
    typedRestructure.extend({ marketStamp: z.string(), reason: z.string().max(1000), confirmed: confirmedSchema }),
    (desk, typed) =>
      desk.store.transaction(() => {
        const [held] = heldAsSeen(desk, [typed.deal]);
        refuseIfMoved(desk, typed.marketStamp);
        return commitDeals(desk, [settle(desk, held, typed, typed.reason).change], typed).ids.length;
      }),
  ),
};
