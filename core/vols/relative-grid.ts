/**
 * Stripping a grid whose strikes are offsets from each cap's own money. The caplets that a cap adds get a smile of their
 * own, linear between that cap's strikes, and the shorter caps' caplets are read from theirs at the same strike.
 */
import { interpolate } from '../math/arrays';
import { gapAround } from './atm-correction';
import { emptyStrip, extended, solveLast, type OptionletStrip, type VolQuote } from './optionlet-strip';
import { quoteName, type SurfaceData } from './schema';
import type { StripFailure, RelativeSmile, Surface } from './surface';

/** The smiles' vols along one strike. */
export const stripAt = (smiles: RelativeSmile[], strike: number): OptionletStrip => ({
  quotes: smiles.map(({ knots }) => knots[0]),
  firstDays: smiles.map(({ firstDay }) => firstDay),
  lastDays: smiles.map(({ lastDay }) => lastDay),
  values: smiles.map(({ strikes, vols }) => interpolate(strikes, vols, strike)),
  gaps: smiles.map(() => undefined),
});

/** How the cap of one row reads a shorter cap's smile. */
export type SmileReader = (smile: RelativeSmile, row: number) => RelativeSmile;

/** `rows` holds each tenor's quotes and filled cells, the shortest first. */
export function stripSmiles(
  data: SurfaceData,
  rows: VolQuote[][],
  stepped: boolean,
  read: SmileReader = (smile): RelativeSmile => smile,
): { smiles: RelativeSmile[]; failures: StripFailure[] } {
  const smiles: RelativeSmile[] = [];
  const failures: StripFailure[] = [];
  for (const cells of rows) {
    const knots = cells.toSorted((a, b) => a.strike - b.strike);
    const { row, cap } = knots[0];
    const { batch, lastDay } = cap;
    const after = smiles.at(-1)?.lastDay ?? -Infinity;
    const addsNone = batch.count === 0 || lastDay <= after;
    const shorter = smiles.map((smile) => read(smile, row));
    const smile: RelativeSmile = { firstDay: lastDay, lastDay, knots: [], strikes: [], vols: [] };
    for (const knot of knots) {
      const strip = addsNone ? emptyStrip() : extended(stripAt(shorter, knot.strike), knot, stepped);
      let vol: number | string = addsNone ? 'that cap adds no caplet' : knot.vol;
      if (!addsNone && data.kind === 'cap') vol = solveLast(strip, { model: data.model, base: () => 0 });
      if (typeof vol === 'number') {
        smile.firstDay = strip.firstDays[smiles.length];
        smile.knots.push(knot);
        smile.strikes.push(knot.strike);
        smile.vols.push(vol);
      } else if (!knot.fill) {
        const strikes = knots.map(({ strike }) => strike);
        const reach = cells === rows.at(-1) ? Infinity : lastDay;
        const message = `the ${data.index} ${quoteName(data, knot)} cannot be stripped: ${vol}; correct or clear that quote`;
        const upTo = addsNone ? after : reach;
        failures.push({ row, column: knot.column, ...gapAround(strikes, knot.strike), after, upTo, message });
      }
    }
    if (smile.knots.length > 0) smiles.push(smile);
  }
  return { smiles, failures };
}

/** The smiles on one grid that has all of their strikes. */
export function gridOf(smiles: RelativeSmile[]): Pick<Surface, 'days' | 'strikes' | 'vols'> {
  const strikes = Float64Array.from(new Set(smiles.flatMap((smile) => smile.strikes))).sort();
  const days = Int32Array.from(smiles.flatMap(({ firstDay, lastDay }) => [...new Set([firstDay, lastDay])]));
  const vols = new Float64Array(days.length * strikes.length);
  let n = 0;
  days.forEach((day, at) => {
    if (day > smiles[n].lastDay) n++;
    strikes.forEach(
      (strike, k) => (vols[at * strikes.length + k] = interpolate(smiles[n].strikes, smiles[n].vols, strike)),
    );
  });
  return { days, strikes, vols };
}
