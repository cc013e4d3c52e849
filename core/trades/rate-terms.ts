/** Where a loan's ways of setting and paying its rate apply, and which of them cannot go together. */
import { fieldError } from '../checks/terms';
import type { RateIndex } from '../indices/indices';
import { floatingPerFixed, type SwapTerms } from '../products/fixed-leg';
import { PRODUCTS, type Product } from './products';

type RateTerm = 'paymentFrequency' | 'fixingAt' | 'stubRate' | 'optionOn';

/** Each term that this product on this index cannot have, with the reason. */
export function inapplicableRateTerms(product: Product, { kind, name }: RateIndex): [RateTerm, string][] {
  const { onAverage, linear, digital } = PRODUCTS[product];
  const rules: [RateTerm, boolean | undefined, string][] = [
    ['paymentFrequency', onAverage, `this ${product} pays once, at its end`],
    ['fixingAt', kind !== 'term', `applies to a term rate only, and ${name} is made of overnight fixings`],
    ['fixingAt', onAverage, `this ${product} cannot be priced on rates set in arrears`],
    ['stubRate', kind !== 'term', `applies to a term rate only, and ${name} has no tenors to interpolate`],
    ['optionOn', kind !== 'overnight', 'applies to an overnight index only'],
    ['optionOn', linear, `a ${product} has no option`],
    ['optionOn', onAverage, `this ${product} is struck on the mean of its whole term`],
    ['optionOn', digital, 'a digital on each day’s rate is a range accrual, which is not priced'],
  ];
  return rules.filter(([, isInapplicable]) => isInapplicable).map(([term, , why]) => [term, why]);
}

export function periodsPerPayment(trade: SwapTerms, index: RateIndex): number {
  const frequency = trade.frequency ?? index.frequency;
  const span = floatingPerFixed(frequency, trade.paymentFrequency ?? frequency);
  if (!span) throw fieldError('paymentFrequency', `must be a whole number of ${frequency} periods`);
  return span;
}

/** A term that states the default is always accepted. */
const DEFAULTS: Partial<Record<RateTerm, string>> = { fixingAt: 'start', stubRate: 'index', optionOn: 'period' };

export function checkRateTerms(trade: SwapTerms & { product: Product }, index: RateIndex): void {
  if (!(trade.paymentFrequency ?? trade.fixingAt ?? trade.stubRate ?? trade.optionOn)) return;
  for (const [term, why] of inapplicableRateTerms(trade.product, index))
    if (trade[term] !== undefined && trade[term] !== DEFAULTS[term]) throw fieldError(term, why);
  if (trade.fixingAt === 'end' && trade.payment === 'atReset')
    throw fieldError('payment', 'a rate set in arrears is not known at the period’s start, so it cannot be paid then');
  const span = periodsPerPayment(trade, index);
  if (span === 1) return;
  if (trade.payment === 'atReset') throw fieldError('paymentFrequency', 'a period paid at reset waits for no other');
  if (trade.fixingAt === 'end')
    throw fieldError(
      'paymentFrequency',
      'cannot be priced with a rate set in arrears, whose convexity is that of payment on setting',
    );
  const frequency = trade.frequency ?? index.frequency;
  const fixedSpan = floatingPerFixed(frequency, trade.fixedFrequency ?? frequency) ?? 1;
  if (fixedSpan > 1 && fixedSpan % span !== 0)
    throw fieldError('fixedFrequency', `must be a whole number of ${trade.paymentFrequency} payment periods`);
}
