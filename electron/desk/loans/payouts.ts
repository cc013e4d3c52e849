/** A loan's payouts against its receipts. */
import { randomUUID } from 'node:crypto';
import { roundToCurrency } from '../../../core/basics/currency';
import { attempt, InputError } from '../../../core/basics/errors';
import { cash, quoted } from '../../../core/basics/text';
import { columns, forwardWarnings, type LoanSchedule } from '../../../core/borrower/schedule';
import { fromIso, toIso } from '../../../core/dates/day';
import {
  payoutsOf,
  reconcile,
  type Payout,
  type Receipt,
  type Reconciliation,
  type SettlementStatus,
} from '../../../core/lending/payouts';
import { groupBy } from '../../../core/math/arrays';
import { Conflict, type OtherChange } from '../../../db/conflicts';
import type { Stored } from '../../../db/records';
import { later } from '../shared/business-date';
import { signature, today, type Desk } from '../shared/desk';
import { loanOf } from '../shared/loan';
import { loanHedges, reversedSideNotes, type LoanHedge } from '../shared/loan-hedges';
import { workingMarket } from '../shared/working-market';

type HeldReceipt = Receipt & { id: string };

interface PayoutRow extends Reconciliation {
  deal: string;
  currency: string;
  payDate: string;
  start: string;
  end: string;
  rate: number | null;
  amount: number | null;
  status: string;
  flagged: boolean;
  receipts: HeldReceipt[];
}

export interface Payouts {
  rows: PayoutRow[];
  /** Receipts for a payout that no longer exists, as after an amendment. */
  strays: HeldReceipt[];
  warnings: string[];
  basis: string;
}

const STANDINGS: Record<SettlementStatus, string> = {
  projected: 'On forwards',
  unknown: 'Not known',
  nil: 'Nothing due',
  due: 'Due',
  missing: 'Missing',
  short: 'Short',
  over: 'Over',
  settled: 'Settled',
};
const FLAGGED: readonly SettlementStatus[] = ['unknown', 'missing', 'short', 'over'];

function statusOf({ periods, amount }: Payout, { standing, late }: Reconciliation): string {
  const lacks = periods.find((period) => period.missingData)?.missingData;
  const unpaid = standing === 'missing' && (amount ?? 0) < 0;
  return `${unpaid ? 'Unpaid by the borrower' : STANDINGS[standing]}${late ? ', late' : ''}${lacks ? `: ${lacks}` : ''}`;
}

export function loanPayouts(desk: Desk, id: string): Payouts {
  const loan = loanOf(desk, id);
  const market = workingMarket(desk);
  const now = later(today(desk), market.data.asOf);
  const hedges = loanHedges(desk, loan);
  const receipts = desk.store.receipts
    .list()
    .filter(({ body }) => loan.hedges?.includes(body.deal))
    .map(({ id: receipt, body }) => ({ ...body, id: receipt }));
  const warnings = reversedSideNotes(hedges);
  const rows = hedges.flatMap(({ id: deal, terms }): PayoutRow[] => {
    const payouts = attempt(() => payoutsOf(terms, market));
    if (payouts instanceof InputError) {
      warnings.push(`${deal} is left out: ${payouts.message}.`);
      return [];
    }
    const currency = market.indices.currencyOf(terms.index);
    return payouts.map((payout) => {
      const { payDate, periods, amount } = payout;
      const own = receipts.filter((receipt) => receipt.deal === deal && receipt.payDate === payDate);
      const found = reconcile(payout, own, now, currency);
      return {
        ...found,
        deal,
        currency,
        payDate,
        start: toIso(periods[0].start),
        end: toIso(periods[periods.length - 1].end),
        rate: periods.length === 1 ? periods[0].rate : null,
        amount,
        status: statusOf(payout, found),
        flagged: found.late || FLAGGED.includes(found.standing),
        receipts: own,
      };
    });
  });
  if (rows.some(({ standing, payDate }) => standing === 'projected' && payDate <= now))
    warnings.push(
      `Payment dates have passed since the market of ${market.data.asOf}. Load a later one, with its fixings.`,
    );
  const matched = new Set(rows.flatMap((row) => row.receipts));
  return {
    rows: rows.sort((a, b) => fromIso(a.payDate) - fromIso(b.payDate)),
    strays: receipts.filter((receipt) => !matched.has(receipt)),
    warnings: [
      ...warnings,
      ...forwardWarnings(
        hedges.map(({ terms }) => terms),
        market,
      ),
    ],
    basis: `Amounts are to the borrower, on the fixings and forwards of ${market.data.asOf}. A payout on forwards is an estimate, and is not owed.`,
  };
}

