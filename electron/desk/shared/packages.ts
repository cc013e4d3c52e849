/** Which quotes and deals are legs of a package, and what keeps them together. */
import { InputError, quoted } from '../../../core/api/basics';
import type { DealVersion } from '../../../db/deals';
import type { Package } from '../../../db/packages';
import type { Desk } from './desk';

export function readPackage(desk: Desk, id: string): Package {
  const record = desk.store.packages.find(id);
  if (!record) throw new InputError(`There is no package ${quoted(id)}`);
  return record.body;
}

/** The id of each quote's package. */
export const packagesByQuote = (desk: Desk): Map<number, string> =>
  new Map(desk.store.packages.list().flatMap(({ id, body }) => body.quotes.map((quote) => [quote, id])));

/** In the order of the legs, cancelled or not. None if it is not traded. */
export function packageDeals(desk: Desk, stored: Package): DealVersion[] {
  const ids = stored.quotes.flatMap((id) => desk.store.quotes.outcomesOf(id).at(-1)?.dealId ?? []);
  const find = desk.store.deals.finder(ids);
  return ids.flatMap((id) => find(id) ?? []);
}

/** Each package with the ids of its deals, once for each time that it was traded: a cancelled one can be traded again. */
function dealtPackages(desk: Desk): { id: string; deals: string[] }[] {
  const packages = desk.store.packages.list();
  if (packages.length === 0) return [];
  const outcomes = desk.store.quotes.outcomes();
  return packages.flatMap(({ id, body }) => {
    const byLeg = body.quotes.map((quote) => [
      ...new Set((outcomes.get(quote) ?? []).flatMap(({ dealId }) => dealId ?? [])),
    ]);
    return (byLeg.at(0) ?? []).map((_, time) => ({ id, deals: byLeg.flatMap((deals) => deals.at(time) ?? []) }));
  });
}

/** Each deal's package, with the ids of all its legs. */
export const legsByDeal = (desk: Desk): Map<string, { id: string; deals: string[] }> =>
  new Map(dealtPackages(desk).flatMap((dealt) => dealt.deals.map((deal) => [deal, dealt])));

/** The id of each deal's package. */
export const packagesByDeal = (desk: Desk): Map<string, string> =>
  new Map(Array.from(legsByDeal(desk), ([deal, { id }]) => [deal, id]));

export function requireWholePackages(desk: Desk, ids: readonly number[]): void {
  const chosen = new Set(ids);
  for (const { id, body } of desk.store.packages.list()) {
    const count = body.quotes.filter((quote) => chosen.has(quote)).length;
    if (count > 0 && count < body.quotes.length)
      throw new InputError(
        `Package ${id} has one price for all its legs. Select ${body.quotes.map((quote) => `Q${quote}`).join(', ')} together.`,
      );
  }
}
