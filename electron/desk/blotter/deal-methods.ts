import { z } from 'zod';
import { attempt, InputError } from '../../../core/basics/errors';
import { graded } from '../../../core/basics/warnings';
import { dateSchema } from '../../../core/checks/fields';
import { fromIso, later, toIso, type Day } from '../../../core/dates/day';
import { EVENT_NAMES, versionDifferences } from '../../../core/dealing/versions';
import {
  accruedAmounts,
  currentNotional,
  currentPeriod,
  filterPositions,
  maturityOf,
  outstandingShare,
  type Positions,
} from '../../../core/portfolio/positions';
import { valueRows } from '../../../core/portfolio/row-values';
import { dealCashFlows, settlementsOf } from '../../../core/portfolio/settlements';
import { hasStrikeSchedule, strikesIn, termsRow } from '../../../core/portfolio/terms-row';
import { bookWarnings } from '../../../core/pricing/book-warnings';
import { writeForm } from '../../../core/ticket/form';
import { confirmationOf } from '../../../core/trades/confirmation';
import { describeHeld } from '../../../core/trades/describe';
import { premiumPayments } from '../../../core/trades/premium';
import { requireReadable, unreadableOf } from '../../../core/trades/unreadable';
import { isNovatedInFull } from '../../../core/trades/unwinds';
import type { DealVersion } from '../../../db/deals';
import { method, today, type Desk } from '../shared/desk';
import { bookView, localeSchema } from '../shared/inputs';
import { packagesByDeal } from '../shared/packages';
import { dealsAsOf, inBook, liveDeals } from '../shared/positions';
import { formatRelease } from '../shared/releases';
import { correctedMarksOf, markCorrectionsOn, summed } from '../shared/repriced-marks';
import { changedSinceMark, closingMarket, markOn, versionsAtClose } from '../shared/version-filters';
import { workingMarket } from '../shared/working-market';

/** `key` ties a list of values to the rows that it is for. */
function listed(desk: Desk, { book, asOf }: z.infer<typeof bookView>): Positions & { key: string } {
  return desk.store.inSnapshot(() => ({
    key: JSON.stringify([book, asOf, desk.store.stamps().deals, asOf && markOn(desk, asOf)?.id]),
    ...filterPositions(dealsAsOf(desk, asOf), inBook(desk, book)),
  }));
}

/** For any of these deals, whether it still has the dates of a version that today's rule would roll otherwise. */
function keepingEarlierDates(desk: Desk, deals: readonly DealVersion[]): (deal: DealVersion) => boolean {
  const amended = deals.filter(({ version, terms, typedTerms }) => !typedTerms && terms.dates && version > 1);
  const histories = desk.store.deals.versionsOfEach(amended.map(({ id }) => id));
  return ({ id, terms, typedTerms }) =>
    typedTerms !== undefined ||
    (histories.get(id) ?? []).some(
      (earlier) => earlier.typedTerms && earlier.terms.dates?.join() === terms.dates?.join(),
    );
}

/** The day by which an unwind has happened. Today's counts even before today's market is loaded. */
const dayShown = (desk: Desk, asOf: string | null): Day =>
  fromIso(asOf ?? later(today(desk), workingMarket(desk).data.asOf));

function statusOf(
  { cancelled, terms }: DealVersion,
  unwound: boolean,
): 'cancelled' | 'unreadable' | 'unwound' | 'novated' | 'live' {
  if (cancelled) return 'cancelled';
  if (unreadableOf(terms)) return 'unreadable';
  if (!unwound) return 'live';
  return isNovatedInFull(terms) ? 'novated' : 'unwound';
}

