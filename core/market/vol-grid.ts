/** A surface's quotes by row and column. The at-the-money vol is in the column after the last strike. */
import type { SurfaceData } from '../vols/schema';

/** A row per tenor; null where there is no quote. */
export const volRows = ({ tenors, vols, atm }: SurfaceData): (number | null)[][] =>
  tenors.map((_, row) => [...(vols.at(row) ?? []), atm?.[row] ?? null]);

interface GridQuote {
  row: number;
  column: number;
  vol: number;
}

/** The cells that hold a quote, row by row. */
export function gridQuotes(surface: SurfaceData): GridQuote[] {
  const quotes: GridQuote[] = [];
  volRows(surface).forEach((cells, row) =>
    cells.forEach((vol, column) => {
      if (vol !== null) quotes.push({ row, column, vol });
    }),
  );
  return quotes;
}

/** `move` is called in the order of `gridQuotes`. Its result is floored at zero. */
export function movedVols(
  surface: SurfaceData,
  move: (vol: number, row: number, column: number) => number,
): SurfaceData {
  const rows = volRows(surface).map((cells, row) =>
    cells.map((vol, column) => (vol === null ? null : Math.max(0, move(vol, row, column)))),
  );
  return {
    ...surface,
    vols: rows.map((cells) => cells.slice(0, -1)),
    atm: surface.atm && rows.map((cells) => cells[cells.length - 1]),
  };
}
