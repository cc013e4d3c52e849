/** Value at risk as it is reported: its worst days, and the component of each currency, book and deal. */
import { graded, type GradedWarning } from '../basics/warnings';
import { dealShares } from '../history/deal-shares';
import { componentLosses, type Losses } from '../history/value-at-risk';
import type { Market } from '../market/market';
import { groupBy, interpolate, range, sum } from '../math/arrays';
import { describeHeld } from '../trades/describe';
import type { CombinedVar } from './combined-var';
import type { DealVersion } from './deal-version';
import { compactPositions, filterPositions, inCurrency, type Positions } from './positions';
import type { RevaluationHost } from './scenario-grid';
import { inStep } from './var-measure';
import type { VarSettings } from './var-settings';

const DAYS_LISTED = 20;
const DEALS_LISTED = 200;

interface VarFigures {
  valueAtRisk: number;
  expectedShortfall: number;
}

export const varFigures = (losses: Losses, factor = 1): VarFigures => ({
  valueAtRisk: factor * losses.var,
  expectedShortfall: factor * losses.expectedShortfall,
});

const largestFirst = (a: VarFigures, b: VarFigures): number =>
  Math.abs(b.expectedShortfall) - Math.abs(a.expectedShortfall);

interface WorstDay {
  to: string;
  pnl: number;
  /** The day's changes in rates at 2 and 10 years; null if there are several currencies. */
  short: number | null;
  long: number | null;
  /** In the order of the report's `currencies`. */
  byCurrency: number[];
}

/** Every amount is in `currency`. */
interface VarReport extends VarFigures, Pick<CombinedVar, 'currency' | 'fx' | 'pnl' | 'failures' | 'scenarioError'> {
  /** How many changes are in the tail. */
  tail: number;
  horizon: number;
  from: string;
  to: string;
  warnings: GradedWarning[];
  daysAsked: number;
  worst: WorstDay[];
  /** `standalone` is the currency's own value at risk on the same dates. */
  currencies: (VarFigures & { currency: string; standalone: number })[];
  books: (VarFigures & { name: string; omitted: number })[];
  unpricedBooks: string[];
  /** How many deals have a price. */
  count: number;
  deals: (VarFigures & { id: string; summary: string })[];
}

interface DealComponent extends VarFigures {
  deal: DealVersion;
  priced: boolean;
}

async function dealComponents(
  positions: Positions,
  market: Market,
  { parts, tail: { worst } }: CombinedVar,
  host: RevaluationHost,
): Promise<DealComponent[]> {
  const components: DealComponent[][] = [];
  for (const [step, { currency, factor, result }] of parts.entries()) {
    const { versions, resolved } = compactPositions(filterPositions(positions, inCurrency(currency, market.indices)));
    const stepHost = inStep(host, step, parts.length);
    const shares = await dealShares(resolved, market, result.moves, { currency, worst }, stepHost);
    components.push(
      versions.map((deal, n) => ({
        deal,
        priced: typeof result.values[n] === 'number',
        ...varFigures(shares[n], factor),
      })),
    );
  }
  return components.flat();
}

function worstDays({ parts, pnl, tail }: CombinedVar): WorstDay[] {
  const { moves } = parts[0].result;
  return range(pnl.length)
    .sort((a, b) => pnl[a] - pnl[b])
    .slice(0, Math.max(DAYS_LISTED, tail.worst.length))
    .map((n) => {
      const { to, rates } = moves[n];
      const [short, long] = [2, 10].map((term) =>
        parts.length === 1 ? interpolate(rates.years, rates.changes, term) : null,
      );
      return { to, pnl: pnl[n], short, long, byCurrency: parts.map(({ factor, result }) => factor * result.pnl[n]) };
    });
}

/** Of `positions`, those in the measured currencies count. */
export async function varReport(
  positions: Positions,
  market: Market,
  measured: CombinedVar,
  settings: VarSettings,
  host: RevaluationHost,
): Promise<VarReport> {
  const { currency, fx, parts, pnl, tail, failures, warnings, scenarioError } = measured;
  const { moves } = parts[0].result;
  const deals = await dealComponents(positions, market, measured, host);
  const bookPnls = groupBy(
    parts.flatMap(({ factor, result }) => result.books.map((book) => ({ ...book, factor }))),
    ({ group }) => group,
  );
  const books = Array.from(
    groupBy(deals, ({ deal }) => deal.book),
    ([name, own]) => ({ name, held: own.length, omitted: own.filter(({ priced }) => !priced).length }),
  );
  const bookComponent = (name: string): Losses =>
    componentLosses(tail.worst, (n) => sum(bookPnls.get(name)?.map((book) => book.factor * book.pnl[n]) ?? []));
  return {
    ...varFigures(tail),
    currency,
    fx,
    tail: tail.worst.length,
    horizon: settings.horizon,
    from: moves[0].from,
    to: moves[moves.length - 1].to,
    pnl,
    failures,
    warnings: graded(warnings),
    scenarioError,
    daysAsked: settings.days,
    worst: worstDays(measured),
    currencies: parts.map(({ currency, factor, result }) => ({
      currency,
      standalone: factor * result.tail.var,
      ...varFigures(
        componentLosses(tail.worst, (n) => result.pnl[n]),
        factor,
      ),
    })),
    books: books
      .filter(({ held, omitted }) => omitted < held)
      .map(({ name, omitted }) => ({ name, omitted, ...varFigures(bookComponent(name)) }))
      .sort(largestFirst),
    unpricedBooks: books.filter(({ held, omitted }) => omitted === held).map(({ name }) => name),
    count: deals.length - failures.count,
    deals: deals
      .filter(({ priced }) => priced)
      .sort(largestFirst)
      .slice(0, DEALS_LISTED)
      .map(({ deal, valueAtRisk, expectedShortfall }) => ({
        valueAtRisk,
        expectedShortfall,
        id: deal.id,
        summary: describeHeld(deal.terms, market.indices),
      })),
  };
}
