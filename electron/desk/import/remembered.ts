/** The mappings that this user has imported with, and those that their linked files are read by. */
import { createHash } from 'node:crypto';
import { z } from 'zod';
import { InputError } from '../../../core/api/basics';
import { purposeOf, savedMappingSchema, type SavedMapping } from '../../../core/api/files';
import type { Link } from '../../../db/links';
import type { Desk } from '../shared/desk';
import { indicesIn } from '../shared/working-market';

const REMEMBERED_KEY = 'table-mappings';
const LINKED_KEY = 'linked-table-mappings';
const MAX_REMEMBERED = 100;

export const REMEMBERED_NOTE =
  'It was read by the mapping that is remembered for these headings. The import dialog can change or forget it.';

/** Entries are checked one at a time, so that one from a later release is passed over and kept. */
const storedList = (desk: Desk): unknown[] =>
  z.array(z.unknown()).safeParse(desk.store.settings.read(REMEMBERED_KEY)).data ?? [];
const storedByLink = (desk: Desk): Record<string, unknown> =>
  z.record(z.string(), z.unknown()).safeParse(desk.store.settings.read(LINKED_KEY)).data ?? {};
const parsed = (entry: unknown): SavedMapping | undefined => savedMappingSchema.safeParse(entry).data;

export const mappingId = (entry: unknown): string =>
  createHash('sha256')
    .update(JSON.stringify(parsed(entry) ?? null))
    .digest('hex');

/** The latest first. */
export const rememberedMappings = (desk: Desk): SavedMapping[] =>
  storedList(desk).flatMap((entry) => parsed(entry) ?? []);

/** Takes these out of the list and off the links that follow them, and puts any `successor` in their place. */
function replaceMappings(desk: Desk, ids: string[], successor?: SavedMapping): void {
  const isReplaced = (entry: unknown): boolean => ids.includes(mappingId(entry));
  const others = storedList(desk).filter((entry) => !isReplaced(entry));
  desk.store.settings.write(REMEMBERED_KEY, (successor ? [successor, ...others] : others).slice(0, MAX_REMEMBERED));
  const linked = Object.entries(storedByLink(desk)).map(([key, entry]) => [key, isReplaced(entry) ? successor : entry]);
  desk.store.settings.write(LINKED_KEY, Object.fromEntries(linked));
}

/** A table with no header has nothing to be known by, and is not remembered. */
export function rememberMapping(desk: Desk, saved: SavedMapping): void {
  if (!saved.headings) return;
  const indices = indicesIn(desk);
  const earlier = rememberedMappings(desk).filter((held) => purposeOf(held, indices) === purposeOf(saved, indices));
  replaceMappings(desk, earlier.map(mappingId), saved);
}

export const forgetMapping = (desk: Desk, id: string): void => replaceMappings(desk, [id]);

type LinkSource = Pick<Link, 'path' | 'options'>;

const linkKey = ({ path, options: { as, index, sheet } }: LinkSource): string =>
  JSON.stringify([path, as, index, sheet]);

/** A link keeps to its mapping: a save that no longer fits is held back, where detection might take another column. */
export function linkedMapping(desk: Desk, link: LinkSource): SavedMapping | undefined {
  const entry = storedByLink(desk)[linkKey(link)];
  if (entry !== undefined && !parsed(entry)) throw new InputError('its mapping cannot be read; link the file again');
  return parsed(entry);
}

export function setLinkedMapping(desk: Desk, link: LinkSource, saved: SavedMapping | undefined): void {
  const stored = storedByLink(desk);
  if (!saved && Object.keys(stored).length === 0) return;
  const keys = desk.store.links.list().map(linkKey);
  const kept = Object.entries(stored).filter(([key]) => keys.includes(key));
  desk.store.settings.write(LINKED_KEY, { ...Object.fromEntries(kept), [linkKey(link)]: saved });
}
