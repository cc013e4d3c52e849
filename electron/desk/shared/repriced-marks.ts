/** Stored marks beside what their own markets give today. A mark itself never changes. */
import { decimalsOf } from '../../../core/basics/currency';
import { attempt, InputError } from '../../../core/basics/errors';
import { cash, counted } from '../../../core/basics/text';
import { groupBy, sum } from '../../../core/math/arrays';
import { resolvePositions } from '../../../core/portfolio/positions';
import { refused, repricing, type Repricing } from '../../../core/pricing/corrections';
import type { DealVersion } from '../../../db/deals';
import type { Mark } from '../../../db/marks';
import type { Desk } from './desk';
import { describeOrigin } from './releases';
import { markOn } from './version-filters';
import { indicesIn, marketOf } from './working-market';

export interface RepricedMark extends Repricing {
  id: string;
  asOf: string;
  currency: string;
  marked: number;
}

function repriced(desk: Desk, mark: Mark, held: (DealVersion & { value: number })[]): RepricedMark[] {
  if (held.length === 0) return [];
  const origin = describeOrigin(mark.release);
  const market = attempt(() => marketOf(desk, mark.marketId));
  const indices = market instanceof InputError ? indicesIn(desk) : market.indices;
  const { resolved } = resolvePositions(held, indices);
  return held.map(({ id, terms, value }, n) => ({
    id,
    asOf: mark.asOf,
    currency: indices.currencyOf(terms.index),
    marked: value,
    ...(market instanceof InputError ? refused(market, origin) : repricing(resolved.deals[n], market, value, origin)),
  }));
}

const differs = ({ why }: RepricedMark): boolean => why.length > 0;

/** The wanted deals that no longer reprice to their mark of this date, the furthest first. */
export function markCorrectionsOn(desk: Desk, asOf: string, wanted: (version: DealVersion) => boolean): RepricedMark[] {
  const mark = markOn(desk, asOf);
  const gap = ({ value, marked }: RepricedMark): number => Math.abs((value ?? 0) - marked);
  return (mark ? repriced(desk, mark, desk.store.deals.marked(mark.id).filter(wanted)) : [])
    .filter(differs)
    .sort((a, b) => gap(b) - gap(a));
}

/** One deal's marks that no longer reprice, the latest first. */
export function correctedMarksOf(desk: Desk, id: string): RepricedMark[] {
  return desk.store.marks
    .latest()
    .flatMap((mark, n, marks) => {
      desk.progress(n / marks.length);
      return repriced(desk, mark, desk.store.deals.marked(mark.id, id));
    })
    .filter(differs);
}

export interface Corrected {
  totals: { currency: string; count: number; marked: number; repriced: number }[];
  why: string[];
}

/** A deal that is now refused counts as nothing in `repriced`, and `why` says so. */
export const summed = (marks: RepricedMark[]): Corrected => ({
  totals: [...groupBy(marks, ({ currency }) => currency)].map(([currency, some]) => ({
    currency,
    count: some.length,
    marked: sum(some.map(({ marked }) => marked)),
    repriced: sum(some.map(({ value }) => value ?? 0)),
  })),
  why: [...new Set(marks.flatMap(({ why }) => why))].slice(0, 12),
});

/** For a figure that is priced afresh on a marked date. Empty if that mark still reprices. */
export function describeMarkCorrections(desk: Desk, asOf: string, wanted: (version: DealVersion) => boolean): string {
  const { totals, why } = summed(markCorrectionsOn(desk, asOf, wanted));
  const parts = totals.map(
    ({ currency, count, marked, repriced: now }) =>
      `${counted(count, 'deal')} marked at ${currency} ${cash(marked, decimalsOf(currency))} would now be ${cash(now, decimalsOf(currency))}`,
  );
  return parts.length > 0 ? `On the market of the mark of ${asOf}, ${parts.join('; ')}. ${why.join(' ')}` : '';
}
