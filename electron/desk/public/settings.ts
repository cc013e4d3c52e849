import { z } from 'zod';
import { InputError, quoted } from '../../../core/api/basics';
import type { Desk } from '../shared/desk';
import { SOURCE_NAMES, SOURCES, type SourceName } from './sources';

export const settingsSchema = z.strictObject({
  daily: z.boolean(),
  /** On only once the user has seen its licence terms. */
  euribor: z.boolean(),
  /** The address that replaces a publisher's host. */
  mirrors: z.partialRecord(z.enum(SOURCE_NAMES), z.string().max(500)),
});
export type PublicSettings = z.infer<typeof settingsSchema>;

const KEY = 'public-settings';

export const publicSettings = (desk: Desk): PublicSettings =>
  settingsSchema.safeParse(desk.store.settings.read(KEY)).data ?? { daily: false, euribor: false, mirrors: {} };

function mirrorAddress(text: string, field: string): string {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.search || url.hash)
    throw new InputError(`${field} must be an address such as https://mirror.example/rates, not ${quoted(text)}`);
  return url.href.replace(/\/+$/, '');
}

export function saveSettings(desk: Desk, settings: PublicSettings): void {
  const mirrors: PublicSettings['mirrors'] = {};
  for (const source of SOURCE_NAMES) {
    const typed = settings.mirrors[source]?.trim();
    if (typed) mirrors[source] = mirrorAddress(typed, `The mirror for ${SOURCES[source].label}`);
  }
  desk.store.settings.write(KEY, { ...settings, mirrors });
}

/** The stored settings, with only what was changed from those that were `seen`. They are one person's, so no user is named. */
export function withChanges(held: PublicSettings, seen: PublicSettings, typed: PublicSettings): PublicSettings {
  const mirrors = { ...held.mirrors };
  for (const source of SOURCE_NAMES) {
    const [now, before, after] = [held, seen, typed].map(
      (each) => each.mirrors[source]?.trim().replace(/\/+$/, '') ?? '',
    );
    if (after === before) continue;
    if (now !== before && now !== after)
      throw new InputError(
        `Another window has set the mirror for ${SOURCES[source].label} to ${now ? quoted(now) : 'none'}, so nothing was saved. Check it, and try again if you still want your change.`,
        'seen',
      );
    mirrors[source] = after;
  }
  const chosen = (field: 'daily' | 'euribor'): boolean => (typed[field] === seen[field] ? held : typed)[field];
  return { daily: chosen('daily'), euribor: chosen('euribor'), mirrors };
}

/** Where a source's paths begin. It is undefined if `CAPLET_MIRRORS_ONLY` forbids the publisher and there is no mirror. */
export function addressOf(source: SourceName, { mirrors }: PublicSettings): string | undefined {
  const { CAPLET_MIRROR, CAPLET_MIRRORS_ONLY } = process.env;
  // The ECB's two sources are on one host, so a mirror of the first stands for both.
  const own = mirrors[source] ?? (source === 'ecb-fx' ? mirrors.ecb : undefined);
  const mirror = own ?? (CAPLET_MIRROR ? mirrorAddress(CAPLET_MIRROR, 'CAPLET_MIRROR') : undefined);
  return mirror ?? (CAPLET_MIRRORS_ONLY ? undefined : SOURCES[source].origin);
}
