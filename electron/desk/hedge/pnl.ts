/** P&L between two markets: which deals were held at each, and what each of them made. */
import { InputError } from '../../../core/basics/errors';
import { counted } from '../../../core/basics/text';
import { isEconomic } from '../../../core/dealing/changed-terms';
import { differingFields } from '../../../core/formats/differences';
import type { Market } from '../../../core/market/market';
import { groupBy, sum } from '../../../core/math/arrays';
import {
  allOf,
  explainHeld,
  nothingExplained,
  paidBy,
  PARTS,
  worthIn,
  type Explained,
} from '../../../core/risk/explain';
import { describeHeld } from '../../../core/trades/describe';
import type { DealVersion } from '../../../db/deals';
import { cached, type Desk } from '../shared/desk';
import { allDeals, resolvePositions, filterPositions, type Positions } from '../shared/positions';
import { describeMarkCorrections } from '../shared/repriced-marks';
import {
  compactPositions,
  pricingFailures,
  inCurrency,
  inScope,
  type PricingFailures,
  type Scope,
} from '../shared/scope';
import { changedSinceMark, versionsAsOf, versionsForMarket } from '../shared/version-filters';
import { indicesIn, marketOf, workingMarket } from '../shared/working-market';

/** The deals that go with a market, in two parts: the ones that still stand so, which are resolved already, and the rest. */
export function positionsAt(
  desk: Desk,
  name: string,
  id: number | null,
  { data: { asOf }, indices }: Market,
): Positions[] {
  const compute = (): Positions[] => {
    const current = allDeals(desk);
    const holds = id === null ? versionsAsOf(desk, asOf) : versionsForMarket(desk, id, asOf);
    if (indices.key !== current.resolved.indices.key) return [resolvePositions(desk.store.deals.list(holds), indices)];
    const changed = new Set(current.versions.filter((held) => !holds(held)).map((held) => held.id));
    if (changed.size === 0) return [current];
    return [
      filterPositions(current, holds),
      resolvePositions(
        desk.store.deals.list((entry) => changed.has(entry.id) && holds(entry)),
        indices,
      ),
    ];
  };
  return cached(
    desk,
    `held at the ${name}`,
    ['deals', 'library'],
    compute,
    `${id} ${asOf} ${workingMarket(desk).asOf} ${indices.key}`,
  );
}

/** Of every version that the scope has held, though its deal has since been moved, cancelled or corrected. */
export function currenciesEverHeld(desk: Desk, scope: Omit<Scope, 'currency'>): string[] {
  const { versions } = allDeals(desk);
  const changed = versions.filter(({ version, action }) => version > (action === 'matured' ? 2 : 1));
  const earlier = [...desk.store.deals.versionsOfEach(changed.map(({ id }) => id)).values()].flat();
  const { currencyOf } = indicesIn(desk);
  const held = [...versions, ...earlier].filter(inScope(desk, scope));
  return [...new Set(held.map(({ terms }) => currencyOf(terms.index)))].sort();
}

/** Empty unless a market's mark was taken before some of its day's changes were entered. */
function overtakenInWords(desk: Desk, id: number, within: (version: DealVersion) => boolean): string {
  const mark = desk.store.marks.active().find(({ marketId }) => marketId === id);
  const late = mark ? changedSinceMark(desk, mark).filter(within) : [];
  return mark && late.length > 0
    ? `The mark of ${mark.asOf} was taken before changes to ${counted(late.length, 'deal')} of that day or earlier, such as ${late[0].id}. They count after it, unless that day is marked again.`
    : '';
}

/** Empty unless deals have changes of a later day than the market in use, which a P&L up to it leaves out. */
function aheadInWords(desk: Desk, within: (version: DealVersion) => boolean): string {
  const { asOf } = workingMarket(desk).data;
  const holds = versionsAsOf(desk, asOf);
  const ahead = allDeals(desk).versions.filter((held) => held.action !== 'matured' && !holds(held) && within(held));
  return ahead.length > 0
    ? `The market in use is of ${asOf}, so what was booked or changed after that day is left out: ${counted(ahead.length, 'deal')}, such as ${ahead[0].id}.`
    : '';
}

/** Empty unless a deal came, went or was amended with an old payment that has no fixing. An unwind changes no such payment. */
function unfixedInWords(changed: Positions[], from: Market, to: Market): string {
  const unfixed = changed.flatMap(({ resolved, versions }) => {
    const paid = paidBy(resolved, to, from.asOf);
    return versions.filter((_, n) => paid[n].includes(null));
  });
  const ids = [...groupBy(unfixed, ({ id }) => id)]
    .filter(
      ([, both]) =>
        both.length === 1 ||
        differingFields(both[0].terms, both[1].terms).some((field) => field !== 'unwinds' && isEconomic(field)),
    )
    .map(([id]) => id);
  return ids.length > 0
    ? `Payments up to ${from.data.asOf} that lack a fixing count as nothing, in ${counted(ids.length, 'new or changed deal')}, such as ${ids[0]}. Settlements lists the missing fixings.`
    : '';
}

