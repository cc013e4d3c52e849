import { z } from 'zod';
import { attempt, inField, InputError } from '../../../core/basics/errors';
import type { Unit } from '../../../core/basics/numbers';
import { basisPoints, counted, percent } from '../../../core/basics/text';
import { graded, warning, type Warning } from '../../../core/basics/warnings';
import { tenorYears } from '../../../core/dates/tenor';
import { readDate, readTenor } from '../../../core/formats/text/date-text';
import type { Locale } from '../../../core/formats/text/trade-fields';
import { readTypedInteger, readTypedRate } from '../../../core/formats/text/typed-numbers';
import { exponentialFactor, type Factor } from '../../../core/formulas/gaussian-factor';
import { backtest, REHEDGES } from '../../../core/hedging/backtest';
import { capAgainstGamma, capsAgainstVega } from '../../../core/hedging/caps';
import { futuresStrip } from '../../../core/hedging/futures';
import { outcomeOf, type Position, type Proposed } from '../../../core/hedging/proposal';
import { horizonOf, mainIndex, singleSwap, swapLadder } from '../../../core/hedging/swaps';
import { principalComponents } from '../../../core/history/factor-estimates';
import { zeroCurves } from '../../../core/history/history';
import { dateGapWarnings, historyAgeWarnings } from '../../../core/history/move-warnings';
import { valueAt } from '../../../core/market/risk-factors';
import { interpolate } from '../../../core/math/arrays';
import { factorOf } from '../../../core/models/calibration';
import { ladderOf } from '../../../core/risk/ladder';
import { totalsWithVega } from '../../../core/risk/normal-vega';
import { peakNotional, tradeSchema, type Trade } from '../../../core/trades/schema';
import { commitDeals, reviewDeals } from '../dealing/commit';
import { proposeBooking, type ProposedChange } from '../dealing/propose';
import { confirmedSchema } from '../shared/confirmation';
import { method, type Desk } from '../shared/desk';
import { historyId, loadHistory, simulatedWarnings, suitabilityWarnings } from '../shared/histories';
import { localeSchema, optionalLocale } from '../shared/inputs';
import { positionsIn, scopeRisk, scopeSchema } from '../shared/scope';
import { workingMarket } from '../shared/working-market';
import { limitFailures } from './limit-utilisation';
import { scopeWarnings } from './scope-warnings';

const typed = z.string().max(200);
const blank = (text: string): boolean => text.trim() === '';

/** A typed rate between two bounds. */
const rateIn = (
  field: string,
  text: string,
  locale: Locale | undefined,
  unit: Unit,
  [low, high]: [number, number],
): number =>
  inField(field, () => {
    const rate = blank(text) ? 0 : readTypedRate(text, locale?.decimal, unit);
    const inWords = unit === 'bp' ? basisPoints : percent;
    if (rate < low || rate > high) throw new InputError(`must be from ${inWords(low)} to ${inWords(high)}`);
    return rate;
  });

const proposalSchema = z.strictObject({
  scope: scopeSchema,
  kind: z.enum(['ladder', 'futures', 'single', 'vega', 'gamma']),
  spread: typed,
  tenor: typed,
  locale: optionalLocale,
  /** Where the single swap's factor comes from; without one, the market's caps. */
  history: historyId.nullable(),
  /** The book that the whole desk's hedges go into. */
  into: z.string().max(100).optional(),
  /** Set by a user who knows that some deals cannot be priced. */
  pricedAlone: z.boolean().optional(),
});

function factorFor(
  desk: Desk,
  position: Position,
  history: number | null,
): { factor: Factor; notes: string[]; warnings: Warning[] } {
  if (history !== null) {
    const curves = zeroCurves(loadHistory(desk, history));
    const [{ vols, share }] = principalComponents(curves);
    return {
      factor: { vol: 1, kinks: [], bondVol: (years) => 100 * years * interpolate(curves.years, vols, years) },
      notes: [
        `The factor is the history’s first principal component, which explains ${percent(Number(share.toFixed(3)))} of its variance.`,
      ],
      warnings: [
        ...suitabilityWarnings(desk, history, position.currency),
        ...historyAgeWarnings(curves.dates[curves.dates.length - 1], position.market.data.asOf),
      ],
    };
  }
  const fitted = attempt(() => factorOf({}, position.market, mainIndex(position), horizonOf(position)).model);
  return fitted instanceof InputError
    ? {
        factor: exponentialFactor(1, 0),
        notes: [],
        warnings: [
          warning(
            'figure-omitted',
            'No factor could be fitted to the market’s caps, so rates are taken to move in parallel.',
          ),
        ],
      }
    : {
        factor: fitted,
        warnings: [],
        notes: [
          `The factor is fitted to the market’s caps, with a mean reversion of ${percent(Number((fitted.meanReversion ?? 0).toFixed(4)))}.`,
        ],
      };
}

function propose(
  desk: Desk,
  position: Position,
  input: z.infer<typeof proposalSchema>,
): Proposed & { warnings?: Warning[] } {
  const spread = rateIn('spread', input.spread, input.locale, 'bp', [0, 0.005]);
  const tenors = inField('tenor', () =>
    input.tenor
      .split(/[\s;,]+/)
      .filter(Boolean)
      .map(readTenor),
  );
  if (tenors.some((tenor) => tenorYears(tenor) > 100 || tenorYears(tenor) === 0))
    throw new InputError('must be above 0 and at most 100 years', 'tenor');
  if (input.kind === 'ladder') return swapLadder(position, tenors.map(tenorYears), spread);
  if (tenors.length > 1) throw new InputError('takes one tenor', 'tenor');
  if (input.kind === 'futures') return futuresStrip(position, spread);
  if (input.kind === 'vega') return capsAgainstVega(position, spread);
  if (input.kind === 'gamma') return capAgainstGamma(position, tenors.at(0), spread);
  const { factor, ...said } = factorFor(desk, position, input.history);
  return { ...singleSwap(position, factor, tenors.at(0), spread), ...said };
}

