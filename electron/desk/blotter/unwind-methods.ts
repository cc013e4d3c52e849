/** Unwinding a deal, or the same share of every leg of a package for one net fee. */
import { z } from 'zod';
import { InputError } from '../../../core/basics/errors';
import { dateSchema } from '../../../core/checks/fields';
import { fromIso } from '../../../core/dates/day';
import { unwindMid, applyUnwind, type Unwind } from '../../../core/dealing/unwind';
import { readAmount } from '../../../core/formats/text/numbers';
import { readTypedRate } from '../../../core/formats/text/typed-numbers';
import { resolveTrade } from '../../../core/instruments/book';
import { sum } from '../../../core/math/arrays';
import { allocate } from '../../../core/pricing/package';
import { remainingShare } from '../../../core/trades/unwinds';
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
const named = typedUnwind.extend({ id: z.string() });
const answered = { reason: z.string().max(1000), confirmed: confirmedSchema };

const sizeOf = ({ date, share, locale }: Omit<TypedUnwind, 'fee'>): Omit<Unwind, 'feeToUs'> => ({
  date,
  share: readTypedRate(share, locale.decimal),
});

function feeOf({ fee, locale }: TypedUnwind): number {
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
  proposeChanges(desk, deals, reason, (held) => ({
    event: 'unwound',
    agreedOn: typed.date,
    terms: applyUnwind(held.terms, { ...sizeOf(typed), feeToUs: fees[deals.indexOf(held)] }, indicesIn(desk)),
  }));

interface PackageUnwind {
  currency: string;
  deals: DealVersion[];
  mids: number[];
  propose: (reason?: string) => ProposedChange[];
}

/** A leg that has run off, or is unwound already, is passed over. */
function packageUnwind(desk: Desk, typed: z.infer<typeof named>): PackageUnwind {
  const held = readPackage(desk, typed.id);
  const { currency } = held;
  const market = workingMarket(desk);
  const deals = packageDeals(desk, held).filter(({ cancelled, terms }) => {
    const deal = resolveTrade(terms, market);
    return !cancelled && remainingShare(terms) > 0 && deal.lastPayment > fromIso(typed.date);
  });
  if (deals.length === 0) throw new InputError(`Package ${typed.id} has nothing to unwind on ${typed.date}`);
  const mids = deals.map(({ terms }) => unwindMid(terms, sizeOf(typed), market));
  const shares = mids.map((mid) => ({ direction: 1, mid, weight: 0 }));
  return {
    currency,
    deals,
    mids,
    propose: (reason) => proposeUnwinds(desk, deals, typed, allocate(feeOf(typed), shares, currency), reason),
  };
}

export const unwindMethods = {
  unwindMid: method('view', named.omit({ fee: true }), (desk, typed) =>
    unwindMid(loadDeal(desk, typed.id).terms, sizeOf(typed), workingMarket(desk)),
  ),

  unwindQueries: method('view', named, (desk, typed) =>
    reviewDeals(desk, proposeUnwinds(desk, [loadDeal(desk, typed.id)], typed, [feeOf(typed)]), typed),
  ),

  unwindDeal: method('save', typedUnwind.extend({ deal: dealVersionSchema, ...answered }), (desk, typed) =>
    desk.store.transaction(() => {
      const changes = proposeUnwinds(
        desk,
        loadDealsAtVersions(desk, [typed.deal]),
        typed,
        [feeOf(typed)],
        typed.reason,
      );
      return commitDeals(desk, changes, typed).ids.length;
    }),
  ),

  /** With no fee typed, only the mid is given. */
  reviewPackageUnwind: method('view', named, (desk, typed) => {
    const { currency, deals, mids, propose } = packageUnwind(desk, typed);
    return {
      currency,
      bookingWarnings: typed.fee.trim() ? reviewDeals(desk, propose(), typed) : [],
      mid: sum(mids),
      deals: deals.map(({ id, version }) => ({ id, version })),
    };
  }),

  unwindPackage: method('save', named.extend({ deals: z.array(dealVersionSchema), ...answered }), (desk, typed) =>
    desk.store.transaction(() => {
      const { deals, propose } = packageUnwind(desk, typed);
      if (deals.map(({ id }) => id).join() !== typed.deals.map(({ id }) => id).join())
        throw new InputError(`Package ${typed.id} has changed since you opened it, so nothing was saved`);
      loadDealsAtVersions(desk, typed.deals);
      return commitDeals(desk, propose(typed.reason), typed).ids.length;
    }),
  ),
};
