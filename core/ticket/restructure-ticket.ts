/** A restructure as typed: its new terms, with a strike solved if one is asked for, and its net premium. */
import { roundToCurrency } from '../basics/currency';
import { attempt, InputError } from '../basics/errors';
import { toIso } from '../dates/day';
import { addTenor } from '../dates/tenor';
import { firstUnfixedStart, requireRestructurable, applyRestructure, type Restructure } from '../dealing/restructure';
import { restructurePrice, solveRestructure, type RestructurePrice } from '../dealing/restructure-price';
import { readTenor } from '../formats/text/date-text';
import { TRADE_FIELDS, type Codec, type Locale } from '../formats/text/trade-fields';
import type { Market } from '../market/market';
import { dealsOn, type Role, type Spreads } from '../pricing/two-way';
import { STRIKE_FIELDS, type StrikeField } from '../products/terms';
import { unadjustedEnd } from '../trades/dates';
import { productOf } from '../trades/products';
import type { Trade } from '../trades/schema';
import { QUOTING_FIELDS } from './form';
import { asksToSolve, spreadsOutOfRange } from './read-form';

export const RESTRUCTURE_FIELDS = [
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
type RestructureField = (typeof RESTRUCTURE_FIELDS)[number];

/** A term that is left blank stays as it is. */
interface TypedRestructure {
  form: Partial<Record<RestructureField, string>>;
  locale: Locale;
}

interface RestructureDraft extends Omit<Restructure, 'premium'> {
  premium: number | undefined;
  solveFor: StrikeField | undefined;
  spreads: Spreads;
}

function readDraft(terms: Trade, { form, locale }: TypedRestructure, market: Market): RestructureDraft {
  function read<T>(field: RestructureField, codec: Pick<Codec<T>, 'read'>): T | undefined {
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
  const outOfRange = spreadsOutOfRange(spreads).at(0);
  if (outOfRange)
    throw new InputError(
      outOfRange.negative ? 'It cannot be negative' : 'It is too large; check its unit',
      outOfRange.field,
    );
  const end = read<string>('end', {
    read: (text) =>
      text.startsWith('+')
        ? toIso(addTenor(unadjustedEnd(terms, market), readTenor(text.slice(1))))
        : TRADE_FIELDS.end.read(text, locale),
  });
  return {
    date: read('date', TRADE_FIELDS.start) ?? market.data.asOf,
    effective: read('effective', TRADE_FIELDS.start) ?? firstUnfixedStart(terms, market),
    values,
    end,
    premium: read('premium', TRADE_FIELDS.premium),
    solveFor,
    spreads,
  };
}

interface SolvedRestructure {
  terms: Trade;
  agreedOn: string;
  side: 'bid' | 'offer';
  /** A restructure at a typed premium can be booked with no price. */
  price: RestructurePrice | null;
  solved: { field: StrikeField; strike: number } | null;
}

/** With no premium typed, it is dealt on our side of the two-way price, or for nothing if a strike is solved. */
export function solveRestructureTicket(
  terms: Trade,
  typed: TypedRestructure,
  role: Role | undefined,
  market: Market,
): SolvedRestructure {
  const { solveFor, spreads, ...draft } = readDraft(terms, typed, market);
  const side = dealsOn(terms, role);
  const termsAt = (values: Restructure['values'], premium = 0): Trade =>
    applyRestructure(terms, { ...draft, values: { ...draft.values, ...values }, premium }, market.indices);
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
  return {
    terms: termsAt(values, premium),
    agreedOn: draft.date,
    side,
    price: price instanceof InputError ? null : price,
    solved: solved ?? null,
  };
}

const NEW_TERM_FIELDS: readonly RestructureField[] = ['end', 'notional', ...STRIKE_FIELDS];

/** The same, or null while no new term is typed. Even then it throws for a deal that cannot be restructured. */
export function previewRestructure(
  terms: Trade,
  typed: TypedRestructure,
  role: Role | undefined,
  market: Market,
): SolvedRestructure | null {
  if (NEW_TERM_FIELDS.some((field) => typed.form[field]?.trim()))
    return solveRestructureTicket(terms, typed, role, market);
  requireRestructurable(terms, readDraft(terms, typed, market).date, market.indices);
  return null;
}

/** An error, placed beside the field that caused it. */
export const restructureError = (error: InputError): { field: RestructureField | null; text: string } => ({
  field: RESTRUCTURE_FIELDS.find((field) => field === error.field) ?? null,
  text: error.message.replace(/^[\w.[\]]+: /, ''),
});
