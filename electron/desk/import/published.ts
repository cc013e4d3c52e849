/** What sets a publisher's file apart from the user's own, when it joins the desk. */
import type { ParsedFile } from '../../../core/api/files';
import type { Desk } from '../shared/desk';
import { publicVol, savePublicDay, savePublicVol } from '../shared/public-days';

/** Keeps a report's trades, and its vol level unless a later one is held. */
export function savePublished(desk: Desk, reading: ParsedFile): void {
  if (!reading.publicDay) return;
  savePublicDay(desk, reading.publicDay);
  const level = reading.as === 'market' ? reading.value.surfaces.at(0) : undefined;
  if (level?.source && level.source.date >= (publicVol(desk)?.source?.date ?? '')) savePublicVol(desk, level);
}
