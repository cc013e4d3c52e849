/** A surface's cells by day and strike, with what is wrong with each. It is worked out once per surface. */
import type { Day } from '../dates/day';
import { range } from '../math/arrays';
import { findSuspectQuotes, type Suspicion } from './arbitrage';
import { quoteName } from './schema';
import type { Surface } from './surface';

export interface MapCell {
  name: string;
  isBlank: boolean;
  /** The largest arbitrage that it is suspected of. */
  suspicion?: Suspicion;
}

export interface MapRow {
  day: Day;
  atmStrike: number;
  /** Rising. */
  strikes: number[];
  cells: MapCell[];
}

export interface QuoteMap {
  /** The shortest first. */
  rows: MapRow[];
  days: Day[];
  /** Whether any cell is blank or suspected. */
  hasBlankOrSuspect: boolean;
  /** Where the shortest and the longest quote stand, straddles included. */
  firstDay: Day;
  lastDay: Day;
  firstTenor: string;
  /** Where a spot-starting cap's first caplet begins. */
  spotStart: Day;
  /** No quote holds a caplet before this day. */
  coveredFrom: Day;
}

function rowsOf(surface: Surface): MapRow[] {
  const { data, caps, quotes, relative } = surface;
  const key = (row: number, column: number | null): number => row * (data.strikes.length + 1) + (column ?? -1);
  const given = new Set(quotes.map(({ row, column }) => key(row, column)));
  const suspects = findSuspectQuotes(surface).sort((a, b) => a.size - b.size);
  const worst = new Map(suspects.map((found) => [key(found.quote.row, found.quote.column), found]));
  // Among fixed strikes, the grid serves a tenor that has no at-the-money quote.
  const needsAtm =
    quotes.some(({ column }) => column === null) && (relative ?? quotes.every(({ column }) => column === null));
  const onGrid = quotes.some(({ column }) => column !== null) ? range(data.strikes.length) : [];
  return caps
    .flatMap(({ batch, lastDay, atmStrike }, row): MapRow[] => {
      const strikeOf = (column: number | null): number =>
        column === null ? atmStrike : data.strikes[column] + (relative ? atmStrike : 0);
      const columns = [...onGrid, ...(needsAtm || given.has(key(row, null)) ? [null] : [])].sort(
        (a, b) => strikeOf(a) - strikeOf(b),
      );
      const cells = columns.map((column) => ({
        name: quoteName(data, { row, column }),
        isBlank: !given.has(key(row, column)),
        suspicion: worst.get(key(row, column)),
      }));
      return batch.count > 0 && cells.length > 0
        ? [{ day: lastDay, atmStrike, strikes: columns.map(strikeOf), cells }]
        : [];
    })
    .sort((a, b) => a.day - b.day)
    .filter(({ day }, n, rows) => day !== rows[n - 1]?.day);
}

function mapOf(surface: Surface): QuoteMap {
  const { data, quotes, level } = surface;
  const rows = rowsOf(surface);
  const quoted = [
    ...quotes.map(({ cap, row }) => ({ cap, tenor: data.tenors[row], isSpot: true })),
    ...(level?.met ?? []).map(({ cap, end, from }) => ({ cap, tenor: end, isSpot: from === 0 })),
  ]
    .filter(({ cap }) => cap.batch.count > 0)
    .sort((a, b) => a.cap.lastDay - b.cap.lastDay);
  const [{ cap, tenor }] = quoted;
  const spotStart = Math.min(...new Set(quoted.map(({ cap: { batch } }) => batch.periodAt(0).start)));
  const startsLater = quoted.some(({ isSpot }) => isSpot) ? -Infinity : spotStart;
  return {
    rows,
    days: rows.map(({ day }) => day),
    hasBlankOrSuspect: rows.some(({ cells }) => cells.some(({ isBlank, suspicion }) => isBlank || suspicion)),
    firstDay: cap.lastDay,
    lastDay: quoted[quoted.length - 1].cap.lastDay,
    firstTenor: tenor,
    spotStart,
    coveredFrom: data.kind === 'caplet' ? cap.lastDay : startsLater,
  };
}

const cache = new WeakMap<Surface, QuoteMap>();

export function quoteMapOf(surface: Surface): QuoteMap {
  let map = cache.get(surface);
  if (!map) cache.set(surface, (map = mapOf(surface)));
  return map;
}
