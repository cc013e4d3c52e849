/** What a servicer asks of each loan's cap: the strike that meets its DSCR, the replacement cap, and the premium's release. */
import { z } from 'zod';
import { attempt, InputError, type ErrorCode } from '../basics/errors';
import { percent } from '../basics/text';
import { warning, warningFields, type Warning } from '../basics/warnings';
import { check } from '../checks/check';
import { rateSchema, tenorSchema } from '../checks/fields';
import { fieldError } from '../checks/terms';
import { toIso } from '../dates/day';
import { resolveTrade } from '../instruments/book';
import type { Market } from '../market/market';
import { tradeDates, unadjustedEnd } from '../trades/dates';
import { isStruckAllIn, loanRate } from '../trades/loan-rate';
import { premiumPayments } from '../trades/premium';
import { isStripProduct } from '../trades/products';
import { parseTrade, tradeSchema, type Trade } from '../trades/schema';
import { remainingShare } from '../trades/unwinds';
import { dscrStrike, periodOn } from './dscr';
import { loanSchema } from './loan';
import { premiumRelease } from './release';
import { escrowMonths, monthlyEscrow, replacementCap } from './replacement';

const { income, coverage, escrowFactor, escrowBalance } = loanSchema.shape.requirements.unwrap().shape;

export const cappedLoanSchema = z.strictObject({
  id: z.string().max(200).optional(),
  cap: tradeSchema,
  income,
  coverage,
  extension: tenorSchema.optional(),
  extensionStrike: rateSchema.optional(),
  escrowFactor,
  escrowBalance,
});

type ParsedCappedLoan = z.infer<typeof cappedLoanSchema>;

interface LoanAdvice {
  currency: string;
  coverStrike?: number;
  replacementCost?: number;
  monthlyEscrow?: number;
  release?: { payDate: string; amount: number }[];
  notes?: string[];
  warnings?: Warning[];
  error?: string;
  /** That of the first section that failed. */
  code?: ErrorCode;
}

type AdviceSection = (loan: ParsedCappedLoan, market: Market, warnings: Warning[]) => Partial<LoanAdvice>;

function warnOfMissing(
  loan: ParsedCappedLoan,
  result: string,
  needs: (keyof ParsedCappedLoan)[],
  warnings: Warning[],
): void {
  const missing = needs.filter((field) => loan[field] === undefined);
  warnings.push(warning('figure-omitted', `There is no ${result} without ${missing.join(' and ')}.`));
}

/** The cap on what its unwinds have left. */
function afterUnwinds(cap: Trade): Trade {
  const left = remainingShare(cap);
  if (left === 0) throw fieldError('unwinds', 'leave no notional');
  const { notional } = cap;
  return { ...cap, notional: Array.isArray(notional) ? notional.map((amount) => amount * left) : notional * left };
}

const dscrSection: AdviceSection = (loan, market, warnings) => {
  const { cap } = loan;
  if (loan.income === undefined || loan.coverage === undefined) {
    if ((loan.income ?? loan.coverage) !== undefined)
      warnOfMissing(loan, 'cover strike', ['income', 'coverage'], warnings);
    return {};
  }
  const period = periodOn(tradeDates(cap, market).dates, market.asOf);
  const strike = dscrStrike(afterUnwinds(cap), period, loan.income / loan.coverage, market.indices);
  if (Math.abs(strike) > 1)
    throw fieldError('income', `gives a strike of ${percent(strike)}: check it against the notional`);
  if (cap.margin === undefined)
    warnings.push(warning('terms-note', 'The cap has no margin, so the cover strike allows for none.'));
  if (strike <= 0)
    warnings.push(
      warning('check-terms', 'The income does not cover the margin alone, so the cover strike is not above zero.'),
    );
  if (isStruckAllIn(cap))
    warnings.push(
      warning(
        'terms-note',
        `The cover strike is on the index; all-in, it is ${percent(loanRate(cap, period, strike))}.`,
      ),
    );
  return { coverStrike: strike };
};

const replacementSection: AdviceSection = (loan, market, warnings) => {
  const { cap, extension, extensionStrike, escrowFactor: factor, escrowBalance: balance } = loan;
  if (extension === undefined) {
    if ((extensionStrike ?? factor ?? balance) !== undefined)
      warnOfMissing(loan, 'replacement cost or escrow', ['extension'], warnings);
    return {};
  }
  const end = unadjustedEnd(cap, market);
  const deal = resolveTrade(replacementCap(afterUnwinds(cap), extension, extensionStrike, market), market);
  if (deal.lastPayment <= market.asOf) throw fieldError('extension', `${extension} from ${toIso(end)} is already over`);
  const replacementCost = deal.value(market);
  warnings.push(...deal.warnings(market));
  if (extensionStrike === undefined)
    warnings.push(warning('terms-note', 'With no extensionStrike, the replacement has the cap’s last strike.'));
  else if (isStruckAllIn(cap))
    warnings.push(warning('terms-note', 'The extension’s strike is all-in, as the cap’s is.'));
  if (cap.pricing)
    warnings.push(warning('model-note', 'The replacement is priced on the cap’s own model, not on the market’s vols.'));
  if (factor !== undefined && balance !== undefined)
    return {
      replacementCost,
      monthlyEscrow: monthlyEscrow(replacementCost, factor, balance, escrowMonths(market.asOf, end)),
    };
  if ((factor ?? balance) !== undefined)
    warnOfMissing(loan, 'monthly escrow', ['escrowFactor', 'escrowBalance'], warnings);
  return { replacementCost };
};

const releaseSection: AdviceSection = ({ cap }, market, warnings) => {
  if (premiumPayments(cap).length === 0) return {};
  const shares = premiumRelease(cap, market);
  const deal = resolveTrade(cap, market);
  warnings.push(...deal.warnings(market));
  if (shares.length > 0 && deal.events().some(({ pay }) => pay <= market.asOf))
    warnings.push(
      warning(
        'past-premium',
        'The whole premium is shared among the unpaid caplets. For the schedule since purchase, use that day’s market.',
      ),
    );
  return { release: shares.map(({ payDate, amount }) => ({ payDate, amount })) };
};

const SECTIONS = { coverStrike: dscrSection, replacementCost: replacementSection, release: releaseSection };

/** Throws if the loan cannot be read. A section that fails is named in `error`, and the others are still given. */
export function adviseOnLoan(entry: unknown, market: Market): LoanAdvice {
  const loan = check(cappedLoanSchema, entry);
  const schedule = attempt(() => tradeDates(parseTrade(loan.cap, market.indices), market));
  if (schedule instanceof InputError) throw fieldError('cap', schedule.message);
  if (!isStripProduct(loan.cap.product)) throw fieldError('cap', `a ${loan.cap.product} is not a strip of caplets`);
  const advice: LoanAdvice = { currency: market.indices.currencyOf(loan.cap.index) };
  const end = unadjustedEnd(loan.cap, market);
  const warnings = end <= market.asOf ? [warning('terms-note', `The cap ended on ${toIso(end)}.`)] : [];
  const failures: { key: string; cause: InputError }[] = [];
  for (const [key, section] of Object.entries(SECTIONS)) {
    const found = attempt(() => section(loan, market, warnings));
    if (found instanceof InputError) failures.push({ key, cause: found });
    else Object.assign(advice, found);
  }
  const error = failures.map(({ key, cause }) => `no ${key}: ${cause.message}`).join('; ');
  return { ...advice, ...warningFields(warnings), ...(failures.length > 0 && { error, code: failures[0].cause.code }) };
}
