/** Quotes that contradict their neighbours: together they give a spread or a butterfly a price that no market could. */
import { memoise } from '../basics/errors';
import { percent } from '../basics/text';
import type { VolModel } from '../checks/fields';
import { deferredFormula } from '../formulas/deferred';
import { groupBy } from '../math/arrays';
import { departuresIn } from './blank-cells';
import { timeValueOn } from './flat-vol';
import { isInModelDomain, type VolQuote } from './optionlet-strip';
import type { QuotedCap } from './quoted-cap';
import { QUOTE_ROUNDING } from './residuals';
import type { Surface } from './surface';

interface Violation {
  /** The quote that it is marked on. */
  marked: VolQuote;
  /** The position whose price is too low: each quote, and how many are held. */
  legs: { quote: VolQuote; quantity: number }[];
  /** How far the price lies beyond what is possible, as a share of notional. */
  size: number;
  why: string;
}

interface PricedQuote {
  quote: VolQuote;
  /** For a forward-starting cap, the one that is taken off. */
  shorter?: PricedQuote;
  premium: number;
  /** What rounding the quotes could take off the premium, or add to it. */
  tolerance: number;
}

function priceQuote(quote: VolQuote, model: VolModel): PricedQuote {
  const { batch } = quote.cap;
  batch.from = 0;
  batch.omega = 1;
  batch.strike.fill(quote.strike);
  batch.vol.fill(quote.vol);
  deferredFormula(model)(batch);
  const vega = batch.total(batch.vega);
  return { quote, premium: batch.total(batch.value), tolerance: vega * QUOTE_ROUNDING[model] + 1e-14 };
}

/** Along rising strikes, a cap's premium must fall, by no more than the annuity, and be convex. */
function acrossStrikes(row: PricedQuote[], annuity: number, name: string): Violation[] {
  const found: Violation[] = [];
  const flag = (
    { quote: marked }: PricedQuote,
    cells: PricedQuote[],
    quantities: number[],
    size: number,
    why: string,
  ): void => {
    const legs = cells.flatMap(({ quote, shorter }, n) => [
      { quote, quantity: quantities[n] },
      ...(shorter ? [{ quote: shorter.quote, quantity: -quantities[n] }] : []),
    ]);
    found.push({ marked, legs, size, why });
  };
  const at = ({ quote }: PricedQuote): string => percent(Number(quote.strike.toFixed(6)));
  for (let n = 1; n < row.length; n++) {
    const low = row[n - 1];
    const middle = row[n];
    const high = row.at(n + 1);
    const width = middle.quote.strike - low.quote.strike;
    const spread = low.premium - middle.premium;
    const tolerance = low.tolerance + middle.tolerance;
    if (spread < -tolerance)
      flag(middle, [low, middle], [1, -1], -spread, `${name} costs more at ${at(middle)} than at ${at(low)}`);
    if (spread > annuity * width + tolerance) {
      const why = `${name} has a spread from ${at(low)} to ${at(middle)} that costs more than it can pay`;
      flag(low, [low, middle], [-1, 1], spread - annuity * width, why);
    }
    if (!high) continue;
    const share = width / (high.quote.strike - low.quote.strike);
    const butterfly = (1 - share) * low.premium + share * high.premium - middle.premium;
    if (butterfly < -(middle.tolerance + (1 - share) * low.tolerance + share * high.tolerance)) {
      const why = `${name} has a butterfly of negative price from ${at(low)} to ${at(high)}`;
      flag(middle, [low, middle, high], [1 - share, -1, share], -butterfly, why);
    }
  }
  return found;
}

