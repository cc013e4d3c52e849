/** The risk limits that a change would take a book past, or further past. */
import { attempt, InputError } from '../basics/errors';
import { resolveTrades } from '../instruments/book';
import type { Market } from '../market/market';
import { groupBy } from '../math/arrays';
import { convertedTotals, type CurrencyRisk } from '../risk/converted-totals';
import { withNormalVega } from '../risk/normal-vega';
import { fullRisk } from '../risk/summary';
import { sideSign, type Trade } from '../trades/schema';
import { changedEconomics } from './changed-terms';
import { formatWholeAmount } from './mid';
import {
  coversCurrency,
  LIMIT_MEASURES,
  sameBook,
  toBookingWarnings,
  type BookLimits,
  type DealChange,
  type DealCheck,
  type DeskState,
} from './proposal';

const MEASURE_LABELS = { delta: 'Net DV01', bucket: 'The largest DV01 bucket', gamma: 'Gamma', vega: 'Vega' };
/** A hedge of one risk moves the others a little, so an existing breach may grow by this share of its limit without a warning. */
const BREACH_TOLERANCE = 0.01;

const opposite = (terms: Trade): Trade => ({ ...terms, side: sideSign(terms) > 0 ? 'sell' : 'buy' });

/** What each book gains. A deal that leaves a book is its opposite there. */
function positionsAdded(change: DealChange): { book: string; terms: Trade }[] {
  const { before, after } = change;
  const same =
    before?.cancelled === after.cancelled && sameBook(before.book, after.book) && changedEconomics(change).length === 0;
  if (same) return [];
  return [
    ...(before && !before.cancelled ? [{ book: before.book, terms: opposite(before.terms) }] : []),
    ...(after.cancelled ? [] : [{ book: after.book, terms: after.terms }]),
  ];
}

interface AddedRisk extends CurrencyRisk {
  unpriced: boolean;
}

function addedRisk(currency: string, trades: Trade[], market: Market): AddedRisk {
  const resolved = resolveTrades(trades, market);
  const { values, ...risk } = fullRisk(resolved, market);
  const unpriced = values.some((value) => value instanceof InputError);
  return { currency, risk: withNormalVega(risk, resolved, market), unpriced };
}

function breaches(book: string, set: BookLimits, added: AddedRisk[], { market, decimal }: DeskState): string[] {
  const { currency, allCurrencies, limits, risks } = set;
  const name = allCurrencies ? `The limits of ${book} on all currencies` : `The ${currency} limits of ${book}`;
  const utilisation = (held: CurrencyRisk[]): Record<(typeof LIMIT_MEASURES)[number], number> => {
    const totals = convertedTotals(held, market, currency);
    return { ...totals, vega: totals.normalVega };
  };
  const after = attempt(() => utilisation([...risks, ...added]));
  if (after instanceof InputError) return [`${name} cannot be measured, as ${after.message}.`];
  const before = utilisation(risks);
  const where = allCurrencies ? `${book}, over all currencies,` : book;
  return [
    ...LIMIT_MEASURES.flatMap((measure) => {
      const limit = limits[measure] ?? Infinity;
      const [was, now] = [before, after].map((used) => Math.abs(used[measure]));
      if (now <= limit || (was > limit && now <= was + BREACH_TOLERANCE * limit)) return [];
      const [used, most] = [after[measure], limit].map((amount) => formatWholeAmount(currency, amount, decimal));
      return [`${MEASURE_LABELS[measure]} in ${where} would be ${used}, past its limit of ${most}.`];
    }),
    ...(added.some(({ unpriced }) => unpriced)
      ? [`${name} cannot be checked, as a deal in this change has no price.`]
      : []),
  ];
}

function bookBreaches(book: string, trades: Trade[], desk: DeskState): string[] {
  const byCurrency = groupBy(trades, ({ index }) => desk.market.indices.currencyOf(index));
  const sets = desk.limitsOf(book, [...byCurrency.keys()]);
  const added = [...byCurrency]
    .filter(([currency]) => sets.some((set) => coversCurrency(set, currency)))
    .map(([currency, own]) => addedRisk(currency, own, desk.market));
  const texts = sets.flatMap((set) => {
    const covered = added.filter(({ currency }) => coversCurrency(set, currency));
    return breaches(book, set, covered, desk);
  });
  return [...new Set(texts)];
}

export const checkLimits: DealCheck = (changes, desk) =>
  [...groupBy(changes.flatMap(positionsAdded), ({ book }) => book.trim().toLowerCase()).values()].flatMap((added) => {
    const trades = added.map(({ terms }) => terms);
    return toBookingWarnings('limit', bookBreaches(added[0].book.trim(), trades, desk));
  });