export function payoutSchedules(desk: Desk, id: string): LoanSchedule[] {
  const { rows, strays, warnings, basis } = loanPayouts(desk, id);
  const unmatched = strays.map(
    ({ deal, payDate, date, amount }) => `${amount} received on ${date} matches no payout of ${deal} on ${payDate}.`,
  );
  return [...groupBy(rows, ({ currency }) => currency)].map(([currency, some]) => ({
    title: 'Payouts due and received',
    currency,
    columns: [
      ...columns('text', 'Deal', 'Status'),
      ...columns('date', 'From', 'To', 'Payment', 'Last receipt'),
      ...columns('rate', 'Index'),
      ...columns('amount', 'Payout', 'Received', 'Outstanding'),
    ],
    rows: some.map((row) => [
      row.deal,
      row.status,
      row.start,
      row.end,
      row.payDate,
      row.receipts.map(({ date }) => date).reduce(later, ''),
      row.rate,
      row.amount,
      row.receipts.length > 0 ? row.received : '',
      row.standing === 'projected' ? '' : row.outstanding,
    ]),
    warnings: [...warnings, ...unmatched],
    basis,
  }));
}

export function payoutOn(
  desk: Desk,
  loan: string,
  deal: string,
  payDate: string,
): { hedge: LoanHedge; payout: Payout } {
  const hedge = loanHedges(desk, loanOf(desk, loan)).find(({ id }) => id === deal);
  if (!hedge) throw new InputError(`Deal ${quoted(deal)} does not hedge the loan ${quoted(loan)}`, 'deal');
  const payout = payoutsOf(hedge.terms, workingMarket(desk)).find((found) => found.payDate === payDate);
  if (!payout) throw new InputError(`${deal} has no payout on ${payDate}`, 'payDate');
  return { hedge, payout };
}

export const receiptChange = ({ at, user, removed, body }: Stored<Receipt>): OtherChange => ({
  at,
  user,
  did: `${removed ? 'removed' : 'recorded'} a receipt of ${cash(body.amount)} dated ${body.date}`,
});

/** Call inside a transaction. `seen` holds the ids of the payout's receipts that the user saw. */
export function addReceipt(desk: Desk, loan: string, receipt: Receipt, seen: readonly string[]): void {
  const { deal, payDate, date, amount } = receipt;
  const { hedge, payout } = payoutOn(desk, loan, deal, payDate);
  const market = workingMarket(desk);
  const currency = market.indices.currencyOf(hedge.terms.index);
  if (amount === 0 || Math.abs(amount) > 1e13 || roundToCurrency(amount, currency) !== amount)
    throw new InputError(`The amount must be a sum that can be paid in ${currency}, and not zero`, 'amount');
  if (date > later(today(desk), market.data.asOf)) throw new InputError(`${date} has not come yet`, 'date');
  const fixed = toIso(payout.periods[0].fixing);
  if (date < fixed && date < payDate) throw new InputError(`This payout’s rate is not set until ${fixed}`, 'date');
  const held = desk.store.receipts.list().filter(({ body }) => body.deal === deal && body.payDate === payDate);
  const added = held.filter(({ id }) => !seen.includes(id));
  const gone = seen.filter((id) => !held.some((other) => other.id === id));
  if (added.length + gone.length > 0)
    throw new Conflict(
      [...gone.flatMap((id) => desk.store.receipts.versionsOf(id).slice(-1)), ...added].map(receiptChange),
    );
  desk.store.receipts.save({ id: randomUUID(), body: receipt, ...signature(desk) });
}
