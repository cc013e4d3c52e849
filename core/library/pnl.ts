/** A portfolio's P&L between two markets, explained in one step. */
import { attempt, InputError } from '../basics/errors';
import { counted } from '../basics/text';
import { ranked, warning, type Warning } from '../basics/warnings';
import type { Market } from '../market/market';
import { sum } from '../math/arrays';
import { openingPositions, type DayPnl } from '../portfolio/day-pnl';
import type { PortfolioDeal } from '../portfolio/deal-version';
import { attributePnl, type PnlAttribution, type PnlSnapshot } from '../portfolio/pnl';
import { pnlReport, pnlWarnings, snapshotWarnings, type PnlCaveats } from '../portfolio/pnl-report';
import { exceptOmitted } from '../portfolio/position-warnings';
import { resolvePositions } from '../portfolio/positions';
import { dealAsOf } from '../portfolio/terms-as-of';
import type { PnlExplain } from '../risk/explain';
import { groupByCurrency, ignoreProgress, omissionsOf, type NumberedDeal } from './currency-groups';
import { oneStepTotal } from './pnl-total';
import type { Portfolio } from './portfolio';
import type { PnlResult } from './results';
import { failedTrade } from './rows';
import { omissionWarnings } from './total';

const publishedParts = ({ total, ...parts }: PnlExplain): Omit<PnlResult['totals'][number], 'currency'> => ({
  pnl: total,
  ...parts,
});

/** Whether the trade, or one of its unwinds, is dated after the day. */
function hasLaterEvent({ terms }: NumberedDeal, atEnd: PortfolioDeal | undefined): boolean {
  return atEnd === undefined || atEnd.terms.unwinds?.length !== terms.unwinds?.length;
}

function laterEventWarnings(asOf: string, deals: readonly NumberedDeal[]): Warning[] {
  if (deals.length === 0) return [];
  const text = `The later market is of ${asOf}, so what was dealt or unwound after that day is left out: ${counted(deals.length, 'deal')}, such as ${deals[0].id}.`;
  return [warning('trades-omitted', text)];
}

interface Holdings {
  atStart: NumberedDeal[];
  atEnd: NumberedDeal[];
  /** Those with an event after the end. */
  later: NumberedDeal[];
}

/** A deal whose terms on either date are not known is held on neither, and gets an entry in `errors`. */
function holdingsOf(deals: NumberedDeal[], dates: string[], errors: (InputError | undefined)[]): Holdings {
  const holdings: Holdings = { atStart: [], atEnd: [], later: [] };
  for (const deal of deals) {
    const versions = attempt(() => dates.map((date) => dealAsOf(deal, date)));
    if (versions instanceof InputError) {
      errors[deal.position] = versions;
      continue;
    }
    const [atStart, atEnd] = versions;
    if (atStart) holdings.atStart.push({ ...deal, ...atStart });
    if (atEnd) holdings.atEnd.push({ ...deal, ...atEnd });
    if (hasLaterEvent(deal, atEnd)) holdings.later.push(deal);
  }
  return holdings;
}

const snapshotOf = (deals: NumberedDeal[], market: Market): PnlSnapshot<NumberedDeal> => ({
  market,
  parts: [resolvePositions(deals, market.indices)],
});

/** The deals that have a result, as one line. There is none if no deal has. */
function currencyLine(currency: string, start: PnlSnapshot, { deals, total }: PnlAttribution): DayPnl['lines'] {
  const positions = openingPositions(start);
  const priced = deals.filter(({ result }) => !(result instanceof InputError));
  const opening = sum(priced.map(({ version }) => positions.get(version.id) ?? 0));
  return priced.length > 0 ? [{ owner: { currency, book: '', counterparty: '' }, opening, pnl: total }] : [];
}

/**
 * The portfolio is on the earlier market, which dates any trade that has no dates of its own. `failedPositions` is the index in
 * the portfolio of each trade that the result lacks. `totalIn` throws if a rate is missing.
 */
