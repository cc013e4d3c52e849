/** From a grid of quotes to a surface of caplet vols. */
import { InputError } from '../basics/errors';
import type { Curves } from '../curves/curve-set';
import { tenorYears } from '../dates/tenor';
import { range } from '../math/arrays';
import { gapAround, gapHolding, shareMet } from './atm-correction';
import {
  emptyStrip,
  extended,
  solveLast,
  stripVol,
  weightAt,
  type OptionletStrip,
  type StripRules,
  type VolQuote,
} from './optionlet-strip';
import { quotedCap, quotedCaplet, quotedIndex, type QuotedCap } from './quoted-cap';
import { stripRelativeGrid } from './relative-grid';
import { quoteName, type SurfaceData } from './schema';
import { fitSmoothSurface, type SmoothFit } from './smooth-fit';
import { gridVolAt, type QuoteFault, type Surface } from './surface';

/** The instrument behind each tenor, in the file's order. */
const quotedInstruments = (data: SurfaceData, market: Curves): QuotedCap[] =>
  data.tenors.map((tenor) =>
    (data.kind === 'cap' ? quotedCap : quotedCaplet)(quotedIndex(data, tenor), tenor, market, data.shift),
  );

export const isStepped = ({ kind, stripping }: SurfaceData): boolean => kind === 'cap' && stripping !== 'linear';

/** Solves the quotes in order. One that fails is passed over like a gap, and recorded in `faults`. */
function solveStrip(
  data: SurfaceData,
  quotes: VolQuote[],
  rules: StripRules,
  strikes: number[],
  faults: QuoteFault[],
): OptionletStrip {
  let strip = emptyStrip();
  let after = -Infinity;
  quotes.forEach((quote, n) => {
    const { row, column, cap, strike, vol } = quote;
    const refuse = (why: string, upTo: number): void => {
      const message = `the ${data.index} ${quoteName(data, quote)} cannot be stripped: ${why}; correct or clear that quote`;
      faults.push({ row, column, ...gapAround(strikes, strike), after, upTo, message });
    };
    if (cap.batch.count === 0 || cap.lastDay <= after) return refuse('that cap adds no caplet', after);
    const gap = column === null ? gapHolding(strikes, strike) : undefined;
    const share = gap ? shareMet(gap, strike) : 1;
    const longer = extended(strip, quote, isStepped(data), gap);
    const own = strip.quotes.length;
    const added = data.kind === 'cap' ? solveLast(longer, rules) : vol - rules.base(cap.lastDay, strike);
    if (typeof added === 'string' && share === 1) refuse(added, n === quotes.length - 1 ? Infinity : cap.lastDay);
    else {
      // Beside a quoted strike that quote stands, so an at-the-money one that cannot be met is missed, not refused.
      if (typeof added === 'number' && share > 0) longer.values[own] = (share * added) / weightAt(longer, own, strike);
      strip = longer;
    }
    after = cap.lastDay;
  });
  return strip;
}

/** A run of straddles alone has no grid to fit. */
const asWanted = (surface: Surface): Surface =>
  surface.data.stripping === 'smooth' && surface.quotes.length > 0
    ? { ...surface, faults: [], smooth: surface.smoothFit(), stripped: surface }
    : surface;

export function buildSurface(data: SurfaceData, market: Curves): Surface {
  const caps = quotedInstruments(data, market);
  const rows = range(caps.length).sort((a, b) => tenorYears(data.tenors[a]) - tenorYears(data.tenors[b]));
  let fit: SmoothFit | undefined;
  if (data.relative && data.vols.flat().some((vol) => vol !== null)) {
    const grid = stripRelativeGrid(data, caps, rows, isStepped(data));
    const smoothFit = (): SmoothFit => (fit ??= fitSmoothSurface(data, grid.quotes, market.asOf));
    return asWanted({ data, caps, ...grid, columns: [], atm: undefined, smoothFit });
  }
  const quotesIn = (column: number | null): VolQuote[] =>
    rows.flatMap((row) => {
      const vol = (column === null ? data.atm?.[row] : data.vols[row][column]) ?? null;
      const cap = caps[row];
      return vol === null
        ? []
        : [{ row, column, cap, strike: column === null ? cap.atmStrike : data.strikes[column], vol }];
    });
  const given = range(data.strikes.length)
    .map(quotesIn)
    .filter((quotes) => quotes.length > 0)
    .sort((a, b) => a[0].strike - b[0].strike);
  const atTheMoney = quotesIn(null);

  const faults: QuoteFault[] = [];
  const rules: StripRules = { model: data.model, base: () => 0 };
  const quotedStrikes = given.map((quotes) => quotes[0].strike);
  const columns = given
    .map((quotes) => solveStrip(data, quotes, rules, quotedStrikes, faults))
    .filter((strip) => strip.quotes.length > 0);
  const strikes = columns.map((strip) => strip.quotes[0].strike);
  const lastDays = caps.filter((cap) => cap.batch.count > 0).map((cap) => cap.lastDay);
  // Straddles need a grid of zeros to stand on, even where no tenor is long enough to hold a caplet.
  if (lastDays.length === 0) lastDays.push(market.asOf);
  const days = Int32Array.from(new Set([...lastDays, ...columns.flatMap((strip) => strip.firstDays)])).sort();

  // At-the-money quotes alone stand on a grid of one strike whose vols are zero.
  const width = Math.max(columns.length, 1);
  const vols = new Float64Array(days.length * width);
  days.forEach((day, n) => columns.forEach((strip, k) => (vols[n * width + k] = stripVol(strip, day, 0))));
  const surface: Surface = {
    data,
    caps,
    quotes: [...given.flat(), ...atTheMoney],
    days,
    strikes: Float64Array.from(columns.length > 0 ? strikes : [0]),
    vols,
    columns,
    atm: undefined,
    faults,
    smoothFit: () => (fit ??= fitSmoothSurface(data, surface.quotes, market.asOf)),
  };

  const base = (day: number, strike: number): number => gridVolAt(surface, day, strike);
  const atm = solveStrip(data, atTheMoney, { ...rules, base }, strikes, faults);
  if (atm.quotes.length > 0) surface.atm = atm;
  else if (columns.length === 0 && surface.quotes.length > 0) throw new InputError(faults[0].message);
  return asWanted(surface);
}
