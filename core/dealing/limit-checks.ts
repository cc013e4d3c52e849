/** The risk limits that a change would take a book past, or further past. */
import { InputError } from '../basics/errors';
import { resolveTrades } from '../instruments/book';
import { groupBy } from '../math/arrays';
import { sumWithVega, totalsWithVega, withNormalVega, type RiskWithVega } from '../risk/normal-vega';
import { fullRisk } from '../risk/summary';
import { sideSign, type Trade } from '../trades/schema';
import { changedEconomics } from './changed-terms';
import { formatWholeAmount } from './mid';
import {
  LIMIT_MEASURES,
  sameBook,
  toBookingWarnings,
  type DealChange,
  type DealCheck,
  type DeskState,
} from './proposal';

const MEASURE_LABELS = { delta: 'Net delta', bucket: 'The largest delta bucket', gamma: 'Gamma', vega: 'Vega' };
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

function breaches(book: string, currency: string, trades: Trade[], desk: DeskState): string[] {
  const bookLimits = desk.limitsOf(book, currency);
  if (!bookLimits) return [];
  const { market, decimal } = desk;
  const resolved = resolveTrades(trades, market);
  const { values, ...added } = fullRisk(resolved, market);
  const utilisation = (risk: RiskWithVega): Record<(typeof LIMIT_MEASURES)[number], number> => {
    const totals = totalsWithVega(risk, market);
    return { ...totals, vega: totals.normalVega };
  };
  const before = utilisation(bookLimits.risk);
  const after = utilisation(sumWithVega(bookLimits.risk, withNormalVega(added, resolved, market)));
  const unpriced = values.some((value) => value instanceof InputError);
  return [
    ...LIMIT_MEASURES.flatMap((measure) => {
      const limit = bookLimits.limits[measure] ?? Infinity;
      const [was, now] = [before, after].map((used) => Math.abs(used[measure]));
      if (now <= limit || (was > limit && now <= was + BREACH_TOLERANCE * limit)) return [];
      const [used, most] = [after[measure], limit].map((amount) => formatWholeAmount(currency, amount, decimal));
      return [`${MEASURE_LABELS[measure]} in ${book} would be ${used}, past its limit of ${most}.`];
    }),
    ...(unpriced
      ? [`The ${currency} limits of ${book} cannot be checked, as a deal in this change has no price.`]
      : []),
  ];
}

export const checkLimits: DealCheck = (changes, desk) => {
  const added = changes
    .flatMap(positionsAdded)
    .map(({ book, terms }) => ({ book: book.trim(), terms, currency: desk.market.indices.currencyOf(terms.index) }));
  return [...groupBy(added, ({ book, currency }) => `${currency} ${book.toLowerCase()}`).values()].flatMap(
    (positions) =>
      toBookingWarnings(
        'limit',
        breaches(
          positions[0].book,
          positions[0].currency,
          positions.map(({ terms }) => terms),
          desk,
        ),
      ),
  );
};
