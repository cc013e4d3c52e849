/** What a window needs at start, and what it remembers. */
import { createHash } from 'node:crypto';
import { basename } from 'node:path';
import { z } from 'zod';
import { ADJUSTMENTS, DAY_COUNTS, STUBS } from '../../../core/api/dates';
import { marketFreshness } from '../../../core/api/dealing';
import type { IndexDefinition } from '../../../core/api/indices';
import { TICKET_CATALOGUE } from '../../../core/api/ticket';
import { method, today, type Desk } from '../shared/desk';
import { deskKey } from '../shared/location';
import { pageStamps } from '../shared/page-stamps';
import {
  chooseReportingCurrency,
  currencySchema,
  dealCurrencies,
  reportingCurrency,
} from '../shared/reporting-currency';
import { chooseRole, chosenRole, roleSchema } from '../shared/role';
import { indicesIn, workingMarket } from '../shared/working-market';
import { STUDY_PAGES } from '../studies/pages';
import { validateView } from './stored-view';

/** A screen's own window keeps its view and its bounds under the screen's name. */
const remembered = z.string().regex(/^(view|window)(:[a-z]{1,20})?$/);

interface KnownIndices {
  indices: Pick<IndexDefinition, 'name' | 'label' | 'currency' | 'kind'>[];
  /** Changes whenever the market's own indices or holidays do. */
  definitions: string;
}

function knownIndices(desk: Desk): KnownIndices {
  const { all, key } = indicesIn(desk);
  return {
    indices: all.map(({ name, label, currency, kind }) => ({ name, label, currency, kind })),
    definitions: createHash('sha256').update(key).digest('hex'),
  };
}

export const sessionMethods = {
  knownIndices: method('save', z.null(), knownIndices),

  start: method('main', z.null(), (desk) => ({
    desk: deskKey(desk),
    sample: desk.sample === true,
    stamps: pageStamps(desk),
    user: desk.user,
    role: chosenRole(desk) ?? null,
    ...knownIndices(desk),
    ...TICKET_CATALOGUE,
    papers: Object.fromEntries(Object.entries(STUDY_PAGES).map(([key, { name }]) => [key, name])),
    choices: { dayCount: DAY_COUNTS, adjust: ADJUSTMENTS, stub: STUBS },
  })),

  marketStatus: method('view', z.null(), (desk) => {
    const market = workingMarket(desk);
    const { data } = market;
    const { ages, stale, illustrative } = marketFreshness(market, today(desk));
    return {
      ages,
      asOf: data.asOf,
      today: today(desk),
      name: data.name ?? null,
      stale,
      badLinks: desk.store.links
        .list()
        .flatMap(({ path, error }) =>
          error ? [`${basename(path)} was saved, but not used, so the last good market stands: ${error}`] : [],
        ),
      illustrative,
    };
  }),

  /** Null until the question has been answered. */
  role: method('view', z.null(), (desk) => chosenRole(desk) ?? null),

  chooseRole: method('save', z.strictObject({ role: roleSchema }), (desk, { role }) => {
    chooseRole(desk, role);
    return null;
  }),

  reportingCurrency: method('book', z.null(), (desk) => {
    const currency = reportingCurrency(desk);
    const quoted = Object.keys(workingMarket(desk).data.fx ?? {}).flatMap((pair) => pair.split('/'));
    const others = [...indicesIn(desk).all.map((index) => index.currency), ...quoted].sort();
    return { currency, choices: [...new Set([...dealCurrencies(desk), currency, ...others])] };
  }),

  chooseReportingCurrency: method('save', z.strictObject({ currency: currencySchema }), (desk, { currency }) => {
    chooseReportingCurrency(desk, currency);
    return null;
  }),

  /** It is no part of `start`, which must answer while a shared desk's server is away. */
  holdsDeals: method('save', z.null(), (desk) => desk.store.deals.any()),

  books: method('view', z.null(), (desk) => desk.store.books.list()),

  recall: method('save', z.strictObject({ key: remembered }), (desk, { key }) =>
    validateView(desk.store.settings.read(key) ?? null),
  ),

  remember: method('save', z.strictObject({ key: remembered, value: z.json() }), (desk, { key, value }) => {
    desk.store.settings.write(key, value);
    return null;
  }),
};
