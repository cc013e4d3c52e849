/**
 * Vols for a grid's blank cells. A blank is interpolated linearly along its own row, flat beyond the ends,
 * plus the amount by which the neighbouring tenors depart from that same line. Each is a weighted sum of quotes.
 */
import { VOL_CEILING } from '../checks/fields';
import { tenorYears } from '../dates/tenor';
import { groupBy, interpolate, locate, sum } from '../math/arrays';
import { gapAround } from './atm-correction';
import type { QuoteWeight, VolQuote } from './optionlet-strip';
import type { QuotedCap } from './quoted-cap';
import type { SurfaceData } from './schema';
import type { StripFailure } from './surface';

type Cell = Pick<VolQuote, 'row' | 'column'>;

/** Skew falls roughly as the root of the tenor, but a far longer tenor's is scaled up by no more than this. */
const MAX_SKEW_SCALE = 2;
/** However steep its neighbours are, a blank keeps this share of what its own row gives it. */
const MIN_SHARE = 0.5;
/** Blanks meet an at-the-money quote in full once they have this weight at its strike. */
const FULL_WEIGHT = 0.55;
const STRIKE_STEP = 1e-9;

const volOf = (parts: QuoteWeight[]): number => sum(parts.map(({ quote, weight }) => weight * quote.vol));

const scaled = (parts: QuoteWeight[], factor: number): QuoteWeight[] =>
  factor === 0 ? [] : parts.map(({ quote, weight }) => ({ quote, weight: weight * factor }));

const unitWeight = (quote: VolQuote): QuoteWeight[] => [{ quote, weight: 1 }];

function interpolated(points: number[], at: number, partsAt: (n: number) => QuoteWeight[]): QuoteWeight[] {
  const { low, high, share } = locate(points, at);
  return [...scaled(partsAt(low), 1 - share), ...scaled(partsAt(high), share)];
}

/** A tenor's quotes by their column's strike, or by its offset on a relative grid. */
interface Row {
  years: number;
  quotes: Map<number, VolQuote>;
}

interface Grid {
  isRelative: boolean;
  strikeOf: (quote: VolQuote) => number;
  /** Each column that has a quote, by its strike or offset. */
  columns: Map<number, number | null>;
  /** In the file's order, and the shortest first. */
  rows: Row[];
  byTenor: Row[];
}

/** A row with no quote of its own takes its neighbours' vols as they are. */
function estimate(own: Row, rows: Row[], strike: number): QuoteWeight[] {
  const { below, above } = gapAround([...own.quotes.keys()], strike);
  const anchors = [below, above].filter(Number.isFinite);
  const quoteIn = ({ quotes }: Row, at: number): QuoteWeight[] => {
    const quote = quotes.get(at);
    return quote ? unitWeight(quote) : [];
  };
  const lineIn = (row: Row): QuoteWeight[] =>
    anchors.length > 0 ? interpolated(anchors, strike, (n) => quoteIn(row, anchors[n])) : [];
  const line = lineIn(own);
  const others = rows.filter(({ quotes }) => [strike, ...anchors].every((at) => quotes.has(at)));
  if (others.length === 0) return line;
  const skewIn = (row: Row): QuoteWeight[] =>
    scaled(
      [...quoteIn(row, strike), ...scaled(lineIn(row), -1)],
      anchors.length > 0 ? Math.min(Math.sqrt(row.years / own.years), MAX_SKEW_SCALE) : 1,
    );
  const tenors = others.map(({ years }) => years);
  const parts = [...line, ...interpolated(tenors, own.years, (n) => skewIn(others[n]))];
  return volOf(parts) < MIN_SHARE * volOf(line) ? scaled(line, MIN_SHARE) : parts;
}

/**
 * A row's estimates, moved so that it passes through its at-the-money quote. Only the blanks between the quotes either
 * side of the money move, and they move less as the money nears one of those quotes, so no vol jumps with the curve.
 */
function adjustToAtmQuote(
  own: Row,
  estimates: Map<number, QuoteWeight[]>,
  atm: VolQuote,
  atmStrike: number,
): Map<number, QuoteWeight[]> {
  if (own.quotes.has(atmStrike)) return estimates;
  const { below, above } = gapAround([...own.quotes.keys()], atmStrike);
  const shape = (strike: number): number => {
    const edge = strike < atmStrike ? below : above;
    return Number.isFinite(edge) ? Math.max(0, (strike - edge) / (atmStrike - edge)) : 1;
  };
  const cells = new Map([...estimates, ...[...own.quotes].map(([at, quote]) => [at, unitWeight(quote)] as const)]);
  const sorted = [...cells].sort(([a], [b]) => a - b);
  const strikes = sorted.map(([strike]) => strike);
  const weight = interpolate(strikes, strikes.map(shape), atmStrike);
  const line = interpolated(strikes, atmStrike, (n) => sorted[n][1]);
  const residual = [...unitWeight(atm), ...scaled(line, -1)];
  const gain = weight / Math.max(weight, FULL_WEIGHT) ** 2;
  return new Map([...estimates].map(([at, parts]) => [at, [...parts, ...scaled(residual, gain * shape(at))]]));
}

