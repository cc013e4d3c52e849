/** Which quotes and deals are legs of a package, and what keeps them together. */
import { InputError } from '../../../core/basics/errors';
import { quoted } from '../../../core/basics/words';
import type { DealVersion } from '../../../db/deals';
import type { Package } from '../../../db/packages';
import type { Desk } from './desk';

export function readPackage(desk: Desk, id: string): Package {
  const found = desk.store.packages.find(id);
  if (!found) throw new InputError(`There is no package ${quoted(id)}`);
  return found.body;
}

/** The id of each quote's package. */
export const packagesByQuote = (desk: Desk): Map<number, string> =>
  new Map(desk.store.packages.list().flatMap(({ id, body }) => body.quotes.map((quote) => [quote, id])));

/** In the order of the legs, cancelled or not. None if it is not traded. */
export function dealsOf(desk: Desk, held: Package): DealVersion[] {
  const ids = held.quotes.flatMap((id) => desk.store.quotes.outcomesOf(id).at(-1)?.dealId ?? []);
  const find = desk.store.deals.finder(ids);
  return ids.flatMap((id) => find(id) ?? []);
}

/** Each package with the ids of its deals. */
function dealtPackages(desk: Desk): { id: string; deals: string[] }[] {
  const packages = desk.store.packages.list();
  if (packages.length === 0) return [];
  const outcomes = desk.store.quotes.outcomes();
  return packages.map(({ id, body }) => ({
    id,
    deals: body.quotes.flatMap((quote) => outcomes.get(quote)?.at(-1)?.dealId ?? []),
  }));
}

/** The id of each deal's package. */
export const packagesByDeal = (desk: Desk): Map<string, string> =>
  new Map(dealtPackages(desk).flatMap(({ id, deals }) => deals.map((deal) => [deal, id])));

export function refusePartOfPackage(desk: Desk, ids: readonly number[]): void {
  const chosen = new Set(ids);
  for (const { id, body } of desk.store.packages.list()) {
    const count = body.quotes.filter((quote) => chosen.has(quote)).length;
    if (count > 0 && count < body.quotes.length)
      throw new InputError(
        `Package ${id} has one price for all its legs. Select ${body.quotes.map((quote) => `Q${quote}`).join(', ')} together.`,
      );
  }
}

export function loneLegQueries(desk: Desk, deal: string): string[] {
  const id = packagesByDeal(desk).get(deal);
  return id ? [`${deal} is one leg of package ${id}. This unwinds it alone, and leaves the other legs.`] : [];
}

/** Call inside the transaction that changed these deals. */
export function refuseSplitPackages(desk: Desk, changed: readonly { id: string }[]): void {
  const ids = new Set(changed.map(({ id }) => id));
  const touched = dealtPackages(desk).filter(({ deals }) => deals.some((deal) => ids.has(deal)));
  const find = desk.store.deals.finder(touched.flatMap(({ deals }) => deals));
  for (const { id, deals: legs } of touched) {
    const deals = legs.flatMap((leg) => find(leg) ?? []);
    if (new Set(deals.map(({ cancelled }) => cancelled)).size > 1)
      throw new InputError(
        `The legs of package ${id} stand or are cancelled together. Select ${deals.map((deal) => deal.id).join(', ')}.`,
      );
  }
}