/** Caps that start forward are checked too, as the difference of two. `unquoted` prices a shorter cap at another's strike. */
function violationsAmong(
  { data }: Surface,
  quotes: VolQuote[],
  unquoted?: (cap: QuotedCap, strike: number) => number,
): Violation[] {
  const usable = quotes.filter((quote) => quote.cap.batch.count > 0 && isInModelDomain(data.model, quote));
  const rows = [...groupBy(usable, ({ cap }) => cap)]
    .sort(([a], [b]) => a.lastDay - b.lastDay)
    .map(([cap, own]) => ({
      cap,
      tenor: data.tenors[own[0].row],
      cells: own.map((quote) => priceQuote(quote, data.model)).sort((a, b) => a.quote.strike - b.quote.strike),
    }));
  return rows.flatMap(({ cap, tenor, cells }, n) => {
    const spot = acrossStrikes(cells, cap.batch.annuity(), `the ${tenor} ${data.kind}`);
    const shorter = rows[n - 1];
    if (n === 0 || data.kind !== 'cap' || shorter.cap.index !== cap.index) return spot;
    const forward = cells.flatMap(({ quote, premium, tolerance }): PricedQuote[] => {
      const other = shorter.cells.find((cell) => cell.quote.strike === quote.strike);
      if (other)
        return [{ quote, shorter: other, premium: premium - other.premium, tolerance: tolerance + other.tolerance }];
      return unquoted ? [{ quote, premium: premium - unquoted(shorter.cap, quote.strike), tolerance }] : [];
    });
    const annuity = cap.batch.annuity() - shorter.cap.batch.annuity();
    return [...spot, ...acrossStrikes(forward, annuity, `the cap from ${shorter.tenor} to ${tenor}`)];
  });
}

/** Each offending quote, with what is wrong. */
export function arbitrageIn(surface: Surface): Map<VolQuote, string> {
  const { data, quotes, failures } = surface.stripped ?? surface;
  const found = new Map<VolQuote, string>();
  for (const quote of quotes) {
    const hasFailed = failures.some(({ row, column }) => row === quote.row && column === quote.column);
    if (hasFailed && quote.cap.batch.count > 0 && isInModelDomain(data.model, quote))
      found.set(quote, 'no caplet vol gives this cap its price after the shorter quotes');
  }
  for (const { marked, why } of violationsAmong(surface, quotes)) if (!found.has(marked)) found.set(marked, why);
  return found;
}

/** A quote involved in an arbitrage. `size` is the premium in question, as a share of notional. */
export interface Suspicion {
  quote: VolQuote;
  size: number;
  why: string;
  /** For a quote that stands out from its neighbours: the vol that they suggest. */
  likelyVol?: number;
}

/** A quote is an outlier if its deviation from its neighbours is this share of the largest, and explains this much. */
const OUTLIER_SHARE = 0.75;

/** One mistyped quote puts its neighbours in violations too. Where it stands out, it alone is suspected. */
function suspectsIn(
  { legs, size, why }: Violation,
  model: VolModel,
  deviationOf: (quote: VolQuote) => number,
): Suspicion[] {
  const scored = legs.map((leg) => ({ ...leg, deviation: -Math.sign(leg.quantity) * deviationOf(leg.quote) }));
  const largest = Math.max(...scored.map(({ deviation }) => deviation));
  const outliers = scored
    .filter(({ deviation }) => deviation > 0 && deviation >= OUTLIER_SHARE * largest)
    .map(({ quote, quantity }) => {
      // Vega would not do: a vol with a slipped decimal has next to none.
      const likelyVol = quote.vol - deviationOf(quote);
      const error = Math.abs(
        priceQuote({ ...quote, vol: likelyVol }, model).premium - priceQuote(quote, model).premium,
      );
      return { quote, likelyVol, error, explained: error * Math.abs(quantity) };
    })
    .filter(({ explained }) => explained >= OUTLIER_SHARE * size);
  return outliers.length > 0
    ? outliers.map(({ quote, likelyVol, error }) => ({ quote, size: Math.max(size, error), why, likelyVol }))
    : legs.map(({ quote }) => ({ quote, size, why }));
}

/** Among the vols that deals are priced on: with filled cells, and without the quotes that were not stripped. */
export function findSuspectQuotes(surface: Surface): Suspicion[] {
  const stripped = { ...(surface.stripped ?? surface), level: undefined };
  const { data, relative, columns, atm } = stripped;
  const solved = relative?.flatMap(({ knots }) => knots) ?? [...columns, atm].flatMap((strip) => strip?.quotes ?? []);
  const used = surface.smooth ? surface.quotes : solved;
  const premiumOn = ({ batch }: QuotedCap, strike: number): number =>
    timeValueOn(stripped, batch, strike) + batch.total(batch.forward.map((forward) => Math.max(0, forward - strike)));
  const deviationOf = memoise(departuresIn(data, used));
  return violationsAmong(surface, used, relative && premiumOn).flatMap((found) =>
    suspectsIn(found, data.model, deviationOf),
  );
}
