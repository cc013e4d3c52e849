/** The loan record: its list, its form, and its versions. */
import { z } from 'zod';
import { attempt, InputError } from '../../../core/basics/errors';
import { quoted } from '../../../core/basics/text';
import {
  loanDates,
  loanFormSchema,
  loanTermsInUse,
  readLoanForm,
  writeLoanForm,
} from '../../../core/borrower/loan-form';
import { fromIso, toIso } from '../../../core/dates/day';
import { NEUTRAL } from '../../../core/formats/text/trade-fields';
import { capOnLoan, loanSchema, type Loan } from '../../../core/lending/loan';
import { loanStages } from '../../../core/lending/stages';
import { inPeriod } from '../../../core/products/terms';
import { writeForm } from '../../../core/ticket/form';
import { method, signature, today, type Desk } from '../shared/desk';
import { localeSchema } from '../shared/inputs';
import { hedgesOf, loanOf } from '../shared/loan';
import { roleOf } from '../shared/role';
import { indicesIn } from '../shared/working-market';

const loan = z.string().max(200);
const typedLoan = z.strictObject({ form: loanFormSchema, locale: localeSchema });
/** The version that was opened, or 0 for a new loan. */
const seen = z.int().min(0);

/** A removed loan keeps its name, since its bids and receipts are filed under it. */
function nameConflict(desk: Desk, id: string): { message: string; removed: boolean } | undefined {
  const last = desk.store.loans.versionsOf(id).at(-1);
  if (!last) return undefined;
  const message = last.removed ? 'A removed loan has this name' : `There is already a loan ${quoted(id)}`;
  return { message, removed: last.removed };
}

/** Each field as text, by its place in the form. */
function fieldsOf(body: Loan): Record<string, string> {
  const { extensions, ...groups } = writeLoanForm(body, NEUTRAL);
  const fields = Object.entries(groups).flatMap(([group, typed]) =>
    Object.entries(typed).map(([field, text]): [string, string] => [`${group}.${field}`, text]),
  );
  return { ...Object.fromEntries(fields), extensions: JSON.stringify(extensions), hedges: String(body.hedges ?? '') };
}

function changesFrom(before: Loan, after: Loan): string[] {
  const from = fieldsOf(before);
  const to = fieldsOf(after);
  return Object.keys({ ...from, ...to }).filter((place) => from[place] !== to[place]);
}

/** Hedges are kept as they stand, so attaching one while the terms are being typed is no clash. */
function saveTerms(desk: Desk, typed: Loan, opened: number): number {
  const { id } = typed;
  const taken = opened === 0 ? nameConflict(desk, id) : undefined;
  if (taken) throw new InputError(taken.message, 'names.id');
  if (opened === 0) return desk.store.loans.save({ id, body: typed, seen: 0, ...signature(desk) });
  const held = loanOf(desk, id);
  const then = desk.store.loans.versionsOf(id).find(({ version }) => version === opened);
  const sameTerms = then && changesFrom(then.body, held).every((place) => place === 'hedges');
  const body = { ...typed, ...(held.hedges && { hedges: held.hedges }) };
  return desk.store.loans.save({ id, body, seen: sameTerms ? undefined : opened, ...signature(desk) });
}

