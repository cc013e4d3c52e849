/** A portfolio's risk, laid out as its market is. */
import { InputError } from '../basics/errors';
import type { CurveData } from '../curves/schema';
import { fromIso, yearsBetween } from '../dates/day';
import { compacted } from '../instruments/book';
import { groupBy } from '../math/arrays';
import { bookWarnings } from '../pricing/book-warnings';
import { carryOf } from '../risk/daily-carry';
import { addedRisk, noRisk, straddleRisk } from '../risk/quote-sensitivities';
import { fullRisk, quoteLabels, totalsOf } from '../risk/summary';
import type { Portfolio } from './portfolio';
import type { RiskResult } from './results';
import { failedTrade } from './rows';

/** From per basis point of rate to per 0.0001 of the figure in the file, which may be a price or a discount factor. */
function perQuoted({ quotes, discountFactors }: CurveData, asOf: number, perBp: number[]): number[] {
  if (quotes) return perBp.map((delta, row) => (quotes[row].type === 'future' ? -delta / 100 + 0 : delta));
  return Object.entries(discountFactors ?? {}).map(([date, factor], row) =>
    perBp[row] === 0 ? 0 : -perBp[row] / (factor * yearsBetween(asOf, fromIso(date))),
  );
}

/** `lackingAt` is the position in the portfolio of each trade that the result lacks. */
export function portfolioRisk({ ids, resolved, market }: Portfolio): { result: RiskResult; lackingAt: number[] } {
  const { data } = market;
  const outcomes: unknown[] = [...resolved.deals];
  const readable = resolved.deals.flatMap((deal, position) => (deal instanceof InputError ? [] : [{ deal, position }]));
  let all = noRisk(data);
  const totals = Array.from(
    groupBy(readable, ({ deal }) => market.indices.currencyOf(deal.terms.index)),
    ([currency, held]) => {
      const book = compacted(
        resolved,
        held.map(({ deal }) => deal),
      );
      const found = fullRisk(book, market);
      held.forEach(({ position }, n) => (outcomes[position] = found.values[n]));
      all = addedRisk(all, found);
      const { value, delta, gamma, theta } = totalsOf(found, market);
      return {
        currency,
        pv: value,
        deltaPerBp: delta,
        gammaPerBp: gamma,
        thetaPerDay: theta,
        carryPerDay: carryOf(book, market, found.values),
        ownVega: found.ownVega,
      };
    },
  );
  const lacking = outcomes.flatMap((outcome, position) =>
    outcome instanceof InputError ? [{ position, row: failedTrade(ids[position], outcome) }] : [],
  );
  const curves = data.curves.map((curve, part) => ({
    index: curve.index,
    delta: perQuoted(curve, market.asOf, all.delta[part]),
    labels: quoteLabels(curve),
    deltaPerBp: all.delta[part],
  }));
  const surfaces = data.surfaces.map(({ index, vols, atm, straddles }, part) => ({
    index,
    vega: all.vega[part].slice(0, vols.length).map((cells) => cells.slice(0, -1)),
    ...(atm && { atm: all.vega[part].slice(0, atm.length).map((cells) => cells[cells.length - 1]) }),
    ...(straddles && { straddles: straddleRisk(all, market, part) }),
  }));
  const warnings = bookWarnings(resolved, market, (position) => ids[position]);
  return {
    result: { curves, surfaces, totals, warnings, lacking: lacking.map(({ row }) => row) },
    lackingAt: lacking.map(({ position }) => position),
  };
}
