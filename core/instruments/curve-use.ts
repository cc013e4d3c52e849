/** Curve warnings for a deal: proxy curves, extrapolation, gaps, excluded quotes and forward spikes. */
import { warning, type Warning } from '../basics/warnings';
import type { BuiltCurve } from '../curves/bootstrap';
import { curveWarnings, type CurveWarning } from '../curves/curve-warnings';
import { formatGap, isInside } from '../curves/gaps';
import { toIso, type Day } from '../dates/day';
import type { IndexName } from '../indices/indices';
import type { Market } from '../market/market';

/** For a price that reads the curve between two days: each excluded quote there, and the largest forward spike. */
function addQuoteWarnings(built: BuiltCurve, from: Day, to: Day, warnings: Warning[]): void {
  const { excluded, forwardSpikes } = curveWarnings(built);
  if (excluded.length + forwardSpikes.length === 0) return;
  const overlaps = (issue: CurveWarning): boolean => issue.from < to && issue.to > from;
  for (const issue of excluded) if (overlaps(issue)) warnings.push(warning('curve-quote-excluded', issue.text));
  const spike = forwardSpikes.find(overlaps);
  if (spike) warnings.push(warning('curve-spike', spike.text));
}

/** A forward start counts if this share of the deal's term lies in the gap that it starts in. */
const MATERIAL_SHARE = 0.25;

/** Quotes pin the mean forward across a gap, so a deal that spans a whole one is not warned of it. */
function addGapWarning(built: BuiltCurve, start: Day | undefined, end: Day, asOf: Day, warnings: Warning[]): void {
  for (const gap of curveWarnings(built).gaps) {
    const endsInside = isInside(gap, end);
    const startsInside = start !== undefined && isInside(gap, start) && gap.to - start > MATERIAL_SHARE * (end - start);
    if (!endsInside && !startsInside) continue;
    warnings.push(
      warning(
        'curve-gap',
        `The ${built.index} curve has no quote ${formatGap(gap, asOf)}, and the deal ${endsInside ? 'ends' : 'starts'} in that gap, ` +
          'so its forwards are a guess.',
      ),
    );
  }
}

/** The part of its curves that a deal's price reads. */
export interface CurveUse {
  index: IndexName;
  /** Set if nothing of the deal comes before it. */
  forwardStart: Day | undefined;
  end: Day;
  projectsFrom: Day;
  projectsTo: Day;
  /** Undefined for a deal that is not discounted. */
  discountsTo: Day | undefined;
  /** Whether every rate is known. */
  isFixed: boolean;
}

export function addCurveWarnings(market: Market, use: CurveUse, warnings: Warning[]): void {
  const { index, end, discountsTo } = use;
  const projection = market.projection(index);
  const discounting = market.discounting(index);
  if (projection.index !== index)
    warnings.push(warning('curve-proxy', `Forwards are projected from the ${projection.index} curve.`));
  const lastNode = Math.min(projection.days[projection.days.length - 1], discounting.days[discounting.days.length - 1]);
  if (end > lastNode + 7)
    warnings.push(warning('curve-extrapolated', `The curve is extrapolated beyond ${toIso(lastNode)}.`));
  if (!use.isFixed) addGapWarning(projection, use.forwardStart, end, market.asOf, warnings);
  const discountsToo = projection === discounting && discountsTo !== undefined;
  const firstRead = discountsToo ? market.asOf : use.projectsFrom;
  addQuoteWarnings(projection, firstRead, Math.max(use.projectsTo, discountsToo ? discountsTo : 0), warnings);
  if (projection !== discounting && discountsTo !== undefined)
    addQuoteWarnings(discounting, market.asOf, discountsTo, warnings);
}
