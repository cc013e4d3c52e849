/** The P&L from one close to the next, in each deal's own currency, in a form that can be stored and added up. */
import { z } from 'zod';
import { InputError } from '../basics/errors';
import { fromIso } from '../dates/day';
import { eachDeal } from '../instruments/book';
import { fxFields } from '../market/fx';
import { groupBy } from '../math/arrays';
import { PNL_COMPONENTS, zeroPnlExplain, type PnlExplain } from '../risk/explain';
import { discountedTotal, unpaidPremium } from '../trades/premium';
import type { DealVersion, PortfolioDeal } from './deal-version';
import { attributePnl, sumExplained, type PnlSnapshot } from './pnl';
import { filterPositions, inCurrency, type Progress } from './positions';

/** Whose P&L it is. A deal that is moved or novated has one for each book and counterparty. */
const ownerSchema = z.object({
  currency: z.string(),
  book: z.string(),
  counterparty: z.string(),
  /** Both are absent from a sum over deals. */
  deal: z.string().optional(),
  hedgeOf: z.string().optional(),
});
export type PnlOwner = z.infer<typeof ownerSchema>;

export const ownerOf = ({ id, book, terms }: DealVersion, currency: string): PnlOwner => ({
  currency,
  book,
  counterparty: terms.counterparty ?? '',
  deal: id,
  hedgeOf: terms.hedgeOf,
});

export const ownerKey = ({ currency, book, counterparty, deal, hedgeOf }: PnlOwner): string =>
  JSON.stringify([currency, book, counterparty, deal, hedgeOf]);

const closeSchema = z.object({ asOf: z.string(), ...fxFields });

export const dayPnlSchema = z.object({
  /** The date and the exchange rates of each close. */
  from: closeSchema,
  to: closeSchema,
  lines: z.array(
    z.object({
      owner: ownerSchema,
      opening: z.number(),
      pnl: z.record(z.enum([...PNL_COMPONENTS, 'total']), z.number()),
    }),
  ),
  /** The deals that the lines leave out. */
  unpriced: z.array(z.object({ owner: ownerSchema, error: z.string() })),
  /** As `unfixedIds` of an attribution. */
  unfixed: z.array(ownerSchema),
});
export type DayPnl = z.infer<typeof dayPnlSchema>;
type Line = DayPnl['lines'][number];

/** By id, what is still to be paid or received: each deal's value, with the premiums and fees that are not yet due. */
export function openingPositions({ market, parts }: PnlSnapshot): Map<string, number> {
  const positions = new Map<string, number>();
  for (const { versions, resolved } of parts)
    eachDeal(resolved, (deal, n) => {
      const { terms, sign } = deal;
      const fees = (terms.unwinds ?? [])
        .map(({ date, fee }) => ({ date: fromIso(date), amount: fee }))
        .filter(({ date }) => date > market.asOf);
      const notYetDue = sign * (discountedTotal(fees, terms, market) - unpaidPremium(terms, market));
      positions.set(versions[n].id, deal.value(market) + notYetDue);
    });
  return positions;
}

const isZero = ({ opening, pnl }: Line): boolean => opening === 0 && Object.values(pnl).every((part) => part === 0);

/** One line for each owner that has anything to show. */
const merged = (lines: Line[]): Line[] =>
  Array.from(groupBy(lines, ({ owner }) => ownerKey(owner)).values(), (own) => ({
    owner: own[0].owner,
    opening: own.reduce((total, { opening }) => total + opening, 0),
    pnl: sumExplained(own.map(({ pnl }) => pnl)),
  })).filter((line) => !isZero(line));

const versionsIn = <Deal extends PortfolioDeal>({ parts }: PnlSnapshot<Deal>): Deal[] =>
  parts.flatMap(({ versions }) => versions);

function explainCurrency(
  currency: string,
  start: PnlSnapshot<DealVersion>,
  end: PnlSnapshot<DealVersion>,
  progress: Progress,
): Omit<DayPnl, 'from' | 'to'> {
  const { deals, entries, unfixedIds } = attributePnl(start, end, progress);
  const failed = new Map(
    deals.flatMap(({ version, result }) => (result instanceof InputError ? [[version.id, result]] : [])),
  );
  const positions = openingPositions(start);
  const lines = [
    ...versionsIn(start).map((version) => ({
      version,
      opening: positions.get(version.id) ?? 0,
      result: zeroPnlExplain(),
    })),
    ...entries.map((entry) => ({ ...entry, opening: 0 })),
  ];
  const unfixed = new Set(unfixedIds);
  const unpriced = entries.flatMap(({ version }) => {
    const error = failed.get(version.id);
    return error ? [{ owner: ownerOf(version, currency), error: error.message }] : [];
  });
  return {
    lines: merged(
      lines
        .filter(({ version }) => !failed.has(version.id))
        .map(({ version, opening, result }) => ({
          owner: ownerOf(version, currency),
          opening,
          pnl: result as PnlExplain,
        })),
    ),
    unpriced,
    unfixed: entries.filter(({ version }) => unfixed.has(version.id)).map(({ version }) => ownerOf(version, currency)),
  };
}

/** Each end holds the live deals of every currency. */
export function explainDay(start: PnlSnapshot<DealVersion>, end: PnlSnapshot<DealVersion>, progress: Progress): DayPnl {
  const { indices } = end.market;
  const held = [start, end].flatMap(versionsIn).map(({ terms }) => indices.currencyOf(terms.index));
  const currencies = [...new Set(held)].sort();
  const explained = currencies.map((currency, n) => {
    const [first, last] = [start, end].map(({ market, parts }) => ({
      market,
      parts: parts.map((part) => filterPositions(part, inCurrency(currency, indices))),
    }));
    return explainCurrency(currency, first, last, (share) => progress((n + share) / currencies.length));
  });
  return {
    from: closeSchema.parse(start.market.data),
    to: closeSchema.parse(end.market.data),
    lines: explained.flatMap(({ lines }) => lines),
    unpriced: explained.flatMap(({ unpriced }) => unpriced),
    unfixed: explained.flatMap(({ unfixed }) => unfixed),
  };
}

/** The same day with a line for each currency, book and counterparty, whose size does not grow with the deals. */
export const summedOverDeals = (day: DayPnl): DayPnl => ({
  ...day,
  lines: merged(
    day.lines.map(({ owner: { currency, book, counterparty }, ...line }) => ({
      ...line,
      owner: { currency, book, counterparty },
    })),
  ),
});
