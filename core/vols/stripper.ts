/** From a grid of quotes to a surface of caplet vols. */
import { InputError, attempt } from '../basics/errors';
import type { Curves } from '../curves/curve-set';
import type { Day } from '../dates/day';
import { tenorYears } from '../dates/tenor';
import { groupBy, range } from '../math/arrays';
import type { WarmStart } from '../math/warm-start';
import { gapAround, gapHolding, atmCorrectionWeight } from './atm-correction';
import { stripWithFills } from './blank-cells';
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
import { gridOf, stripSmiles, type SmileReader } from './relative-grid';
import { quoteName, type SurfaceData } from './schema';
import { fitSmoothSurface, type SmoothFit } from './smooth-fit';
import { gridVolAt, type StripFailure, type Surface } from './surface';

/** The instrument behind each tenor, in the file's order. */
export const quotedInstruments = (data: SurfaceData, market: Curves): QuotedCap[] =>
  data.tenors.map((tenor) =>
    (data.kind === 'cap' ? quotedCap : quotedCaplet)(quotedIndex(data, tenor), tenor, market, data.shift),
  );

export const isStepped = ({ kind, stripping }: SurfaceData): boolean => kind === 'cap' && stripping !== 'linear';

/** Solves the quotes in order. One that fails is skipped, and recorded in `failures` unless it fills a blank. */
function solveStrip(
  data: SurfaceData,
  quotes: VolQuote[],
  rules: StripRules,
  strikes: number[],
  failures: StripFailure[],
): OptionletStrip {
  let strip = emptyStrip();
  let after = -Infinity;
  quotes.forEach((quote, n) => {
    const { row, column, cap, strike, vol } = quote;
    const refuse = (why: string, upTo: number): void => {
      if (quote.fill) return;
      const message = `the ${data.index} ${quoteName(data, quote)} cannot be stripped: ${why}; correct or clear that quote`;
      failures.push({ row, column, ...gapAround(strikes, strike), after, upTo, message });
    };
    if (cap.batch.count === 0 || cap.lastDay <= after) return refuse('that cap adds no caplet', after);
    const gap = column === null ? gapHolding(strikes, strike) : undefined;
    const share = gap ? atmCorrectionWeight(gap, strike) : 1;
    const longer = extended(strip, quote, isStepped(data), gap);
    const own = strip.quotes.length;
    const added = data.kind === 'cap' ? solveLast(longer, rules) : vol - rules.base(cap.lastDay, strike);
    if (typeof added === 'string' && quote.fill) return;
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
const withSmoothFitIfChosen = (surface: Surface): Surface =>
  surface.data.stripping === 'smooth' && surface.quotes.length > 0
    ? { ...surface, failures: [], smooth: surface.smoothFit(), stripped: surface }
    : surface;

/** Each quote, by rising strike and then tenor. Those at the money come last. */
function quotesOf(data: SurfaceData, caps: QuotedCap[]): VolQuote[] {
  const rows = range(caps.length).sort((a, b) => tenorYears(data.tenors[a]) - tenorYears(data.tenors[b]));
  const columns = range(data.strikes.length).sort((a, b) => data.strikes[a] - data.strikes[b]);
  const quotes: VolQuote[] = [];
  for (const column of [...columns, null]) {
    for (const row of rows) {
      const vol = (column === null ? data.atm?.[row] : data.vols[row][column]) ?? null;
      const cap = caps[row];
      const strike = column === null ? cap.atmStrike : data.strikes[column] + (data.relative ? cap.atmStrike : 0);
      if (vol !== null) quotes.push({ row, column, cap, strike, vol });
    }
  }
  return quotes;
}

/** What a surface holds before it is stripped. */
type Quoted = Pick<Surface, 'data' | 'caps' | 'quotes' | 'smoothFit'>;

/** The quotes and filled cells, with the shortest tenor first. */
function cellsOf({ data, quotes }: Quoted, fills: VolQuote[]): VolQuote[] {
  const years = data.tenors.map(tenorYears);
  return [...quotes, ...fills].sort((a, b) => years[a.row] - years[b.row]);
}

function stripRelativeGrid(quoted: Quoted, read?: SmileReader): Surface {
  const { data, caps, quotes } = quoted;
  const { smiles, failures } = stripWithFills(data, caps, quotes, (fills) =>
    stripSmiles(data, [...groupBy(cellsOf(quoted, fills), ({ row }) => row).values()], isStepped(data), read),
  );
  if (smiles.length === 0) throw new InputError(failures[0].message, undefined, 'vol-not-stripped');
  return { ...quoted, ...gridOf(smiles), failures, relative: smiles, columns: [], atm: undefined };
}

function stripFixedStrikes(quoted: Quoted, fills: VolQuote[], asOf: Day): Surface {
  const { data, caps } = quoted;
  const byColumn = groupBy(fills.length > 0 ? cellsOf(quoted, fills) : quoted.quotes, ({ column }) => column);
  const given = [...byColumn.values()]
    .filter(([{ column }]) => column !== null)
    .sort((a, b) => a[0].strike - b[0].strike);

  const failures: StripFailure[] = [];
  const rules: StripRules = { model: data.model, base: () => 0 };
  const quotedStrikes = given.map((quotes) => quotes[0].strike);
  const columns = given
    .map((quotes) => solveStrip(data, quotes, rules, quotedStrikes, failures))
    .filter((strip) => strip.quotes.length > 0);
  const strikes = columns.map((strip) => strip.quotes[0].strike);
  const lastDays = caps.filter((cap) => cap.batch.count > 0).map((cap) => cap.lastDay);
  // Straddles need a grid of zeros to stand on, even where no tenor is long enough to hold a caplet.
  if (lastDays.length === 0) lastDays.push(asOf);
  const days = Int32Array.from(new Set([...lastDays, ...columns.flatMap((strip) => strip.firstDays)])).sort();

  // At-the-money quotes alone stand on a grid of one strike whose vols are zero.
  const width = Math.max(columns.length, 1);
  const vols = new Float64Array(days.length * width);
  days.forEach((day, n) => columns.forEach((strip, k) => (vols[n * width + k] = stripVol(strip, day, 0))));
  const grid = { days, strikes: Float64Array.from(columns.length > 0 ? strikes : [0]), vols };
  const surface: Surface = { ...quoted, ...grid, columns, atm: undefined, failures };

  const base = (day: number, strike: number): number => gridVolAt(surface, day, strike);
  const atm = solveStrip(data, byColumn.get(null) ?? [], { ...rules, base }, strikes, failures);
  if (atm.quotes.length > 0) surface.atm = atm;
  return surface;
}

export interface StripOptions {
  /** This surface in a market that the one in hand is a scenario of. Fits start from its own. */
  warm?: WarmStart<Surface> | undefined;
  /** Gamma strips on caps and smiles of its own making. */
  caps?: QuotedCap[];
  read?: SmileReader;
}

function warmFitOf(warm: StripOptions['warm']): WarmStart<SmoothFit> | undefined {
  const solution = warm && attempt(() => warm.solution.smoothFit());
  return !solution || solution instanceof InputError ? undefined : { ...warm, solution };
}

export function buildSurface(
  data: SurfaceData,
  market: Curves,
  { warm, caps = quotedInstruments(data, market), read }: StripOptions = {},
): Surface {
  const quotes = quotesOf(data, caps);
  let fit: SmoothFit | undefined;
  const quoted = {
    data,
    caps,
    quotes,
    smoothFit: (): SmoothFit => (fit ??= fitSmoothSurface(data, quotes, market.asOf, warmFitOf(warm))),
  };
  if (data.relative && quotes.some(({ column }) => column !== null))
    return withSmoothFitIfChosen(stripRelativeGrid(quoted, read));
  const surface = stripWithFills(data, caps, quotes, (fills) => stripFixedStrikes(quoted, fills, market.asOf));
  if (!surface.atm && surface.columns.length === 0 && quotes.length > 0)
    throw new InputError(surface.failures[0].message);
  return withSmoothFitIfChosen(surface);
}