/** Each deal's version. Where a holiday or an index was `redefined`, its dates too: a deal whose dates moved has changed. */
function editionsIn({ versions, resolved }: Positions, redefined: boolean): [id: string, edition: string][] {
  return versions.map(({ id, version }, n) => {
    const deal = resolved.deals[n];
    const periods = redefined && !(deal instanceof InputError) ? [...resolved.period.subarray(deal.from, deal.to)] : [];
    const dates = periods.map((period) => {
      const { start, end, pay, accrual, rate } = resolved.periods[period];
      return [start, end, pay, accrual, rate.fixingDate, rate.from, rate.to];
    });
    return [id, [version, ...dates].join()];
  });
}

export interface Pnl {
  dates: [string, string];
  total: Explained;
  count: number;
  /** The deals that made or lost the most. */
  largest: (Explained & { id: string; summary: string })[];
  failures: PricingFailures;
  /** How the marks of these dates differ from the values used here; empty if they do not. */
  corrected: string;
  /** Which changes came too late for these markets; empty if none did. */
  overtaken: string;
  /** Which old payments are left out for want of a fixing; empty if none is. */
  unfixed: string;
}

export function explainPnl(desk: Desk, scope: Scope, fromId: number | null, toId: number | null, listed = 200): Pnl {
  const from = marketOf(desk, fromId);
  const to = marketOf(desk, toId);
  const within = inScope(desk, scope);
  const ofCurrency = inCurrency(scope.currency, to.indices);
  const shown = (version: DealVersion): boolean => within(version) && ofCurrency(version);
  const counts = (version: DealVersion): boolean => !version.cancelled && shown(version);
  const [atStart, atEnd] = [positionsAt(desk, 'start', fromId, from), positionsAt(desk, 'end', toId, to)].map((parts) =>
    parts.map((part) => filterPositions(part, counts)),
  );
  const notIn = (others: Positions[]): ((part: Positions) => Positions) => {
    const redefined = from.indices.key !== to.indices.key;
    const theirs = new Map(others.flatMap((other) => editionsIn(other, redefined)));
    return (part) => {
      const ours = new Map(editionsIn(part, redefined));
      return compactPositions(filterPositions(part, ({ id }) => theirs.get(id) !== ours.get(id)));
    };
  };
  const held = atStart.map(compactPositions);
  const gone = atStart.map(notIn(atEnd));
  const come = atEnd.map(notIn(atStart));

  // A version comes and goes with all that it has ever paid, so that the result is the same however the days are cut.
  const changed = (sign: number, { resolved }: Positions): (Explained | InputError)[] => {
    const paid = paidBy(resolved, to, from.asOf);
    return worthIn(resolved, to, from).map((worth, n) => {
      if (worth instanceof InputError) return worth;
      const total = sign * (allOf(worth) + sum(paid[n].map((amount) => amount ?? 0)));
      return { ...nothingExplained(), deals: total, total };
    });
  };
  const outcomes = [
    ...held.flatMap(({ resolved }) => explainHeld(resolved, from, to, desk.progress)),
    ...gone.flatMap((part) => changed(-1, part)),
    ...come.flatMap((part) => changed(1, part)),
  ];
  const entries = [...held, ...gone, ...come]
    .flatMap(({ versions }) => versions)
    .map((version, n) => ({ version, outcome: outcomes[n] }));
  const deals = [...groupBy(entries, ({ version }) => version.id).values()].map((parts) => ({
    version: parts[parts.length - 1].version,
    outcome:
      parts.find(({ outcome }) => outcome instanceof InputError)?.outcome ?? added(parts.map(({ outcome }) => outcome)),
  }));
  const explained = deals.flatMap(({ version, outcome }) =>
    outcome instanceof InputError ? [] : [{ version, outcome }],
  );
  return {
    dates: [from.data.asOf, to.data.asOf],
    total: added(explained.map(({ outcome }) => outcome)),
    count: explained.length,
    corrected: [...new Set([from.data.asOf, to.data.asOf])]
      .map((asOf) => describeMarkCorrections(desk, asOf, counts))
      .join(' ')
      .trim(),
    overtaken: [...new Set([fromId, toId])]
      .map((id) => (id === null ? aheadInWords(desk, shown) : overtakenInWords(desk, id, shown)))
      .join(' ')
      .trim(),
    unfixed: unfixedInWords([...gone, ...come], from, to),
    largest: explained
      .sort((a, b) => Math.abs(b.outcome.total) - Math.abs(a.outcome.total))
      .slice(0, listed)
      .map(({ version, outcome }) => ({
        ...outcome,
        id: version.id,
        summary: describeHeld(version.terms, to.indices),
      })),
    failures: pricingFailures(
      deals.map(({ version }) => version),
      deals.map(({ outcome }) => outcome),
    ),
  };
}

function added(outcomes: (Explained | InputError)[]): Explained {
  const total = nothingExplained();
  for (const outcome of outcomes)
    if (!(outcome instanceof InputError)) for (const part of [...PARTS, 'total'] as const) total[part] += outcome[part];
  return total;
}
