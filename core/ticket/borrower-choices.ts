/** A borrower's choices on the ticket's loan: no hedge, a swap, caps and a collar, all with the same loading. */
import { roundToCurrency } from '../basics/currency';
import { attempt, InputError } from '../basics/errors';
import { graded, hasWarning, isMaterial, warning, type GradedWarning } from '../basics/warnings';
import { unfixedShare } from '../curves/rates';
import { TRADE_FIELDS, type Locale } from '../formats/text/trade-fields';
import { periodsOf, requireStrip, type ProjectedPeriod } from '../instruments/caplet-strip';
import type { Market } from '../market/market';
import { linspace, sum } from '../math/arrays';
import { findRoot } from '../math/roots';
import { annuityWeighted, meanLoanRate, meanPayoff } from '../pricing/period-means';
import { pastPremiumWarnings } from '../pricing/trade-warnings';
import { inUnits, twoWay, type InUnits, type Role } from '../pricing/two-way';
import { inPeriod } from '../products/terms';
import { formatStrikes } from '../trades/describe';
import { isStruckAllIn, loanRate } from '../trades/loan-rate';
import { premiumPayments, premiumValue } from '../trades/premium';
import { PRODUCTS } from '../trades/products';
import type { Trade } from '../trades/schema';
import type { Form } from './form';
import { loadingOf } from './loading';
import { readForm } from './read-form';
import { settleDraft, withTypedDates } from './solve-ticket';

export interface BorrowerChoice {
  name: string;
  /** `cash` is the sum that changes hands; `running` spreads its present value. */
  premium: InUnits | null;
  /** Whether the premium is the one typed on the ticket. */
  quoted: boolean;
  /** In how many payments. */
  payments: number;
  /** One per scenario: the mean rate paid, with margin and premium, and the cash that the hedge pays the borrower. */
  allIn: number[];
  payouts: number[];
  worst: number | null;
  /** The level rate above which the hedge has cost less than none. */
  breakEven: number | null;
  /** The all-in rate at each of the view's level `rates`. */
  curve: number[];
}

export interface BorrowerView {
  loan: Trade;
  currency: string;
  /** What the loan pays besides the margin in its own terms. */
  outsideMargin: number;
  /** Parallel moves of the forwards that are not yet fixed. */
  shifts: number[];
  rates: number[];
  choices: BorrowerChoice[];
  /** How the choices are loaded over mid, in words for the borrower. */
  basis: string;
  margin: string | null;
  /** For the desk alone. */
  loadingWarnings: string[];
  /** Where the ticket names them. */
  borrower: string | null;
  bank: string | null;
  role: Role;
  /** Those of every choice. */
  warnings: GradedWarning[];
}

const SHIFTS = [-0.02, -0.01, 0, 0.01, 0.02, 0.03];

interface DayRate {
  accrual: number;
  rate: number;
}

const daysMoved = (unpaid: ProjectedPeriod, shift: number): DayRate[] =>
  unpaid.days().map(({ period, rate, open }) => ({ accrual: period.accrual, rate: open ? rate + shift : rate }));

const rateOfDays = (days: DayRate[], simple: boolean | undefined): number =>
  days.reduce((interest, { accrual, rate }) => interest + accrual * rate * (simple ? 1 : 1 + interest), 0) /
  sum(days.map(({ accrual }) => accrual));

