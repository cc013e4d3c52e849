/** The Amortise dialog's change to a ticket. */
import { InputError } from '../basics/errors';
import { readAmount } from '../formats/text/numbers';
import { TRADE_FIELDS, type Locale } from '../formats/text/trade-fields';
import { readTypedRate } from '../formats/text/typed-numbers';
import type { Market } from '../market/market';
import { inPeriod } from '../products/terms';
import { amortise } from '../trades/amortise';
import { scheduleOf } from '../trades/dates';
import {
  periodYears,
  readAmortisation,
  readLoanRate,
  readYears,
  splitAmortisation,
  writeAmortisingNotional,
  type AmortisationText,
} from './amortising-notional';
import type { Form } from './form';
import { readForm } from './read-form';

function readBalloon(typed: string, opening: number, { decimal }: Locale): number {
  const text = typed.trim() || '0';
  const balloon = text.includes('%') ? opening * readTypedRate(text, decimal) : readAmount(text, decimal);
  if (balloon < 0 || balloon > opening)
    throw new InputError('The balloon must lie between nothing and the opening notional');
  return balloon;
}

/**
 * Amortises the notional from its first value, in a straight line or in level payments at the loan's rate. With a `term`,
 * the field holds the rule; without one, it lists each period down to the balloon at the deal's end.
 */
export function fillAmortisation(
  form: Form,
  typed: AmortisationText & { balloon: string },
  locale: Locale,
  market: Market,
): Form {
  const { trade } = readForm({ ...form, notional: splitAmortisation(form.notional ?? '').rest }, locale, market);
  const opening = inPeriod(trade.notional, 0);
  const loanRate = readLoanRate(typed.loanRate, locale.decimal);
  const interestOnly = typed.interestOnly?.trim() || undefined;
  const term = typed.term?.trim();
  if (term) {
    if (typed.balloon.trim()) throw new InputError('The amortisation term sets the balloon, so give only one of them');
    const { years, interestOnlyYears } = readAmortisation({ term, interestOnly }, locale.decimal);
    const tenor = (length: number): string => (Number.isInteger(length) ? `${length}y` : `${Math.round(12 * length)}m`);
    const notional = writeAmortisingNotional(TRADE_FIELDS.notional.write(opening, locale), {
      term: tenor(years),
      loanRate: typed.loanRate && TRADE_FIELDS.margin.write(loanRate, locale),
      interestOnly: interestOnly && tenor(interestOnlyYears),
    });
    readForm({ ...form, notional }, locale, market);
    return { ...form, notional };
  }
  const { dates } = scheduleOf(trade, market);
  const period = periodYears(dates);
  const unamortised = interestOnly ? Math.round(readYears(interestOnly) / period) : 0;
  const periods = dates.length - 1 - unamortised;
  if (periods < 1) throw new InputError('The interest-only period must end before the deal does');
  const balances = amortise(
    { opening, balloon: readBalloon(typed.balloon, opening, locale), ratePerPeriod: loanRate * period, periods },
    market.indices.currencyOf(trade.index),
  );
  const notionals = [...Array<number>(unamortised).fill(opening), ...balances];
  return { ...form, notional: TRADE_FIELDS.notional.write(notionals, locale) };
}
