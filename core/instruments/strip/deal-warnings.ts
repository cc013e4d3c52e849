/** What a price rests on that its reader might not assume. */
import { attempt, InputError } from '../../basics/errors';
import { percent } from '../../basics/text';
import { warning, type Warning } from '../../basics/warnings';
import { PLAUSIBLE_RATE } from '../../curves/rates';
import { fromIso, toIso } from '../../dates/day';
import type { Market } from '../../market/market';
import { provenanceWarnings, type MarketInputs } from '../../market/provenance';
import type { NextPeriod } from '../../products/strip-pricing';
import { usesLegacyRoll } from '../../trades/dates';
import { ignoredFieldWarnings } from '../../trades/ignored-fields';
import { isStruckAllIn, marginIn } from '../../trades/loan-rate';
import { premiumPayments } from '../../trades/premium';
import { productOf, stripPricingOf } from '../../trades/products';
import type { Trade } from '../../trades/schema';
import { remainingShare } from '../../trades/unwinds';
import { addCurveWarnings } from './curve-warnings';
import { firstUnpaid, modelOf, pricerOfOne, type Pricer } from './kernel';
import type { ResolvedTrade } from './resolve';
import { volWarnings } from './vol-warnings';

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
function marginWarnings(
  { resolved, forward }: Pricer,
  { terms, skipped, from }: ResolvedTrade,
  first: number,
): Warning[] {
  const { strikes, linear } = productOf(terms);
  if (linear) return [];
  const levels = strikes.map((_, column) => resolved.strikes[column][first]);
  if (isStruckAllIn(terms)) {
    const onIndex = levels.map((level) => percent(Number(level.toFixed(7)))).join(' / ');
    return [
      warning(
        'terms-note',
        `In the next period, the all-in strike is ${onIndex} on the index, which is what any vol is of.`,
      ),
    ];
  }
  const margin = marginIn(terms, skipped + first - from);
  const floor = levels[strikes.indexOf('floorStrike')] ?? -Infinity;
  return margin > 0 && !terms.strikeOn && floor > Math.max(margin, forward[resolved.period[first]])
    ? [
        warning(
          'check-terms',
          'The floor strike is taken as on the index, and is above its forward. If it includes the margin, make it all-in.',
        ),
      ]
    : [];
}

function stubWarnings({ resolved }: Pricer, { to }: ResolvedTrade, first: number): Warning[] {
  return Array.from(resolved.period.subarray(first, to)).flatMap((id) => {
    const { start, rate } = resolved.periods[id];
    const names = rate.tenors?.map((tenor) => tenor.rate.index.name) ?? [];
    const how = names.length > 1 ? 'is interpolated between' : 'is set on';
    return names.length > 0
      ? [warning('terms-note', `The period from ${toIso(start)} ${how} ${names.join(' and ')}.`)]
      : [];
  });
}

function addTermsWarnings(pricer: Pricer, deal: ResolvedTrade, first: number, warnings: Warning[]): void {
  const { resolved, market } = pricer;
  const { terms } = deal;
  const product = productOf(terms);
  if (usesLegacyRoll(terms, market))
    warnings.push(
      warning(
        'check-terms',
        'Its per-period lists fit only the schedule that version 1.0.0 rolled, so it is priced on that. Check its dates against the confirmation.',
      ),
    );
  if (terms.unwinds)
    warnings.push(
      warning(
        'terms-note',
        `After ${terms.unwinds.some(({ novatedTo }) => novatedTo) ? 'novation' : 'unwinds'}, ${percent(remainingShare(terms))} of the notional is left.`,
      ),
    );
  if (Math.abs(resolved.strikes[0][first]) > PLAUSIBLE_RATE && !product.fixedLeg)
    warnings.push(warning('check-terms', `The strike is ${percent(resolved.strikes[0][first])}: check its unit.`));
  if ((terms.margin ?? terms.gearing) !== undefined) warnings.push(...marginWarnings(pricer, deal, first));
  if (terms.stubRate === 'interpolated') warnings.push(...stubWarnings(pricer, deal, first));
  const pricing = stripPricingOf(terms);
  if (pricing.warnings) warnings.push(...pricing.warnings(terms, nextPeriod(pricer, first), market));
}