export function portfolioPnl(
  portfolio: Portfolio,
  to: Market,
): { result: PnlResult; failedPositions: number[]; totalIn(currency: string): NonNullable<PnlResult['total']> } {
  const { ids, market: from } = portfolio;
  if (to.asOf < from.asOf)
    throw new InputError(
      `The first market, of ${from.data.asOf}, is later than the second, of ${to.data.asOf}; swap them`,
      'from',
    );
  const { groups, errors } = groupByCurrency(portfolio);
  const totals: PnlResult['totals'] = [];
  const rows: (PnlResult['trades'][number] | undefined)[] = ids.map(() => undefined);
  const warnings: Warning[] = [];
  const explained: { currency: string; start: PnlSnapshot; attribution: PnlAttribution }[] = [];
  for (const [currency, deals] of groups) {
    const { atStart, atEnd, later } = holdingsOf(deals, [from.data.asOf, to.data.asOf], errors);
    const start = snapshotOf(atStart, from);
    const end = snapshotOf(atEnd, to);
    const attribution = attributePnl(start, end, ignoreProgress);
    explained.push({ currency, start, attribution });
    for (const { version, result } of attribution.deals) {
      if (result instanceof InputError) errors[version.position] = result;
      else rows[version.position] = { id: ids[version.position], currency, ...publishedParts(result) };
    }
    const report = pnlReport(attribution, { corrected: '', lateChanges: '' });
    const nonePriced = report.count === 0 && deals.some(({ position }) => errors[position]);
    if (!nonePriced) totals.push({ currency, ...publishedParts(report.total) });
    warnings.push(
      ...laterEventWarnings(to.data.asOf, later),
      ...exceptOmitted(
        pnlWarnings(report, snapshotWarnings(start, ignoreProgress), snapshotWarnings(end, ignoreProgress)),
      ),
    );
  }
  const { lacking, failedPositions, warnings: omitted } = omissionsOf(portfolio, errors);
  const trades = rows.filter((row) => row !== undefined);
  return {
    result: {
      from: from.data.asOf,
      to: to.data.asOf,
      totals,
      trades,
      warnings: ranked([...omitted, ...warnings]),
      lacking,
    },
    failedPositions,
    totalIn(currency) {
      const lines = explained.flatMap((one) => currencyLine(one.currency, one.start, one.attribution));
      const total = oneStepTotal(
        { from: from.data, to: to.data, lines, unpriced: [], unfixed: [] },
        currency,
        to.indices,
      );
      return { ...total, warnings: [...omissionWarnings(lacking.length), ...total.warnings] };
    },
  };
}

interface CurrencyPnl {
  currency: string;
  attribution: PnlAttribution;
  caveats: PnlCaveats;
  /** The `snapshotWarnings` of each end. */
  atStart: Warning[];
  atEnd: Warning[];
}

/** The published result for stored deals, whose P&L the desk has attributed one currency at a time. */
export function attributedPnlResult(from: Market, to: Market, byCurrency: readonly CurrencyPnl[]): PnlResult {
  const totals: PnlResult['totals'] = [];
  const trades: PnlResult['trades'] = [];
  const lacking: PnlResult['lacking'] = [];
  const warnings: Warning[] = [];
  for (const { currency, attribution, caveats, atStart, atEnd } of byCurrency) {
    for (const { version, result } of attribution.deals) {
      if (result instanceof InputError) lacking.push(failedTrade(version.id, result));
      else trades.push({ id: version.id, currency, ...publishedParts(result) });
    }
    const report = pnlReport(attribution, caveats);
    if (report.count > 0) totals.push({ currency, ...publishedParts(report.total) });
    warnings.push(...pnlWarnings(report, atStart, atEnd));
  }
  return { from: from.data.asOf, to: to.data.asOf, totals, trades, warnings: ranked(warnings), lacking };
}