export const dealMethods = {
  /** Terms change seldom and values often, so they are sent apart. */
  dealRows: method('book', bookView, (desk, input) => {
    const positions = listed(desk, input);
    const packages = packagesByDeal(desk);
    const keepsDates = keepingEarlierDates(desk, positions.versions);
    const day = dayShown(desk, input.asOf);
    const rows = positions.versions.map(({ id, version, book, terms }, n) => {
      if (n % 2048 === 0) desk.progress(n / positions.versions.length);
      const { lastPay, unwound } = maturityOf(positions, n, day);
      const row = termsRow(terms, positions.resolved, n);
      const paid = premiumPayments(terms);
      return {
        id,
        n,
        version,
        book,
        status: statusOf(positions.versions[n], unwound),
        confirmation: confirmationOf(terms),
        uti: terms.uti ?? '',
        package: packages.get(id),
        keptDates: keepsDates(positions.versions[n]),
        lastPay: Number.isFinite(lastPay) ? toIso(lastPay) : '',
        ...row,
        notional: row.notional * outstandingShare(terms, day),
        premium: paid.length > 0 ? paid.reduce((total, { amount }) => total + amount, 0) : null,
      };
    });
    const mark = input.asOf === null ? undefined : markOn(desk, input.asOf);
    const late = mark ? changedSinceMark(desk, mark).filter(inBook(desk, input.book)).length : 0;
    return { key: positions.key, rows, mark: mark ? { at: mark.at, late } : null };
  }),

  /** One per row: its live notional, its live strikes if they vary, what it has accrued, its value or why it has none, and its warnings. */
  dealValues: method('book', bookView, (desk, input) => {
    const market = closingMarket(desk, input.asOf);
    const positions = listed(desk, input);
    const valued = valueRows(positions.resolved, market, desk.progress);
    const labelSetOf = valued.labelSetOf.map((set, n) => (positions.versions[n].cancelled ? 0 : set));
    const values = valued.values.map((value, n) => {
      if (positions.versions[n].cancelled) return 0;
      return value instanceof InputError ? value.message : value;
    });
    const day = dayShown(desk, input.asOf);
    const notionals = positions.versions.map((_, n) => currentNotional(positions, n, market.asOf, day));
    const accrued = accruedAmounts(positions, market).map((amount, n) => {
      if (positions.versions[n].cancelled) return 0;
      return typeof values[n] === 'number' ? amount : null;
    });
    return {
      key: positions.key,
      marketDate: market.data.asOf,
      values,
      accrued,
      notionals,
      strikes: positions.versions.map(({ terms }, n) =>
        hasStrikeSchedule(terms) ? strikesIn(terms, currentPeriod(positions, n, market.asOf)) : null,
      ),
      labelSets: valued.labelSets,
      labelSetOf,
    };
  }),

  dealDetail: method(
    'view',
    z.strictObject({ id: z.string(), asOf: dateSchema.nullable(), locale: localeSchema }),
    (desk, { id, asOf, locale }) => {
      const versions = desk.store.deals.versionsOf(id).filter(asOf === null ? () => true : versionsAtClose(desk, asOf));
      const held = versions.at(-1);
      if (!held) throw new InputError(`There is no deal ${id}`);
      requireReadable(held.terms);
      const past = attempt(() => closingMarket(desk, asOf));
      const market = past instanceof InputError ? workingMarket(desk) : past;
      const { flows, warnings } = dealCashFlows(held.terms, market);
      return {
        id,
        version: held.version,
        keptDates: keepingEarlierDates(desk, [held])(held),
        summary: describeHeld(held.terms, market.indices),
        currency: market.indices.currencyOf(held.terms.index),
        marketDate: market.data.asOf,
        form: writeForm(held.terms, {}, locale, market.indices),
        flows: held.cancelled ? [] : flows,
        warnings: held.cancelled ? [] : graded(warnings),
        marks: desk.store.marks.ofDeal(id),
        versions: versions.map(({ version, action, businessDate, at, user, reason }, n) => ({
          version,
          action,
          event: EVENT_NAMES[action],
          businessDate,
          at,
          user,
          reason,
          changes: n === 0 ? [] : versionDifferences(versions[n - 1], versions[n], locale),
        })),
      };
    },
  ),

  settlements: method('book', bookView, (desk, { book, asOf }) =>
    settlementsOf(liveDeals(desk, book, dealsAsOf(desk, asOf)), closingMarket(desk, asOf), desk.progress),
  ),

  marks: method('view', bookView.pick({ book: true }), (desk, { book }) =>
    desk.store.marks.ofBook(book === null ? null : desk.store.books.existing(book).id),
  ),

  /** Every mark taken, with those replaced and withdrawn. */
  markRecords: method('view', z.null(), (desk) => {
    const latest = new Set(desk.store.marks.latest().map(({ id }) => id));
    return desk.store.marks
      .records()
      .map((mark) => ({ ...mark, release: formatRelease(mark.release), stands: latest.has(mark.id) }));
  }),

  /** What a mark's totals rest on, from its own market. */
  markWarnings: method('book', bookView.extend({ asOf: dateSchema }), (desk, { book, asOf }) => {
    const { versions, resolved } = liveDeals(desk, book, dealsAsOf(desk, asOf));
    return graded(bookWarnings(resolved, closingMarket(desk, asOf), (n) => versions[n].id));
  }),

  correctedMarks: method('book', bookView.extend({ asOf: dateSchema }), (desk, { book, asOf }) => {
    const marks = markCorrectionsOn(desk, asOf, inBook(desk, book));
    return { why: summed(marks).why, count: marks.length, largest: marks.slice(0, 200) };
  }),

  correctedMarksOf: method('book', z.strictObject({ id: z.string() }), (desk, { id }) => correctedMarksOf(desk, id)),
};