const curvesOf = (market: Market, index: string): MarketInputs => ({
  projection: market.projection(index).data,
  discounting: market.discounting(index).data,
});

/** The curves and vols that a deal's price reads. */
export function marketInputsOf(pricer: Pricer, deal: ResolvedTrade): MarketInputs {
  const { index } = deal.terms;
  const { surface, calibrated } = modelOf(pricer, deal);
  return {
    ...curvesOf(pricer.market, index),
    vols: (calibrated ? pricer.market.surfaceFor(index).surface : surface)?.data,
  };
}

/** They are the same for every deal on an index, so they are worked out once per market. */
const provenanceOf = (market: Market, index: string, inputs: MarketInputs): Warning[] =>
  market.derived(`provenance ${index} ${inputs.vols !== undefined}`, () =>
    provenanceWarnings(inputs, market.data.asOf),
  );

const allPaid = ({ unwinds }: Trade): Warning[] => [
  warning('terms-note', unwinds ? 'Every period is paid or unwound.' : 'Every period is paid.'),
];

/** For a deal that has a price. They are in no order: see `ranked`. */
export function dealWarnings(pricer: Pricer, deal: ResolvedTrade): Warning[] {
  const { terms } = deal;
  const first = firstUnpaid(pricer, deal);
  if (first === deal.to) return allPaid(terms);
  const { undiscounted = false, warnings: ofModel = [] } = modelOf(pricer, deal);
  const warnings = [...ofModel, ...provenanceOf(pricer.market, terms.index, marketInputsOf(pricer, deal))];
  addTermsWarnings(pricer, deal, first, warnings);
  addCurveWarnings(pricer, deal, first, undiscounted, warnings);
  warnings.push(...volWarnings(pricer, deal, first), ...ignoredFieldWarnings(terms));
  return warnings;
}

/** Of one trade on its own; none if its dates, curves or vols cannot be had. */
export function tradeWarnings(trade: Trade, market: Market, warningsOf = dealWarnings): Warning[] {
  const found = attempt(() => {
    const { pricer, deal } = pricerOfOne(trade, market);
    return warningsOf(pricer, deal);
  });
  return found instanceof InputError ? [] : found;
}

/** For a figure that reads the deal's terms and curves but none of its vols, such as an implied vol. */
export function warningsWithoutVols(pricer: Pricer, deal: ResolvedTrade): Warning[] {
  const { market } = pricer;
  const { index } = deal.terms;
  const first = firstUnpaid(pricer, deal);
  if (first === deal.to) return allPaid(deal.terms);
  const warnings = [...provenanceOf(market, index, curvesOf(market, index))];
  addTermsWarnings(pricer, deal, first, warnings);
  addCurveWarnings(pricer, deal, first, false, warnings);
  return warnings;
}

/** For a figure that sets the premium against today's value. One with no date is taken as agreed on the trade date, or else the start. */
export function pastPremiumWarnings(trade: Trade, { asOf }: Pick<Market, 'asOf'>): Warning[] {
  const dealt = trade.tradeDate ?? trade.start ?? trade.dates?.[0];
  const past = premiumPayments(trade)
    .filter(({ amount }) => amount !== 0)
    .map(({ date }) => ({ dated: date !== undefined, day: date ?? (dealt ? fromIso(dealt) : asOf) }))
    .find(({ day }) => day < asOf);
  if (!past) return [];
  const lead = past.dated
    ? `The premium paid on ${toIso(past.day)}`
    : `The premium has no date, and the deal dates from ${toIso(past.day)}. That premium`;
  return [
    warning(
      'past-premium',
      `${lead} is set against today’s value of the periods that are left. To judge the price that was dealt, use that day’s market.`,
    ),
  ];
}
