/** The status of deals' confirmations, and their UTIs. A package has one confirmation, so its legs share a status. */
import { z } from 'zod';
import { InputError } from '../../../core/api/basics';
import { NEUTRAL_LOCALE, TRADE_FIELDS } from '../../../core/api/text';
import { CONFIRMATION_STATUSES, confirmationOf, describeHeld, parseStoredTrade } from '../../../core/api/trades';
import type { DealVersion } from '../../../db/deals';
import { commitDeals, reviewDeals } from '../dealing/commit';
import {
  dealVersionSchema,
  loadDeal,
  loadDealsAtVersions,
  proposeChanges,
  type ProposedChange,
} from '../dealing/propose';
import { confirmedSchema } from '../shared/confirmation';
import { method, type Desk } from '../shared/desk';
import { legsByDeal } from '../shared/packages';
import { indicesIn } from '../shared/working-market';

function withPackageLegs(desk: Desk, ids: readonly string[]): DealVersion[] {
  const packages = legsByDeal(desk);
  const all = [...new Set(ids.flatMap((id) => packages.get(id)?.deals ?? id))];
  const find = desk.store.deals.finder(all);
  return all.map((id) => loadDeal(desk, id, find));
}

/** A deal that is given no `uti` keeps the one that it has. */
const confirmationInput = z.strictObject({
  deals: z.array(dealVersionSchema.extend({ uti: z.string().max(200).optional() })).min(1),
  status: z.enum(CONFIRMATION_STATUSES),
});

function proposeStatus(desk: Desk, { deals, status }: z.infer<typeof confirmationInput>): ProposedChange[] {
  const typed = new Map(deals.map(({ id, uti }) => [id, uti]));
  const missing = withPackageLegs(desk, [...typed.keys()]).find(({ id }) => !typed.has(id));
  if (missing) throw new InputError(`A package has one confirmation. Select its leg ${missing.id} too.`);
  return proposeChanges(desk, loadDealsAtVersions(desk, deals), '', ({ id, terms }) => {
    const uti = TRADE_FIELDS.uti.read(typed.get(id) ?? terms.uti ?? '', NEUTRAL_LOCALE) || undefined;
    if (confirmationOf(terms) === status && terms.uti === uti) return undefined;
    const confirmation = status === 'to-send' ? undefined : status;
    return { event: 'confirmed', terms: parseStoredTrade({ ...terms, confirmation, uti }) };
  });
}

export const confirmationMethods = {
  /** The chosen deals, with the other legs of their packages. */
  confirmations: method('save', z.strictObject({ ids: z.array(z.string()).min(1) }), (desk, { ids }) => {
    const indices = indicesIn(desk);
    return withPackageLegs(desk, ids).map(({ id, version, terms }) => ({
      id,
      version,
      summary: describeHeld(terms, indices),
      status: confirmationOf(terms),
      uti: terms.uti ?? '',
    }));
  }),

  confirmationWarnings: method('view', confirmationInput, (desk, input) =>
    reviewDeals(desk, proposeStatus(desk, input)),
  ),

  setConfirmation: method('save', confirmationInput.extend({ confirmed: confirmedSchema }), (desk, input) =>
    desk.store.transaction(() => commitDeals(desk, proposeStatus(desk, input), input).ids.length),
  ),
};
