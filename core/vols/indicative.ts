/** A vol level pooled from publicly reported trades. */
import { basisPoints, counted } from '../basics/text';
import type { Source } from '../checks/fields';
import type { SurfaceData } from './schema';

/** Completes "The vol is …". */
export function formatIndicativeLevel(source: Source | undefined): string {
  if (!source?.indicative) return 'an indicative level';
  const { level, low, high } = source.indicative;
  return (
    `an indicative ${basisPoints(level, 3)}, the median of ${counted(source.trades ?? 0, 'public trade')} ` +
    `to ${source.date} (the middle half lie from ${basisPoints(low, 3)} to ${basisPoints(high, 3)})`
  );
}

/** Whether it is the level alone, with nothing of the user's in it. */
export const isIndicativeOnly = ({ source, strikes }: SurfaceData): boolean =>
  source?.indicative !== undefined && strikes.length === 0;
