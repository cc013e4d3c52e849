import type { GridApi } from 'ag-grid-community';

export const CELL_PADDING = 5;
/** A sort arrow, or the mark of a filter. */
const ICON = 20;
const SCROLLBAR = 12;
/** In rem. A name or note that is longer is cut short, and given whole in its tip. */
const MAX_WIDTH_REM = 16;

/**
 * Fits each column, but for the `userSized` ones, to its heading and the cells now drawn. One narrows
 * only when room is short, and the counterparty takes whatever remains.
 */
export function fitColumns<Row>(api: GridApi<Row>, element: HTMLElement, userSized: ReadonlySet<string>): void {
  const rem = parseFloat(getComputedStyle(document.documentElement).fontSize);
  const range = document.createRange();
  const widest = (selector: string): number =>
    [...element.querySelectorAll(selector)].reduce((most, cell) => {
      const text = document.createTreeWalker(cell, NodeFilter.SHOW_TEXT).nextNode();
      if (!text) return most;
      range.selectNodeContents(text);
      return Math.max(most, range.getBoundingClientRect().width);
    }, 0);
  const sizes = api.getAllDisplayedColumns().map((column) => {
    const key = column.getColId();
    const now = column.getActualWidth();
    if (userSized.has(key) || !column.getColDef().headerName) return { key, now, headerWidth: now, needed: now };
    const icons = ICON * (Number(Boolean(column.getSort())) + Number(column.isFilterActive()));
    const padded = (text: number): number => Math.ceil(Math.min(text + 2 * CELL_PADDING + 2, MAX_WIDTH_REM * rem));
    const headerWidth = padded(widest(`[col-id="${key}"] .ag-header-cell-text`) + icons);
    return { key, now, headerWidth, needed: Math.max(headerWidth, padded(widest(`.ag-cell[col-id="${key}"]`))) };
  });
  const filler = sizes.find(({ key }) => key === 'counterparty' && !userSized.has(key));
  const others = sizes.filter((size) => size !== filler);
  const spare = (widths: number[]): number =>
    widths.reduce((room, width) => room - width, element.clientWidth - SCROLLBAR);
  const grown = others.map(({ now, needed }) => Math.max(now, needed));
  const widths = spare(grown) >= (filler?.needed ?? 0) ? grown : others.map(({ needed }) => needed);
  const wanted = others.map((size, n) => ({ ...size, newWidth: widths[n] }));
  if (filler) wanted.push({ ...filler, newWidth: Math.max(spare(widths), filler.headerWidth) });
  const changed = wanted.filter(({ now, newWidth }) => newWidth !== now);
  if (changed.length > 0) api.setColumnWidths(changed);
}
