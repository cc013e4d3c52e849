import type { GridApi } from 'ag-grid-community';
import { LABEL_CLASS } from './row-groups';

export const CELL_PADDING = 5;
/** A sort arrow, or the mark of a filter. */
const ICON = 20;
const SCROLLBAR = 12;
/** In rem. A name or note that is longer is cut short, and given whole in its tip. */
const MAX_WIDTH_REM = 16;
const MIN_NAME_REM = 8;

/**
 * Fits each column, but for the `userSized` ones, to its heading and the cells now drawn, and shares out any room that
 * is left. Where room is short, the counterparty gives way first.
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
    if (userSized.has(key) || !column.getColDef().headerName)
      return { key, now, headerWidth: now, needed: now, fixed: true };
    const icons = ICON * (Number(Boolean(column.getSort())) + Number(column.isFilterActive()));
    const padded = (text: number): number => Math.ceil(Math.min(text + 2 * CELL_PADDING + 2, MAX_WIDTH_REM * rem));
    const headerWidth = padded(widest(`[col-id="${key}"] .ag-header-cell-text`) + icons);
    return {
      key,
      now,
      headerWidth,
      fixed: false,
      needed: Math.max(headerWidth, padded(widest(`.ag-cell[col-id="${key}"]:not(.${LABEL_CLASS})`))),
    };
  });
  const fitted = sizes.filter(({ fixed }) => !fixed);
  const spare = sizes.reduce((room, { needed }) => room - needed, element.clientWidth - SCROLLBAR);
  // Columns that already fit and fill the grid are left alone, so that they do not shift as it scrolls.
  const unused = sizes.reduce((room, { now }) => room - now, element.clientWidth - SCROLLBAR);
  if (unused >= 0 && unused < fitted.length && fitted.every(({ now, needed }) => now >= needed)) return;
  const wanted = fitted.map(({ key, now, needed, headerWidth }) => {
    const narrowest = key === 'counterparty' ? Math.max(headerWidth, Math.min(needed, MIN_NAME_REM * rem)) : needed;
    const newWidth = spare >= 0 ? needed + Math.floor(spare / fitted.length) : Math.max(narrowest, needed + spare);
    return { key, now, newWidth: Math.round(newWidth) };
  });
  const changed = wanted.filter(({ now, newWidth }) => newWidth !== now);
  if (changed.length > 0) api.setColumnWidths(changed);
}