/** The quotes that stand in a column. Among fixed strikes, those at the money do not. */
function gridOf(data: SurfaceData, quotes: VolQuote[]): Grid {
  const isRelative = data.relative === true && quotes.some(({ column }) => column !== null);
  function strikeOf({ column, strike }: VolQuote): number {
    if (column !== null) return data.strikes[column];
    return isRelative ? 0 : strike;
  }
  const onGrid = quotes.filter(({ column }) => isRelative || column !== null).sort((a, b) => strikeOf(a) - strikeOf(b));
  const byRow = groupBy(onGrid, ({ row }) => row);
  const rows = data.tenors.map((tenor, row): Row => ({
    years: tenorYears(tenor),
    quotes: new Map(byRow.get(row)?.map((quote) => [strikeOf(quote), quote])),
  }));
  const columns = new Map(onGrid.map((quote) => [strikeOf(quote), quote.column]));
  return { isRelative, strikeOf, columns, rows, byTenor: rows.toSorted((a, b) => a.years - b.years) };
}

/** How far a quote lies above both its own row's line and the vol that would fill its cell; negative if below both. */
export function departuresIn(data: SurfaceData, quotes: VolQuote[]): (quote: VolQuote) => number {
  const { strikeOf, rows, byTenor } = gridOf(data, quotes);
  return (quote) => {
    const own = rows[quote.row];
    const rest = { ...own, quotes: new Map([...own.quotes].filter(([, other]) => other !== quote)) };
    if (rest.quotes.size === 0) return 0;
    const [fromRow, fromFill] = [[], byTenor.filter((row) => row !== own)].map(
      (others) => quote.vol - volOf(estimate(rest, others, strikeOf(quote))),
    );
    return Math.max(0, Math.min(fromRow, fromFill)) + Math.min(0, Math.max(fromRow, fromFill));
  };
}

/** A synthetic quote for each blank cell that has a quote in its row and one in its column. `unused` quotes fill nothing. */
function fillsFor(data: SurfaceData, caps: QuotedCap[], quotes: VolQuote[], unused: Cell[]): VolQuote[] {
  const usable = quotes.filter((quote) => !includesCell(unused, quote));
  const { isRelative, columns, rows, byTenor } = gridOf(data, usable);
  return rows.flatMap((own, row) => {
    const cap = caps[row];
    const atm = usable.find((quote) => quote.row === row && quote.column === null && !isRelative);
    const blanks = [...columns].filter(([at, column]) => !own.quotes.has(at) && !includesCell(unused, { row, column }));
    if (blanks.length === 0 || (own.quotes.size === 0 && !atm)) return [];
    const estimates = new Map(blanks.map(([at]) => [at, estimate(own, byTenor, at)]));
    const [filled, up, down] = [0, STRIKE_STEP, -STRIKE_STEP].map((move) =>
      atm ? adjustToAtmQuote(own, estimates, atm, atm.strike + move) : estimates,
    );
    return blanks.flatMap(([at, column]): VolQuote[] => {
      const [parts, higher, lower] = [filled, up, down].map((found) => found.get(at) ?? []);
      const vol = volOf(parts);
      const fill = { parts, dVolDAtmStrike: (volOf(higher) - volOf(lower)) / (2 * STRIKE_STEP) };
      const strike = isRelative ? cap.atmStrike + at : at;
      return vol > 0 && vol <= VOL_CEILING[data.model] ? [{ row, column, cap, strike, vol, fill }] : [];
    });
  });
}

const includesCell = (cells: Cell[], { row, column }: Cell): boolean =>
  cells.some((cell) => cell.row === row && cell.column === column);

/** The fill most likely to have put a quote out of reach: the nearest in strike, and then the latest, up to its tenor. */
function blockingFill({ cap, strike }: VolQuote, fills: VolQuote[]): VolQuote | undefined {
  const distance = (fill: VolQuote): number => Math.abs(fill.strike - strike);
  return fills
    .filter((fill) => fill.cap.lastDay <= cap.lastDay)
    .sort((a, b) => distance(a) - distance(b) || b.cap.lastDay - a.cap.lastDay)
    .at(0);
}

/** Strips the quotes with their blanks filled. A fill that would leave a quote impossible to strip is left out. */
export function stripWithFills<Stripped extends { failures: StripFailure[] }>(
  data: SurfaceData,
  caps: QuotedCap[],
  quotes: VolQuote[],
  strip: (fills: VolQuote[]) => Stripped,
): Stripped {
  if (quotes.length === caps.length * (data.strikes.length + (data.atm ? 1 : 0))) return strip([]);
  let fills = fillsFor(data, caps, quotes, []);
  let stripped = strip(fills);
  if (fills.length === 0 || stripped.failures.length === 0) return stripped;
  const unfilled = strip([]);
  const bad = stripped.failures.filter((failure) => includesCell(unfilled.failures, failure));
  if (bad.length > 0) stripped = strip((fills = fillsFor(data, caps, quotes, bad)));
  for (;;) {
    const { failures } = stripped;
    const blocked = quotes.filter((quote) => includesCell(failures, quote) && !includesCell(unfilled.failures, quote));
    if (blocked.length === 0) return stripped;
    const blocking = new Set(blocked.map((quote) => blockingFill(quote, fills)));
    const kept = fills.filter((fill) => !blocking.has(fill));
    if (kept.length === fills.length) return unfilled;
    stripped = strip((fills = kept));
  }
}

/** Adds a sensitivity to a quote's vol to `vega`; a filled cell's passes to the quotes that fill it. */
export function addQuoteVega({ strikes }: SurfaceData, cell: VolQuote, sensitivity: number, vega: number[][]): void {
  for (const { quote, weight } of cell.fill?.parts ?? unitWeight(cell))
    vega[quote.row][quote.column ?? strikes.length] += weight * sensitivity;
}
