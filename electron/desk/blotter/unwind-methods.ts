/** Unwinding a deal, or the same share of every leg of a package for one net fee. */
import { z } from 'zod';
import { dateSchema, InputError, sum } from '../../../core/api/basics';
import { allocateUnwindFee, applyUnwind, packageUnwindMids, unwindMid, type Unwind } from '../../../core/api/dealing';
import { readAmount, readTypedRate } from '../../../core/api/text';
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
import { localeSchema } from '../shared/inputs';
import { packageDeals, readPackage } from '../shared/packages';
import { indicesIn, workingMarket } from '../shared/working-market';

const typedUnwind = z.strictObject({
  date: dateSchema,
  share: z.string().max(60),
  fee: z.string().max(60),
  locale: localeSchema,
});
type TypedUnwind = z.infer<typeof typedUnwind>;
const unwindById = typedUnwind.extend({ id: z.string() });
const commitFields = { reason: z.string().max(1000), confirmed: confirmedSchema };

const readSize = ({ date, share, locale }: Omit<TypedUnwind, 'fee'>): Omit<Unwind, 'feeToUs'> => ({
  date,
  share: readTypedRate(share, locale.decimal),
});

function readFee({ fee, locale }: TypedUnwind): number {
  if (fee.trim() === '') throw new InputError('Type the fee, or 0 if there is none', 'fee');
  return readAmount(fee, locale.decimal);
}

/** `fees` are to us, one for each deal. */
const proposeUnwinds = (
  desk: Desk,
  deals: DealVersion[],
  typed: TypedUnwind,
  fees: number[],
  reason = '',
): ProposedChange[] =>
  proposeChanges(desk, deals, reason, (deal) => ({
    event: 'unwound',
    agreedOn: typed.date,
    terms: applyUnwind(deal.terms, { ...readSize(typed), feeToUs: fees[deals.indexOf(deal)] }, indicesIn(desk)),
  }));

interface PackageUnwind {
  currency: string;
  deals: DealVersion[];
  mids: number[];
  propose: (reason?: string) => ProposedChange[];
}

/** A leg that has run off, or is unwound already, is passed over. */
function packageUnwind(desk: Desk, typed: z.infer<typeof unwindById>): PackageUnwind {
  const stored = readPackage(desk, typed.id);
  const { currency } = stored;
  const { deals, mids } = packageUnwindMids(packageDeals(desk, stored), readSize(typed), workingMarket(desk));
  if (deals.length === 0) throw new InputError(`Package ${typed.id} has nothing to unwind on ${typed.date}`);
  return {
    currency,
    deals,
    mids,
    propose: (reason) => proposeUnwinds(desk, deals, typed, allocateUnwindFee(readFee(typed), mids, currency), reason),
  };
}

export const unwindMethods = {
  unwindMid: method('view', unwindById.omit({ fee: true }), (desk, typed) =>
    unwindMid(loadDeal(desk, typed.id).terms, readSize(typed), workingMarket(desk)),
  ),

  unwindWarnings: method('view', unwindById, (desk, typed) =>
    reviewDeals(desk, proposeUnwinds(desk, [loadDeal(desk, typed.id)], typed, [readFee(typed)]), typed),
  ),

  unwindDeal: method('save', typedUnwind.extend({ deal: dealVersionSchema, ...commitFields }), (desk, typed) =>
    desk.store.transaction(() => {
      const changes = proposeUnwinds(
        desk,
        loadDealsAtVersions(desk, [typed.deal]),
        typed,
        [readFee(typed)],
        typed.reason,
      );
      return commitDeals(desk, changes, typed).ids.length;
    }),
  ),

  /** With no fee typed, only the mid is given. */
  reviewPackageUnwind: method('view', unwindById, (desk, typed) => {
    const { currency, deals, mids, propose } = packageUnwind(desk, typed);
    return {
      currency,
      bookingWarnings: typed.fee.trim() ? reviewDeals(desk, propose(), typed) : [],
      mid: sum(mids),
      deals: deals.map(({ id, version }) => ({ id, version })),
    };
  }),

  unwindPackage: method(
    'save',
    unwindById.extend({ deals: z.array(dealVersionSchema), ...commitFields }),
    (desk, typed) =>
      desk.store.transaction(() => {
        const { deals, propose } = packageUnwind(desk, typed);
        if (deals.map(({ id }) => id).join() !== typed.deals.map(({ id }) => id).join())
          throw new InputError(`Package ${typed.id} has changed since you opened it, so nothing was saved`);
        loadDealsAtVersions(desk, typed.deals);
        return commitDeals(desk, propose(typed.reason), typed).ids.length;
      }),
  ),
};
