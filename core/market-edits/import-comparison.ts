/** What an import would make of the market, as a chart beside the market in use. */
import { fromIso, yearsBetween } from '../dates/day';
import type { Contents } from '../formats/readers/contents';
import type { IndexName } from '../indices/indices';
import type { Market } from '../market/market';
import { curveJump, volJump } from '../market-checks/jumps';
import { atmVols, zeroRates, type Point } from '../market-checks/levels';

export interface Comparison {
  title: string;
  /** Rates and vols are by years from the market's date; fixings by years from 1970. */
  of: 'rates' | 'vols' | 'fixings';
  held: Point[];
  imported: Point[];
}

const FIXINGS_DRAWN = 500;

const fixingsOf = (rates: Record<string, number> = {}): Point[] =>
  Object.entries(rates)
    .map(([date, rate]): Point => [yearsBetween(0, fromIso(date)), rate])
    .sort(([a], [b]) => a - b)
    .slice(-FIXINGS_DRAWN);

/** Of a whole market, it is the first part that a warning names, or else the first part. */
export function besideMarket(contents: Contents, before: Market, after: Market, warnings: string[]): Comparison | null {
  const pointsOf = (read: typeof zeroRates, index: IndexName): Pick<Comparison, 'held' | 'imported'> => ({
    held: before.indices.names.includes(index) ? read(before, index) : [],
    imported: read(after, index),
  });
  const curve = ({ index }: { index: IndexName }): Comparison => ({
    title: `${index} zero rates`,
    of: 'rates',
    ...pointsOf(zeroRates, index),
  });
  const surface = ({ index }: { index: IndexName }): Comparison => ({
    title: `${index} at-the-money flat vols`,
    of: 'vols',
    ...pointsOf(atmVols, index),
  });
  const drawn = (charts: Comparison[]): Comparison | null => charts.find(({ imported }) => imported.length > 0) ?? null;
  if (contents.as === 'curve') return drawn([curve(contents.value)]);
  if (contents.as === 'surface' || contents.as === 'premiums') return drawn([surface(contents.value)]);
  if (contents.as === 'fixings') {
    const held = fixingsOf(before.data.fixings[contents.index]);
    return drawn([{ title: `${contents.index} fixings`, of: 'fixings', held, imported: fixingsOf(contents.value) }]);
  }
  if (contents.as !== 'market') return null;
  const { curves, surfaces } = contents.value;
  const jumped =
    (jump: typeof curveJump) =>
    ({ index }: { index: IndexName }): boolean =>
      warnings.length > 0 &&
      before.indices.names.includes(index) &&
      warnings.includes(jump(before, after, index) ?? '');
  return (
    drawn([...curves.filter(jumped(curveJump)).map(curve), ...surfaces.filter(jumped(volJump)).map(surface)]) ??
    drawn(curves.map(curve)) ??
    drawn(surfaces.map(surface))
  );
}
