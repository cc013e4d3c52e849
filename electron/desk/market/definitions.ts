/** The Market screen's changes to the market's own indices and holidays. */
import { z } from 'zod';
import { attempt, InputError } from '../../../core/basics/errors';
import { normaliseName } from '../../../core/basics/text';
import { check } from '../../../core/checks/check';
import { CENTRE_NAMES } from '../../../core/dates/holidays';
import { readDate } from '../../../core/formats/text/date-text';
import { readChoice } from '../../../core/formats/text/names';
import type { Locale } from '../../../core/formats/text/trade-fields';
import { readTypedWhole } from '../../../core/formats/text/typed-numbers';
import { ownIndexSchema } from '../../../core/indices/user-defined';
import { withDefinitions } from '../../../core/market/merge';
import { indicesOf, type MarketData } from '../../../core/market/schema';
import { confirmedSchema } from '../shared/confirmation';
import { method } from '../shared/desk';
import { localeSchema } from '../shared/inputs';
import { workingMarket } from '../shared/working-market';
import { changeMarket } from './commit';

const word = z.string().trim().max(200);
const named = z.strictObject({ name: word });
const typedIndex = named.extend({
  currency: word,
  kind: word,
  frequency: word,
  calendars: word,
  dayCount: word,
  spotLag: word,
  fixingLag: word,
  paymentLag: word,
});

/** `seen` is the version of the definition that the form was opened on. */
const editing = { isNew: z.boolean(), seen: z.string().optional() };
const indexChange = z.strictObject({ index: typedIndex, ...editing, confirmed: confirmedSchema });
const removal = named.extend({ confirmed: confirmedSchema });
const holidayChange = removal.extend({ text: z.string().max(100_000), ...editing, locale: localeSchema });

/** A definition is short, so its text serves as its version. */
const versionOf = (definition: unknown): string => JSON.stringify(definition ?? null);

function requireSeen(name: string, definition: unknown, seen: string | undefined): void {
  if (seen !== undefined && seen !== versionOf(definition))
    throw new InputError(
      `${name} has changed since you opened it, so nothing was saved. Close this and open it again.`,
      'seen',
    );
}

function withIndex(market: MarketData, typed: z.infer<typeof typedIndex>, isNew: boolean, seen?: string): MarketData {
  requireSeen(
    typed.name,
    market.indices?.find(({ name }) => name === typed.name),
    seen,
  );
  // Text that is no count goes to the schema, whose refusal names the field.
  const lag = (text: string): number | string | undefined => {
    const days = attempt(() => readTypedWhole(text, undefined));
    return days instanceof InputError ? text || undefined : days;
  };
  const { calendarNames } = indicesOf(market);
  const index = check(ownIndexSchema, {
    ...typed,
    currency: typed.currency.toUpperCase(),
    frequency: typed.frequency.toUpperCase(),
    calendars: typed.calendars
      .split(/[+,;\s]+/)
      .filter(Boolean)
      .map((name) => readChoice(name, calendarNames)),
    spotLag: lag(typed.spotLag),
    fixingLag: typed.kind === 'overnight' ? undefined : lag(typed.fixingLag),
    paymentLag: lag(typed.paymentLag),
  });
  if (isNew && market.indices?.some(({ name }) => name === index.name))
    throw new InputError(`${index.name} is already defined; change it in its row`);
  return withDefinitions(market, { indices: [index] });
}

function withTypedHolidays(
  market: MarketData,
  typedName: string,
  text: string,
  locale: Locale,
  { isNew, seen }: { isNew: boolean; seen: string | undefined },
): MarketData {
  const name =
    indicesOf(market).calendarNames.find((known) => normaliseName(known) === normaliseName(typedName)) ?? typedName;
  if (name === '') throw new InputError('The calendar needs a name');
  const typed = text
    .split(/[\n\t;]|,(?!\s*\d{4}\s*(?:$|[\n\t;,]))/)
    .filter((cell) => cell.trim() !== '')
    .map((cell) => readDate(cell.trim(), locale.dateOrder));
  const listed = new Map(Object.entries(market.calendars ?? {})).get(name);
  requireSeen(name, listed, seen);
  const held = isNew ? (listed ?? []) : [];
  return withDefinitions(market, { calendars: { [name]: [...new Set([...held, ...typed])].sort() } });
}

const without = <T>(record: Record<string, T>, name: string): Record<string, T> =>
  Object.fromEntries(Object.entries(record).filter(([key]) => key !== name));

const withoutIndex = (market: MarketData, name: string): MarketData => ({
  ...market,
  indices: market.indices?.filter((index) => index.name !== name),
  curves: market.curves.filter(({ index }) => index !== name),
  surfaces: market.surfaces.filter(({ index }) => index !== name),
  fixings: without(market.fixings, name),
  volBasis: market.volBasis && without(market.volBasis, name),
});

const withoutHolidays = (market: MarketData, name: string): MarketData => ({
  ...market,
  calendars: without(market.calendars ?? {}, name),
});

export const definitionMethods = {
  definitions: method('save', z.null(), (desk) => {
    const { data, indices } = workingMarket(desk);
    return {
      indices: (data.indices ?? []).map((own) => {
        const { fixingLag, paymentLag } = indices.get(own.name);
        return { ...own, fixingLag, paymentLag, version: versionOf(own) };
      }),
      calendars: Object.entries(data.calendars ?? {}).map(([name, holidays]) => ({
        name,
        holidays,
        version: versionOf(holidays),
        builtIn: CENTRE_NAMES.includes(name),
      })),
      calendarNames: indices.calendarNames,
    };
  }),

  defineIndex: method(
    'save',
    indexChange,
    (desk, { index, isNew, seen, confirmed }) =>
      changeMarket(
        desk,
        (market) => ({
          market: withIndex(market, index, isNew, seen),
          label: `${index.name} ${isNew ? 'defined' : 'redefined'}`,
        }),
        confirmed,
      ),
  ),

  /** New holidays join those that the calendar has; otherwise they take their place. */
  setHolidays: method(
    'save',
    holidayChange,
    (desk, { name, text, isNew, seen, locale, confirmed }) =>
      changeMarket(
        desk,
        (market) => ({
          market: withTypedHolidays(market, name, text, locale, { isNew, seen }),
          label: `${name} holidays saved`,
        }),
        confirmed,
      ),
  ),

  removeIndex: method(
    'save',
    removal,
    (desk, { name, confirmed }) =>
      changeMarket(
        desk,
        (market) => {
          if (!market.indices?.some((index) => index.name === name))
            throw new InputError(`${name} is not an index of this market’s own`);
          return {
            market: withoutIndex(market, name),
            label: `${name} removed, with its quotes and fixings`,
            snapshots: { before: `Before removing ${name}` },
          };
        },
        confirmed,
      ),
  ),

  removeHolidays: method(
    'save',
    removal,
    (desk, { name, confirmed }) =>
      changeMarket(
        desk,
        (market) => ({ market: withoutHolidays(market, name), label: `${name} holidays removed` }),
        confirmed,
      ),
  ),
};
