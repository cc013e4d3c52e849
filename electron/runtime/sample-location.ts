/** Where the sample desk is kept. It has a new file each day and in each release, so one that is in use is never replaced. */
import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fromIso, isIsoDate } from '../../core/api/dates';
import { RELEASE } from '../../db/release';

/** Another process may have had an earlier day's sample open since then. */
const KEEP_DAYS = 7;

export const samplePath = (folder: string, today: string): string =>
  join(folder, 'sample', `${today}_${RELEASE}`, 'sample.db');

export function removeOldSamples(folder: string, today: string): void {
  try {
    for (const name of readdirSync(join(folder, 'sample'))) {
      const [date] = name.split('_');
      if (isIsoDate(date) && fromIso(date) < fromIso(today) - KEEP_DAYS)
        rmSync(join(folder, 'sample', name), { recursive: true });
    }
  } catch {
    // What cannot be removed now is tried again at the next opening.
  }
}
