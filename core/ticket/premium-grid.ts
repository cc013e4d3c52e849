/** The ticket's deal at other tenors and strikes. */
import { attempt, InputError } from '../basics/errors';
import { graded, isMaterial, type GradedWarning, type Warning } from '../basics/warnings';
import { yearsBetween, type Day } from '../dates/day';
import { addTenor } from '../dates/tenor';
import { splitList, TRADE_FIELD_NAMES, TRADE_FIELDS, type Locale } from '../formats/text/trade-fields';
import type { Market } from '../market/market';
import { range } from '../math/arrays';
import { caveatOf } from '../pricing/caveat';
import { dealsOn, inUnits, twoWay, type InUnits } from '../pricing/two-way';
import { inPeriod } from '../products/terms';
import { coversFirst, scheduleOf } from '../trades/dates';
import { PRODUCTS } from '../trades/products';
import type { Form } from './form';
import { readForm } from './read-form';
import { settleDraft } from './solve-ticket';
import { expandSteps } from './strike-steps';

export interface PremiumGrid {
  index: string;
  tenors: string[];
  strikes: number[];
  /** Which price each cell's `shown` is: a dealer reads mids, and a borrower what a bank would deal at. */
  side: 'bid' | 'mid' | 'offer';
  /** For each tenor, whether loading it would lose dates or figures that were typed by period. */
  cutsSchedule: boolean[];
  /** What else was typed that shapes every cell, such as a collar's floor, for the heading of a run. */
  otherTerms: string[];
  /** What a client is told of every cell's warnings. */
  caveat: string;
  /** A row per tenor. `load` is the change to the ticket that gives that deal; `warnings` are those that the ticket lacks. */
  cells: (
    | {
        mid: InUnits;
        shown: InUnits;
        bid: InUnits;
        offer: InUnits;
        solved: number | null;
        load: Form;
        warnings: GradedWarning[];
      }
    | { error: string }
  )[][];
}

const TENORS = ['1Y', '2Y', '3Y', '4Y', '5Y', '7Y', '10Y'];
/** Terms that a run states in its own way, or that are not for its readers. */
const UNSAID = [
  'product',
  'index',
  'notional',
  'start',
  'end',
  'dates',
  'includeFirst',
  'side',
  'id',
  'counterparty',
  'note',
  'hedgeOf',
  'confirmation',
  'uti',
  'tradeDate',
  'premium',
  'premiumDate',
  'instalments',
  'unwinds',
  'restructures',
  'novatedFrom',
  'capletVols',
];
/** The most by which holidays move a period's date. */
const DAYS_ROLLED = 5;

/** The whole months in most of a schedule's periods, as a frequency. */
function usualFrequency(dates: Day[]): string {
  const middle = Math.floor((dates.length - 1) / 2);
  return `${Math.max(1, Math.round(12 * yearsBetween(dates[middle], dates[middle + 1])))}M`;
}

/**
 * What changes by period keeps its dates at every tenor: a shorter deal has the start of the schedule, and a longer one
 * holds its last figures. Stepped strikes move together.
 */
export function premiumGrid(typed: Form, locale: Locale, market: Market): PremiumGrid {
  const draft = readForm(typed, locale, market);
  const form = expandSteps(typed, draft.trade, locale);
  const ticket = settleDraft(draft, market);
  const { trade } = ticket;
  const onTicket = new Set(ticket.deal.warnings(ticket.market).map(({ code }) => code));
  const inCells: Warning[] = [];
  const side = draft.quoting.role === 'borrower' ? dealsOn(trade, 'borrower') : 'mid';
  const fields = PRODUCTS[trade.product].strikes;
  const varied = fields.find((field) => field !== draft.solveFor) ?? fields[0];
  const first = inPeriod(trade[varied] ?? 0, 0);
  const strikes = range(9).map((n) => (Math.round(first * 400) + n - 4) / 400);
  const own = scheduleOf(trade, market).dates;
  const rolled: Form = { instalments: '', premium: '' };
  if (trade.dates)
    Object.assign(rolled, {
      dates: '',
      start: trade.start,
      includeFirst: coversFirst(trade, market.indices) ? 'yes' : 'no',
      frequency: trade.frequency ?? usualFrequency(own),
    });

  function loadOf(end: string, strike: number): Form {
    const load: Form = { ...rolled, end };
    const { dates } = scheduleOf(readForm({ ...form, ...load }, locale, market).trade, market);
    const periods = range(dates.length - 1).map((n) =>
      Math.max(
        0,
        own.slice(0, -1).findLastIndex((start) => start <= (dates[n] + dates[n + 1]) / 2),
      ),
    );
    for (const field of ['notional', 'margin', 'gearing', 'vol', ...fields] as const) {
      const list = splitList(form[field] ?? '');
      if (form[field]?.includes(';'))
        load[field] = `${periods.map((n) => list[n]).join('; ')}${periods.length > 1 ? '' : ';'}`;
    }
    if (trade.capletVols) {
      const vols = trade.capletVols.filter(({ period }) => period <= periods.length);
      load.capletVols = TRADE_FIELDS.capletVols.write(vols, locale);
    }
    const steps = trade[varied];
    const struck = Array.isArray(steps) ? periods.map((n) => Number((steps[n] - first + strike).toFixed(10))) : strike;
    return { ...load, [varied]: TRADE_FIELDS[varied].write(struck, locale) };
  }

  const cell = (end: string, strike: number): PremiumGrid['cells'][number][number] => {
    const found = attempt(() => {
      const load = loadOf(end, strike);
      const other = readForm({ ...form, ...load }, locale, market);
      const { trade: terms, deal } = settleDraft(other, market);
      const prices = twoWay(deal, market, other.quoting);
      const warnings = deal.warnings(market).filter(isMaterial);
      inCells.push(...warnings);
      return {
        mid: inUnits(prices.mid, deal, market),
        shown: inUnits(prices[side], deal, market),
        bid: inUnits(prices.bid, deal, market),
        offer: inUnits(prices.offer, deal, market),
        solved: other.solveFor ? inPeriod(terms[other.solveFor] ?? 0, 0) : null,
        load,
        warnings: graded(warnings.filter(({ code }) => !onTicket.has(code))),
      };
    });
    return found instanceof InputError ? { error: found.message } : found;
  };
  const byPeriod = Boolean(trade.capletVols) || Object.values(form).some((text) => text?.includes(';'));
  const lastStart = own[own.length - 2];
  const cutsSchedule = TENORS.map(
    (tenor) => trade.dates !== undefined || (byPeriod && addTenor(own[0], tenor) <= lastStart + DAYS_ROLLED),
  );
  const cells = TENORS.map((tenor) => strikes.map((strike) => cell(tenor, strike)));
  return {
    index: trade.index,
    tenors: TENORS,
    strikes,
    side,
    cutsSchedule,
    otherTerms: [
      ...(Array.isArray(trade[varied]) ? ['strikes stepping from the one shown'] : []),
      ...TRADE_FIELD_NAMES.filter((field) => field !== 'pricing')
        .filter(
          (field) => field !== varied && !UNSAID.includes(field) && trade[field] !== undefined && typed[field]?.trim(),
        )
        .map((field) => `${field.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)} ${typed[field]}`),
    ],
    caveat: caveatOf(inCells),
    cells,
  };
}
