/** The days of DTCC's report that the desk has fetched or been given, and the vol level last drawn from them. */
import { fromIso } from '../../../core/api/dates';
import { surfaceSchema, type SurfaceData } from '../../../core/api/market';
import type { PublicDay } from '../../../core/api/public-data';
import type { Desk } from './desk';

const DAYS_KEY = 'public-days';
const VOL_KEY = 'public-vol';
const RETENTION_DAYS = 30;

/** Oldest first. */
export const publicDays = (desk: Desk): PublicDay[] =>
  (desk.store.settings.read(DAYS_KEY) as PublicDay[] | undefined) ?? [];

/** A day that is posted again replaces the stored one. Those over 30 days older than the latest are dropped. */
export function savePublicDay(desk: Desk, day: PublicDay): void {
  desk.store.transaction(() => {
    const days = [...publicDays(desk).filter(({ date }) => date !== day.date), day];
    const latest = Math.max(...days.map(({ date }) => fromIso(date)));
    const kept = days.filter(({ date }) => fromIso(date) >= latest - RETENTION_DAYS);
    desk.store.settings.write(
      DAYS_KEY,
      kept.sort((a, b) => a.date.localeCompare(b.date)),
    );
  });
}

/** The latest indicative surface, whether or not the market uses it. */
export const publicVol = (desk: Desk): SurfaceData | undefined =>
  surfaceSchema.safeParse(desk.store.settings.read(VOL_KEY)).data;

export const savePublicVol = (desk: Desk, surface: SurfaceData): void => desk.store.settings.write(VOL_KEY, surface);