export function borrowerChoices(form: Form, locale: Locale, market: Market): BorrowerView {
  const draft = readForm(form, locale, market);
  const own = settleDraft(draft, market);
  const { product, capStrike } = own.trade;
  const atm = own.deal.atmStrike(market);
  if (atm === null) throw new InputError('every period is paid, so there is nothing left to hedge');
  const outsideMargin = draft.quoting.loanMargin ?? 0;
  const loading = loadingOf(own, draft, locale.decimal);
  const currency = market.indices.currencyOf(own.trade.index);
  const periods = requireStrip(own.deal, 'compare with a loan’s').unpaidPeriods(market);
  const atmOnIndex = isStruckAllIn(own.trade) ? annuityWeighted(periods, ({ forward }) => forward) : atm;
  const loanAt = (rate: number): number => meanLoanRate(own.trade, periods, rate) + outsideMargin;
  const weight = sum(periods.map(({ loanAmount }) => loanAmount));
  const movedDays =
    own.trade.optionOn === 'each-day'
      ? SHIFTS.map((shift) => periods.map((period) => daysMoved(period, shift)))
      : undefined;
  const paths =
    movedDays?.map((path) => path.map((days, row) => rateOfDays(days, periods[row].rate.simple))) ??
    SHIFTS.map((shift) => periods.map(({ forward, rate }) => forward + shift * unfixedShare(rate, market)));
  const floating = paths.map(
    (path) =>
      sum(path.map((rate, n) => loanRate(own.trade, periods[n].ordinal, rate) * periods[n].loanAmount)) / weight +
      outsideMargin,
  );
  const rates = linspace(atmOnIndex - 0.025, atmOnIndex + 0.035, 121);

  // Every choice covers the loan's own periods, and a swap's fixed leg is paid with them.
  const index = market.indices.get(own.trade.index);
  const frequency = own.trade.frequency ?? index.frequency;
  const ofLoan: Form = {
    frequency,
    strikeOn: own.trade.strikeOn ?? '',
    end: own.trade.end ?? '',
    stub: own.trade.stub ?? '',
    rollDay: String(own.trade.rollDay ?? ''),
    includeFirst: own.trade.includeFirst ? 'yes' : 'no',
    fixedFrequency: own.trade.fixedFrequency ?? frequency,
    fixedDayCount: own.trade.fixedDayCount ?? own.trade.dayCount ?? index.dayCount,
  };

  const warnings = [
    ...own.deal.warnings(market),
    ...pastPremiumWarnings(withTypedDates(own.trade, draft), market),
  ];

  /** Priced as the bank's sale. With no changes it is the ticket's own deal. */
  function choiceOf(changes: Form | undefined): BorrowerChoice {
    const read = readForm({ ...form, ...ofLoan, ...changes, side: 'sell', role: 'dealer' }, locale, market);
    const quoting = changes ? { ...loading.spreads, role: 'dealer' as const } : read.quoting;
    const { trade, deal } = settleDraft({ ...read, quoting }, market);
    const covered = periodsOf(deal).filter(({ pay }) => pay > market.asOf);
    const payments = premiumPayments(trade).map(({ amount }) => amount);
    const worth = payments.length > 0 ? premiumValue(trade, market) : twoWay(deal, market, quoting).offer;
    if (changes && trade.product === 'cap' && worth < 0)
      throw new InputError('so far under mid, it would cost nothing');
    warnings.push(...deal.warnings(market).filter((one) => isMaterial(one) && !hasWarning(warnings, one.code)));
    const premium = {
      ...inUnits(roundToCurrency(payments.length > 0 ? sum(payments) : worth, currency), deal, market),
      running: inUnits(worth, deal, market).running,
    };
    const pays = (scenario: number, n: number): number =>
      movedDays && trade.optionOn === 'each-day'
        ? covered[n].payoffOnDays(movedDays[scenario][n])
        : covered[n].payoff(paths[scenario][n]);
    const payouts = paths.map((path, scenario) =>
      sum(path.map((_, n) => covered[n].amount * pays(scenario, n))),
    );
    const cost = (rate: number): number => premium.running - meanPayoff(covered, rate);
    // Below a free collar's cap it costs nothing, so the break-even is where it starts to pay.
    const saving = (rate: number): number => -cost(rate) - 1e-12;
    return {
      name: `${PRODUCTS[trade.product].wording.label} ${formatStrikes(trade, 3)}`,
      premium,
      quoted: !changes && loading.quoted,
      payments: Math.max(1, payments.length),
      payouts,
      allIn: floating.map((rate, n) => rate + premium.running - payouts[n] / weight),
      // A collar whose floor is above its cap costs most when rates are low.
      worst: Math.max(loanAt(1) + cost(1), loanAt(-1) + cost(-1)),
      breakEven: saving(-1) < 0 && saving(1) > 0 ? (findRoot(saving, -1, 1) ?? null) : null,
      curve: rates.map((rate) => loanAt(rate) + cost(rate)),
    };
  }

  const capAtm = own.trade.strikeOn === 'all-in' ? atm : atmOnIndex;
  const strike = capStrike === undefined ? Math.round((capAtm + 0.005) * 400) / 400 : inPeriod(capStrike, 0);
  const fresh: Form = { premium: '', instalments: '', capletVols: '' };
  const written = (rate: number | number[]): string => TRADE_FIELDS.capStrike.write(rate, locale);
  const capAt = (rate: number | number[]): Form => ({ ...fresh, product: 'cap', capStrike: written(rate) });
  // Stepped strikes move together.
  const nearby = (move: number): Form =>
    capAt(
      Array.isArray(capStrike)
        ? capStrike.map((step) => Number((step + move).toFixed(10)))
        : Math.round((strike + move) * 400) / 400,
    );
  // The ticket's own deal stands as it is typed, with the premium that was really asked.
  const orOwn = (changes: Form): Form | undefined =>
    loading.includesOwn && changes.product === product ? undefined : changes;
  const wanted: [string, Form | undefined][] = [
    ['swap', orOwn({ ...fresh, product: 'swap', fixedRate: loading.spreads.markup?.value ? 'zc' : 'par' })],
    ['lower cap', nearby(-0.005)],
    ['cap', orOwn(capAt(capStrike ?? strike))],
    ['higher cap', nearby(0.005)],
    ['zero-cost collar', orOwn({ ...capAt(capStrike ?? strike), product: 'collar', floorStrike: 'zc' })],
  ];
  const choices = wanted.flatMap(([name, changes]) => {
    const found = attempt(() => choiceOf(changes));
    if (found instanceof InputError)
      warnings.push(warning('figure-omitted', `The ${name} is left out: ${found.message}.`));
    return found instanceof InputError ? [] : [found];
  });
  const unhedged: BorrowerChoice = {
    name: 'Unhedged',
    premium: null,
    quoted: false,
    payments: 0,
    allIn: floating,
    payouts: SHIFTS.map(() => 0),
    worst: null,
    breakEven: null,
    curve: rates.map(loanAt),
  };
  const { role = 'dealer', borrower = null } = draft.quoting;
  const other = own.trade.counterparty ?? null;
  // A dealer's counterparty is the borrower only where it buys the hedge.
  const client = own.trade.side === 'sell' ? other : null;
  return {
    loan: own.trade,
    currency,
    basis: loading.basis,
    margin: loading.margin,
    loadingWarnings: loading.warnings,
    role,
    borrower: role === 'borrower' ? borrower : client,
    bank: role === 'borrower' ? other : null,
    outsideMargin,
    shifts: SHIFTS,
    rates,
    choices: [unhedged, ...choices],
    warnings: graded(warnings),
  };
}
