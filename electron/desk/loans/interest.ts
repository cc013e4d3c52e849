import { cashIn } from '../../../core/basics/currency';
import { columns, forwardWarnings, trySchedule, type LoanSchedule } from '../../../core/borrower/schedule';
import { toIso } from '../../../core/dates/day';
import { loanInterest, type InterestPeriod } from '../../../core/lending/interest';
import { capOnLoan } from '../../../core/lending/loan';
import { sumIfKnown } from '../../../core/lending/payouts';
import { sum } from '../../../core/math/arrays';
import { premiumPayments } from '../../../core/trades/premium';
import { sideSign } from '../../../core/trades/schema';
import type { Desk } from '../shared/desk';
import { loanOf } from '../shared/loan';
import { loanHedges, reversedSideNotes } from '../shared/loan-hedges';
import { workingMarket } from '../shared/working-market';

const BASES = { fixings: 'Fixings', forwards: 'Forwards', unknown: 'Not known' };
const SUMMED = ['floor', 'unhedged', 'payouts', 'hedged'] as const;
const MOST_NAMED = 3;

function lackWarning(periods: readonly InterestPeriod[]): string[] {
  const lacks = [...new Set(periods.flatMap((period) => period.missingData))];
  const more = lacks.length > MOST_NAMED ? `; and ${lacks.length - MOST_NAMED} more such gaps` : '';
  return lacks.length === 0 ? [] : [`Some periods are not known: ${lacks.slice(0, MOST_NAMED).join('; ')}${more}.`];
}

export function interestSchedule(desk: Desk, id: string): LoanSchedule {
  const loan = loanOf(desk, id);
  const market = workingMarket(desk);
  const currency = market.indices.currencyOf(loan.terms.index);
  const cash = cashIn(currency);
  return trySchedule('Interest with and without the hedge', currency, () => {
    const all = loanHedges(desk, loan);
    const foreign = all.filter(({ terms }) => market.indices.currencyOf(terms.index) !== currency);
    const hedges = all.filter((hedge) => !foreign.includes(hedge)).map(({ terms }) => terms);
    const { periods, outside } = loanInterest(loan, hedges, market);
    const premium = sum(
      hedges.flatMap((terms) => premiumPayments(terms).map(({ amount }) => sideSign(terms) * amount)),
    );
    const totalOf = (figure: (typeof SUMMED)[number]): number | null =>
      sumIfKnown(
        periods.map((period) => period[figure]),
        currency,
      );
    const beyond = outside === null ? 'Payouts' : `Payouts of ${cash(outside)}`;
    return {
      columns: [
        ...columns('date', 'From', 'To'),
        ...columns('text', 'Based on'),
        ...columns('amount', 'Balance'),
        ...columns('rate', 'Index'),
        ...columns('amount', 'Floor adds', 'Unhedged', 'Hedge pays', 'Hedged'),
        ...columns('rate', 'Unhedged rate', 'Hedged rate'),
      ],
      rows: periods.map((period) => [
        toIso(period.start),
        toIso(period.end),
        BASES[period.basis],
        period.balance,
        period.indexRate,
        ...SUMMED.map((figure) => period[figure]),
        period.unhedgedRate,
        period.hedgedRate,
      ]),
      total: ['', '', 'Total', '', '', ...SUMMED.map(totalOf), '', ''],
      warnings: [
        ...lackWarning(periods),
        ...foreign.map((hedge) => `${hedge.id} is left out, as it is not in ${currency}.`),
        ...(outside === 0 ? [] : [`${beyond} for days outside the loan’s term are left out.`]),
        ...reversedSideNotes(all),
        ...forwardWarnings([capOnLoan(loan, 0), ...hedges], market),
      ],
      basis: `Unhedged interest includes the margin and what the loan’s floor adds. Periods on forwards are estimates: what is paid if rates set as the market of ${market.data.asOf} implies. Hedged interest leaves out any unwind fee, and the premium of ${cash(premium)}.`,
    };
  });
}
