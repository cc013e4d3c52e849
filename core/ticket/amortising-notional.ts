/** A notional typed with its amortisation, as in `50m amort 25y mortgage 6.5 io 2y`. It follows the deal's dates. */
import { InputError } from '../basics/errors';
import type { DecimalMark } from '../basics/numbers';
import { quoted } from '../basics/text';
import { fieldError } from '../checks/terms';
import { yearsBetween, type Day } from '../dates/day';
import { MAX_TERM_YEARS, tenorYears } from '../dates/tenor';
import { tenorIn } from '../formats/text/date-text';
import { readTypedRate } from '../formats/text/typed-numbers';
import { balanceAfter } from '../trades/amortise';

/** Each part as it was typed. An empty one has its keyword but no figure. */
export interface AmortisationText {
  term?: string | undefined;
  /** Undefined repays in a straight line. */
  loanRate?: string | undefined;
  interestOnly?: string | undefined;
}

export interface LoanAmortisation {
  /** Repayment would take this long, from the end of the interest-only period. */
  years: number;
  interestOnlyYears: number;
  /** For level payments of interest and principal; 0 repays in a straight line. */
  loanRate: number;
}

const TENOR = String.raw`\d+(?:[.,]\d+)?[ -]?(?:years?|yrs?|y|months?|mths?|mos?|m)`;
const phrase = (keyword: string, figure: string): RegExp =>
  new RegExp(String.raw`(?<=^|\s)(?:${keyword})(?: (?:over |for |at )?(${figure}))?,?(?=\s|$)`, 'i');
const TERM = phrase('amort(?:i[sz](?:ed?|ing|ation))?', TENOR);
const INTEREST_ONLY = phrase('io|i/o|interest[ -]only', TENOR);
const LEVEL_PAYMENTS = phrase('mortgage(?:[ -]style)?|annuity', String.raw`-?[\d.,]*\d ?(?:%|bps?)?`);
const STRAIGHT_LINE = /(?<=^|\s)straight(?:[ -]line)?,?(?=\s|$)/i;
const MAX_LOAN_RATE = 0.5;

/** Takes the words of an amortisation out of a text. Any that are repeated, or contradict the others, stay in `rest`. */
export function splitAmortisation(text: string): { rest: string; amortisation?: AmortisationText } {
  let rest = text;
  function take(pattern: RegExp): string | undefined {
    const match = pattern.exec(rest);
    if (!match) return undefined;
    rest = rest.replace(pattern, '');
    return match.at(1) ?? '';
  }
  const term = take(TERM);
  const interestOnly = take(INTEREST_ONLY);
  if (term === undefined && interestOnly === undefined) return { rest };
  const loanRate = take(LEVEL_PAYMENTS);
  if (loanRate === undefined) take(STRAIGHT_LINE);
  return { rest: rest.trim(), amortisation: { term, loanRate, interestOnly } };
}

/** It always says which kind of repayment is meant. */
export const writeAmortisingNotional = (size: string, { term, loanRate, interestOnly }: AmortisationText): string =>
  [
    size,
    `amort ${term}`,
    loanRate === undefined ? 'straight' : `mortgage ${loanRate}`,
    ...(interestOnly ? [`io ${interestOnly}`] : []),
  ].join(' ');

export function readYears(text: string): number {
  const tenor = tenorIn(text);
  const years = tenor && /[MY]$/.test(tenor) ? tenorYears(tenor) : 0;
  if (years === 0 || years > MAX_TERM_YEARS)
    throw new InputError(`${quoted(text)} is not a term of up to ${MAX_TERM_YEARS} years, such as 25y or 18m`);
  return years;
}

export function readLoanRate(text: string | undefined, decimal: DecimalMark): number {
  if (text?.trim() === '') throw new InputError('Level payments need the loan’s rate, as in mortgage 6.5');
  const rate = text === undefined ? 0 : readTypedRate(text, decimal);
  if (Math.abs(rate) > MAX_LOAN_RATE) throw new InputError('The loan’s rate is beyond ±50%');
  return rate;
}

export function readAmortisation(typed: AmortisationText, decimal: DecimalMark): LoanAmortisation {
  const { term, loanRate, interestOnly } = typed;
  if (interestOnly === '') throw new InputError('Put the interest-only period after its word, as in io 2y');
  if (term === undefined) throw new InputError('Say how it is repaid after the interest-only period, as in amort 25y');
  if (term === '') throw new InputError('Put the amortisation term after its word, as in amort 25y');
  return {
    years: readYears(term),
    interestOnlyYears: interestOnly === undefined ? 0 : readYears(interestOnly),
    loanRate: readLoanRate(loanRate, decimal),
  };
}

const SHORTEST_MONTH_YEARS = 0.07;

/** To whole months, so that holidays and the lengths of months do not change a repayment. */
const wholeMonths = (years: number): number => Math.round(12 * years) / 12;

/** The length of a schedule's regular period. */
export function periodYears(dates: readonly Day[]): number {
  const middle = Math.floor((dates.length - 1) / 2);
  const years = yearsBetween(dates[middle], dates[middle + 1]);
  return years < SHORTEST_MONTH_YEARS ? years : wholeMonths(years);
}

/** The balance during each period, with a repayment at the end of each one after the interest-only period. */
export function amortisedNotionals(
  opening: number,
  { years, interestOnlyYears, loanRate }: LoanAmortisation,
  dates: readonly Day[],
  currency: string,
): number[] {
  const period = periodYears(dates);
  const loan = { opening, balloon: 0, ratePerPeriod: loanRate * period, periods: years / period };
  const repaying = dates.slice(0, -1).map((start) => {
    const elapsed = yearsBetween(dates[0], start);
    return Math.max(0, (period < SHORTEST_MONTH_YEARS ? elapsed : wholeMonths(elapsed)) - interestOnlyYears);
  });
  if (repaying.some((elapsed) => elapsed > years - 1e-9))
    throw fieldError('notional', 'is repaid before the deal’s last period; lengthen the amortisation term');
  return repaying.map((elapsed) => balanceAfter(loan, elapsed / period, currency));
}
