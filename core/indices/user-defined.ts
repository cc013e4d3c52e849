/** The indices and holidays that a market defines for itself. */
import { z } from 'zod';
import { InputError } from '../basics/errors';
import { quoted, normaliseName } from '../basics/text';
import { dateSchema, tenorSchema } from '../checks/fields';
import { fromIso } from '../dates/day';
import { CENTRE_NAMES } from '../dates/holidays';
import { tenorOf } from '../dates/tenor';
import { BUILT_IN_INDICES } from './built-in';
import { calendarNameSchema, indexSchema, indexSet, type IndexDefinition, type Indices } from './indices';

const lag = z.int().min(0).max(30);

export const ownIndexSchema = z.strictObject({
  name: indexSchema,
  currency: z.string().regex(/^[A-Z]{3}$/, 'must be three capital letters, such as PLN'),
  kind: z.enum(['term', 'overnight']),
  frequency: tenorSchema,
  calendars: z.array(calendarNameSchema).min(1).max(10),
  dayCount: z.enum(['ACT/360', 'ACT/365F']),
  spotLag: lag,
  /** A term rate's is its spot lag unless given. An overnight rate has none. */
  fixingLag: lag.optional(),
  paymentLag: lag.optional(),
});
export type OwnIndex = z.infer<typeof ownIndexSchema>;

export const ownCalendarsSchema = z.record(calendarNameSchema, z.array(dateSchema).max(5000));

export interface Definitions {
  calendars?: z.infer<typeof ownCalendarsSchema>;
  indices?: OwnIndex[];
}

/** Names are typed in any case and punctuation, so two that differ only in those are one. */
function checkName(name: string, taken: readonly string[], field: string): void {
  if (!/^[A-Za-z][\w.-]*$/.test(name) || name in Object.prototype)
    throw new InputError(`${field}: ${quoted(name)} must be a letter, then letters, digits or hyphens`, field);
  const duplicate = taken.find((other) => normaliseName(other) === normaliseName(name));
  if (duplicate) throw new InputError(`${field}: ${quoted(name)} is already defined, as ${duplicate}`, field);
}

export function checkDefinitions({ calendars = {}, indices = [] }: Definitions): void {
  const centres = [...CENTRE_NAMES];
  for (const name of Object.keys(calendars).filter((own) => !CENTRE_NAMES.includes(own))) {
    checkName(name, centres, 'calendars');
    centres.push(name);
  }
  for (const [n, { name, kind, frequency, fixingLag, calendars: named }] of indices.entries()) {
    const invalid = (text: string): InputError => new InputError(`indices: ${name} ${text}`, 'indices');
    const builtIn = BUILT_IN_INDICES.all.find((index) =>
      [normaliseName(index.name), ...index.aliases].includes(normaliseName(name)),
    );
    if (builtIn) throw invalid(`names the built-in ${builtIn.name}, which cannot be redefined`);
    const earlier = indices.slice(0, n).map((index) => index.name);
    checkName(name, earlier, 'indices');
    const unknown = named.find((centre) => !centres.includes(centre));
    if (unknown) throw invalid(`needs the calendar ${quoted(unknown)}, which is not one of ${centres.join(', ')}`);
    if (kind === 'overnight' && fixingLag) throw invalid('is overnight, so its fixingLag must be 0');
    const { months, days } = tenorOf(frequency);
    if (months + days === 0 || months > 12 || days > 366) throw invalid('needs a frequency from 1D to 12M');
  }
}

function definitionOf({ calendars, fixingLag, paymentLag = 0, ...own }: OwnIndex): IndexDefinition {
  const label = own.name.replace(new RegExp(`^${own.currency}-(?=[A-Za-z])`), '');
  return {
    ...own,
    label,
    centres: calendars,
    fixingLag: fixingLag ?? (own.kind === 'term' ? own.spotLag : 0),
    paymentLag,
    aliases: [normaliseName(label)],
  };
}

const CACHE_SIZE = 16;
const cache = new Map<string, Indices>();

/** The built-in indices and these. Markets with equal definitions share one set, and so its calendars. */
export function indicesWith({ calendars = {}, indices = [] }: Definitions): Indices {
  if (indices.length + Object.keys(calendars).length === 0) return BUILT_IN_INDICES;
  const key = JSON.stringify([calendars, indices]);
  const known = cache.get(key);
  if (known) return known;
  const holidays = new Map(Object.entries(calendars).map(([name, dates]) => [name, dates.map(fromIso)]));
  const set = indexSet([...BUILT_IN_INDICES.all, ...indices.map(definitionOf)], holidays, key);
  if (cache.size === CACHE_SIZE) cache.clear();
  cache.set(key, set);
  return set;
}