export const loanMethods = {
  loans: method('view', z.null(), (desk) => {
    const indices = indicesIn(desk);
    const day = fromIso(today(desk));
    const loans = desk.store.loans.list();
    const find = desk.store.deals.finder(loans.flatMap(({ body }) => body.hedges ?? []));
    return loans.map(({ id, body }) => {
      const standing = attempt(() => {
        const { dates } = loanDates(body, indices);
        const n = dates.slice(1).findIndex((end) => end > day);
        return {
          currency: indices.currencyOf(body.terms.index),
          balance: n < 0 ? 0 : inPeriod(body.terms.notional, n),
          end: toIso(dates[dates.length - 1]),
        };
      });
      return {
        id,
        borrower: body.borrower ?? '',
        lender: body.lender ?? '',
        hedges: hedgesOf(desk, body, find).length,
        standing: standing instanceof InputError ? null : standing,
      };
    });
  }),

  /** Every version as a form, the latest first. */
  loanVersions: method('view', z.strictObject({ loan, locale: localeSchema }), (desk, input) =>
    desk.store.loans
      .versionsOf(input.loan)
      .map(({ version, at, user, removed, body }, n, all) => ({
        version,
        at,
        user,
        removed,
        changes: n === 0 ? [] : changesFrom(all[n - 1].body, body),
        form: writeLoanForm(body, input.locale),
      }))
      .reverse(),
  ),

  /** How the form is understood: the terms that apply, each fault, and the periods. */
  readLoan: method('view', typedLoan.extend({ seen }), (desk, input) => {
    const indices = indicesIn(desk);
    const { schedule, errors } = readLoanForm(input.form, input.locale, indices);
    const taken = input.seen === 0 ? nameConflict(desk, input.form.names.id?.trim() ?? '') : undefined;
    if (taken) errors['names.id'] = taken.message;
    return {
      errors,
      wasRemoved: taken?.removed ?? false,
      fields: loanTermsInUse(input.form, indices) as string[],
      periods: schedule?.dates
        .slice(1)
        .map((end, n) => ({
          start: toIso(schedule.dates[n]),
          end: toIso(end),
          balance: inPeriod(schedule.terms.notional, n),
          margin: inPeriod(schedule.terms.margin ?? 0, n),
        })),
    };
  }),

  saveLoanForm: method('save', typedLoan.extend({ seen }), (desk, input) => {
    const { loan: typed, errors } = readLoanForm(input.form, input.locale, indicesIn(desk));
    if (typed) return { id: typed.id, version: desk.store.transaction(() => saveTerms(desk, typed, input.seen)) };
    const [[place, message]] = Object.entries(errors);
    throw new InputError(`${place}: ${message}`, place);
  }),

  saveLoan: method(
    'save',
    z.strictObject({ loan: loanSchema, seen: seen.optional() }),
    (desk, { loan: body, seen }) => {
      const { id } = body;
      loanDates(body, indicesIn(desk));
      return {
        id,
        version: desk.store.transaction(() => desk.store.loans.save({ id, body, seen, ...signature(desk) })),
      };
    },
  ),

  /** Its deals stay booked. */
  removeLoan: method('save', z.strictObject({ loan, seen: seen.optional() }), (desk, { loan: id, seen }) =>
    desk.store.transaction(() =>
      desk.store.loans.save({ id, body: loanOf(desk, id), removed: true, seen, ...signature(desk) }),
    ),
  ),

  /** It comes back with those of its hedges that no other loan has taken. */
  restoreLoan: method('save', z.strictObject({ loan }), (desk, { loan: id }) =>
    desk.store.transaction(() => {
      const last = desk.store.loans.versionsOf(id).at(-1);
      if (!last?.removed) throw new InputError(`There is no removed loan ${quoted(id)}`, 'loan');
      const taken = new Set(desk.store.loans.list().flatMap(({ body }) => body.hedges ?? []));
      const body = { ...last.body, hedges: last.body.hedges?.filter((deal) => !taken.has(deal)) };
      return desk.store.loans.save({ id, body, ...signature(desk) });
    }),
  ),

  /** The ticket for a cap on the loan's terms, at the highest strike that the lender allows, rounded down. */
  loanTicket: method('view', z.strictObject({ loan, locale: localeSchema }), (desk, input) => {
    const held = loanOf(desk, input.loan);
    const indices = indicesIn(desk);
    const [{ allowedStrike }] = loanStages(held, { asOf: fromIso(today(desk)), indices });
    const strike = allowedStrike && Math.floor(allowedStrike * 1e6 + 1e-6) / 1e6;
    const form = writeForm(capOnLoan(held, strike ?? 0), {}, input.locale, indices);
    if (strike === undefined) form.capStrike = 'atm+50';
    const { borrower = '' } = held;
    return roleOf(desk) === 'dealer' ? { ...form, side: 'sell', counterparty: borrower } : { ...form, borrower };
  }),
};
