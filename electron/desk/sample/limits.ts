/** The sample desk's limits, which are set from its risk so that some are well used and none is breached. */
import { limitUtilisation } from '../../../core/api/risk';
import { signature, type Desk } from '../shared/desk';
import { historyChoices } from '../shared/histories';
import { scopeRisk } from '../shared/scope';
import { workingMarket } from '../shared/working-market';

/** The share of each limit that is to be in use, before the limit is rounded up. */
const LIMITS = [
  { book: 'Real estate', currency: 'USD', delta: 0.6, vega: 0.9 },
  { book: 'Corporates', currency: 'USD', delta: 0.45, vega: 0.7 },
  { book: 'Corporates', currency: 'EUR', delta: 0.5, vega: 0.55 },
  { book: 'Trading', currency: 'GBP', delta: 0.65, vega: 0.4 },
];

const SMALLEST_LIMIT = 10_000;
const VAR_LIMIT = { book: 'Real estate', currency: 'USD', limit: 750_000 };

function roundedUp(amount: number): number {
  const step = 10 ** Math.floor(Math.log10(amount)) / 2;
  return step * Math.ceil(amount / step);
}

export function setSampleLimits(desk: Desk): void {
  const { books, limits: store, varLimits } = desk.store;
  for (const { book, currency, ...shares } of LIMITS) {
    const risk = scopeRisk(desk, { deal: null, book, currency });
    const [delta, vega] = limitUtilisation({ currency, limits: shares }, [{ currency, risk }], workingMarket(desk)).map(
      ({ used, limit }) => roundedUp(Math.max(Math.abs(used ?? 0) / limit, SMALLEST_LIMIT)),
    );
    store.write({ bookId: books.existing(book).id, currency, limits: { delta, vega }, vegaUnit: 'normal' });
  }
  const { book, currency, limit } = VAR_LIMIT;
  const bookId = books.existing(book).id;
  const [rates, vols] = historyChoices(desk).filter((history) => history.currency === currency);
  const settings = { rates: rates.id, vols: vols.id, days: 500, confidence: 0.99, horizon: 1 };
  varLimits.save({ id: `${bookId} ${currency}`, body: { bookId, currency, limit, settings }, ...signature(desk) });
}