/** What a proposal was worked out on. */
const standingStamp = (desk: Desk): string => {
  const { market, deals } = desk.store.stamps();
  return `${market} ${deals} ${workingMarket(desk).asOf}`;
};

const proposeHedges = (desk: Desk, trades: readonly Trade[], book: string, deal: string | null): ProposedChange[] =>
  trades.map((trade) =>
    proposeBooking(desk, { ...trade, hedgeOf: deal ?? 'book' }, { book, reason: 'Booked as a proposed hedge' }),
  );

export const hedgeMethods = {
  proposeHedge: method('book', proposalSchema, (desk, input) => {
    const { scope } = input;
    const stamp = standingStamp(desk);
    const market = workingMarket(desk);
    const { versions, resolved } = positionsIn(desk, scope);
    const { net, gross, failures, unpriced } = scopeRisk(desk, scope);
    if (unpriced.net)
      throw new InputError(
        `No hedge is proposed, since no deal can be priced. ${failures.first[0].id}: ${failures.first[0].error}.`,
      );
    if (failures.count > 0 && !input.pricedAlone) {
      const [{ id, error }] = failures.first;
      throw new InputError(
        `No hedge is proposed, since ${failures.count} of ${counted(versions.length, 'deal')} cannot be priced and it might undo their hedges. ${id}: ${error}.`,
        'pricedAlone',
      );
    }
    const own = versions.findIndex(({ id }) => id === scope.deal);
    const position: Position = {
      resolved,
      market,
      currency: scope.currency,
      risk: net,
      gross,
      only: own < 0 ? undefined : own,
      progress: desk.progress,
    };
    const { hedges, notes, warnings = [] } = propose(desk, position, input);
    const { costs, left } = outcomeOf(position, hedges);
    const home = own < 0 ? scope.book : versions[own].book;
    const book = home ?? input.into ?? '';
    const changes = proposeHedges(
      desk,
      hedges.map(({ trade }) => trade),
      book,
      scope.deal,
    );
    const unchecked = limitFailures(desk, book, scope.currency);
    const ofLimits = warning(
      'trades-omitted',
      `The book’s limits are checked without ${counted(unchecked, 'deal')} with no price.`,
    );
    return {
      stamp,
      notes,
      warnings: graded([...scopeWarnings(desk, scope), ...warnings, ...(unchecked > 0 ? [ofLimits] : [])]),
      book: home,
      unpriced: failures.count,
      bookingWarnings: reviewDeals(desk, changes, input),
      hedges: hedges.map((hedge, n) => ({ ...hedge, notional: peakNotional(hedge.trade), cost: costs[n] })),
      before: totalsWithVega(net, market),
      after: totalsWithVega(left, market),
      ladder: ladderOf(market, scope.currency).map((node) => ({
        ...node,
        before: valueAt(net.byFactor, node.key),
        after: valueAt(left.byFactor, node.key),
      })),
    };
  }),

  /** All of a proposal or none, and only on the market and deals that it was made for: so never twice. */
  bookHedge: method(
    'book',
    z.strictObject({
      stamp: z.string(),
      trades: z.array(tradeSchema).min(1).max(500),
      book: z.string(),
      deal: z.string().nullable(),
      locale: optionalLocale,
      confirmed: confirmedSchema,
    }),
    (desk, { stamp, trades, book, deal, ...answers }) =>
      desk.store.transaction(() => {
        if (stamp !== standingStamp(desk))
          throw new InputError('The market or the deals changed just now. Check the new proposal and book again.');
        return commitDeals(desk, proposeHedges(desk, trades, book, deal), answers).ids;
      }),
  ),

  backtest: method(
    'task',
    z.strictObject({
      history: historyId,
      start: typed,
      years: typed,
      offset: typed,
      vol: typed,
      rehedge: z.enum(REHEDGES),
      threshold: typed,
      cost: typed,
      locale: localeSchema,
    }),
    (desk, input) => {
      const years = inField('years', () => readTypedInteger(input.years, input.locale.decimal));
      if (years < 1 || years > 10) throw new InputError('must be from 1 to 10', 'years');
      const found = backtest(zeroCurves(loadHistory(desk, input.history)), {
        start: blank(input.start) ? undefined : inField('start', () => readDate(input.start, input.locale.dateOrder)),
        years,
        notional: 1e8,
        offset: rateIn('offset', input.offset, input.locale, 'bp', [-0.05, 0.05]),
        vol: blank(input.vol) ? undefined : rateIn('vol', input.vol, input.locale, 'bp', [1e-4, 0.05]),
        rehedge: input.rehedge,
        threshold: rateIn('threshold', input.threshold, input.locale, 'percent', [0, 1]),
        cost: rateIn('cost', input.cost, input.locale, 'bp', [0, 0.005]),
      });
      const short = warning(
        'history-short',
        `The history ends on ${found.dates.at(-1)}, before the cap does, so the P&L is not final.`,
      );
      return {
        ...found,
        warnings: graded([
          ...simulatedWarnings(input.history),
          ...(found.finished ? [] : [short]),
          ...dateGapWarnings(found.dates),
        ]),
      };
    },
  ),
};
