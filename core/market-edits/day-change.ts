/** How far quotes have moved since an earlier market. Made-up figures are compared only with made-up ones. */
import { fxQuotes, impliedQuote } from '../market/fx-quotes';
import type { IndexName } from '../indices/indices';
import type { Market } from '../market/market';
import type { MarketData } from '../market/schema';
import { curveInputs } from './curve-analytics';
import { surfaceAnalytics, type SurfaceTerms } from './surface-analytics';

/** Both markets' own curve or surface for an index, if the two can be compared. */
function comparable<T extends { index: IndexName; illustrative?: boolean | undefined }>(
  before: readonly T[],
  after: readonly T[],
  index: IndexName,
): [T, T] | undefined {
  const previous = before.find((part) => part.index === index);
  const next = after.find((part) => part.index === index);
  return previous && next && !previous.illustrative === !next.illustrative ? [previous, next] : undefined;
}

/** By the quote's label, in its own unit. A quote that the earlier market lacks is left out. */
export function curveChanges(before: MarketData, after: MarketData, index: IndexName): Record<string, number> {
  const curves = comparable(before.curves, after.curves, index);
  if (!curves) return {};
  const previous = new Map(curveInputs(curves[0]).map(({ label, value }) => [label, value]));
  return Object.fromEntries(
    curveInputs(curves[1]).flatMap(({ label, value }) => {
      const from = previous.get(label);
      return from === undefined ? [] : [[label, value - from]];
    }),
  );
}

/** By tenor: one for each strike and then the at-the-money one, with both surfaces put in the same terms. */
export function volChanges(
  before: Market,
  after: Market,
  index: IndexName,
  terms: SurfaceTerms,
): Record<string, (number | null)[]> {
  const surfaces = comparable(before.data.surfaces, after.data.surfaces, index);
  if (!surfaces) return {};
  const previous = surfaceAnalytics(surfaces[0], terms, before);
  const next = surfaceAnalytics(surfaces[1], terms, after);
  const columns = [
    ...next.strikes.map((strike) => (previous.relative === next.relative ? previous.strikes.indexOf(strike) : -1)),
    previous.strikes.length,
  ];
  return Object.fromEntries(
    next.rows.map(({ tenor, cells }) => {
      const held = previous.rows.find((row) => row.tenor === tenor)?.cells;
      const changes = cells.map(({ vol }, n) => {
        const from = columns[n] < 0 ? null : (held?.[columns[n]].vol ?? null);
        return vol === null || from === null ? null : vol - from;
      });
      return [tenor, changes];
    }),
  );
}

/** By pair, as a share of the earlier rate, which may be a cross. */
export function fxChanges(before: MarketData, after: MarketData): Record<string, number> {
  if (!before.fxIllustrative !== !after.fxIllustrative) return {};
  return Object.fromEntries(
    fxQuotes(after).flatMap(({ pair, rate }) => {
      const from = impliedQuote(before, pair);
      return from ? [[pair, rate / from.rate - 1]] : [];
    }),
  );
}
