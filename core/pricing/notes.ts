/** What a price rests on that its reader might not assume. */
import { percent } from '../basics/words';
import type { BuiltCurve } from '../curves/bootstrap';
import { curveWarnings, type CurveWarning } from '../curves/curve-warnings';
import { PLAUSIBLE_RATE } from '../curves/rates';
import { toIso, type Day } from '../dates/day';
import type { NextPeriod } from '../products/definition';
import { isOnEarlierRule } from '../trades/dates';
import { idleFieldNotes } from '../trades/idle-fields';
import { isStruckAllIn, marginIn } from '../trades/loan-rate';
import { productOf } from '../trades/products';
import { shareLeft } from '../trades/unwinds';
import { firstUnpaid, modelOf, type Pricer } from './kernel';
import type { ResolvedTrade } from './resolve';
import { surfaceNotes } from './surface-notes';

/** For a price that reads the curve between two days: each quote set aside there, and the forward that strays furthest. */
function addCurveNotes(built: BuiltCurve, from: Day, to: Day, notes: string[]): void {
  const { setAside, strayForwards } = curveWarnings(built);
  if (setAside.length + strayForwards.length === 0) return;
  const concerns = (warning: CurveWarning): boolean => warning.from < to && warning.to > from;
  for (const warning of setAside) if (concerns(warning)) notes.push(warning.text);
  const stray = strayForwards.find(concerns);
  if (stray) notes.push(stray.text);
}

function nextPeriod({ resolved, forward, rootTime }: Pricer, caplet: number): NextPeriod {
  const id = resolved.period[caplet];
  return {
    period: resolved.periods[id],
    strikes: [resolved.strikes[0][caplet], resolved.strikes[1][caplet]],
    forward: forward[id],
    isFixed: rootTime[id] === 0,
  };
}

/** What an all-in strike is on the index, and a floor on the index that looks as if it were meant all-in. */
function marginNotes({ resolved, forward }: Pricer, { terms, skipped, from }: ResolvedTrade, first: number): string[] {
  const { strikes, linear } = productOf(terms);
  if (linear) return [];
  const levels = strikes.map((_, column) => resolved.strikes[column][first]);
  if (isStruckAllIn(terms)) {
    const onIndex = levels.map((level) => percent(Number(level.toFixed(7)))).join(' / ');
    return [`In the next period, the all-in strike is ${onIndex} on the index, which is what any vol is of.`];
  }
  const margin = marginIn(terms, skipped + first - from);
  const floor = levels[strikes.indexOf('floorStrike')] ?? -Infinity;
  return margin > 0 && !terms.strikeOn && floor > Math.max(margin, forward[resolved.period[first]])
    ? [
        'The floor strike is taken as on the index, and is above its forward. If it includes the margin, make it all-in.',
      ]
    : [];
}

function stubNotes({ resolved }: Pricer, { to }: ResolvedTrade, first: number): string[] {
  return Array.from(resolved.period.subarray(first, to)).flatMap((id) => {
    const { start, rate } = resolved.periods[id];
    const names = rate.tenors?.map((tenor) => tenor.rate.index.name) ?? [];
    const how = names.length > 1 ? 'is interpolated between' : 'is set on';
    return names.length > 0 ? [`The period from ${toIso(start)} ${how} ${names.join(' and ')}.`] : [];
  });
}

/** For a deal that has just been priced. */
export function dealNotes(pricer: Pricer, deal: ResolvedTrade): string[] {
  const { resolved, market } = pricer;
  const first = firstUnpaid(pricer, deal);
  if (first === deal.to) return [deal.terms.unwinds ? 'Every period is paid or unwound.' : 'Every period is paid.'];
  const { index } = deal.terms;
  const product = productOf(deal.terms);
  const projection = market.projection(index);
  const discounting = market.discounting(index);
  const { surface, calibrated, undiscounted, notes: ofModel = [] } = modelOf(pricer, deal);
  const vols = (calibrated ? market.surfaceFor(index).surface : surface)?.data;
  const notes = [...ofModel];
  if (isOnEarlierRule(deal.terms, market))
    notes.push(
      'Its per-period lists fit only the schedule that version 1.0.0 rolled, so it is priced on that. Check its dates against the confirmation.',
    );
  if (deal.terms.unwinds) notes.push(`After unwinds, ${percent(shareLeft(deal.terms))} of the notional is left.`);
  if (projection.data.illustrative || discounting.data.illustrative || vols?.illustrative) {
    notes.push('Priced on illustrative data, not on market quotes.');
  }
  const carried = projection.data.quotedOn ?? discounting.data.quotedOn ?? vols?.quotedOn;
  if (carried) notes.push(`Some quotes are those of ${carried}, carried to this date.`);
  if (Math.abs(resolved.strikes[0][first]) > PLAUSIBLE_RATE && !product.fixedLeg)
    notes.push(`The strike is ${percent(resolved.strikes[0][first])}: check its unit.`);
  if ((deal.terms.margin ?? deal.terms.gearing) !== undefined) notes.push(...marginNotes(pricer, deal, first));
  if (projection.index !== index) notes.push(`Forwards are projected from the ${projection.index} curve.`);
  if (deal.terms.stubRate === 'interpolated') notes.push(...stubNotes(pricer, deal, first));
  const lastNode = Math.min(projection.days[projection.days.length - 1], discounting.days[discounting.days.length - 1]);
  const last = resolved.periods[resolved.period[deal.to - 1]];
  if ((deal.terms.fixingAt === 'end' ? last.rate.to : last.end) > lastNode + 7)
    notes.push(`The curve is extrapolated beyond ${toIso(lastNode)}.`);
  const discountsToo = projection === discounting && !undiscounted;
  const firstRead = discountsToo ? market.asOf : resolved.periods[resolved.period[first]].rate.from;
  addCurveNotes(projection, firstRead, Math.max(last.rate.to, discountsToo ? last.pay : 0), notes);
  if (projection !== discounting && !undiscounted) addCurveNotes(discounting, market.asOf, last.pay, notes);
  if (product.notes) notes.push(...product.notes(deal.terms, nextPeriod(pricer, first), market));
  if (surface && !product.model) notes.push(...surfaceNotes(pricer, deal, surface, first));
  notes.push(...idleFieldNotes(deal.terms));
  return notes;
}
