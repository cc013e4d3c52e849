import { formatEditable } from '../locale/format';

/** Through the `copy` event, which needs no permission: the desktop app grants none. */
export function copyText(text: string): void {
  const fill = (event: ClipboardEvent): void => {
    event.clipboardData?.setData('text/plain', text);
    event.preventDefault();
  };
  document.addEventListener('copy', fill, { once: true });
  document.execCommand('copy');
  document.removeEventListener('copy', fill);
}

export type Cell = string | number | null | undefined;

/** Text that a spreadsheet would run as a formula goes behind an apostrophe. */
const asCell = (cell: Cell): string =>
  typeof cell === 'string' ? cell.replace(/[\t\r\n]+/g, ' ').replace(/^(?=\s*[=+\-@"])/, "'") : formatEditable(cell);

export function copyCells(rows: Cell[][]): void {
  copyText(rows.map((row) => row.map(asCell).join('\t')).join('\n'));
}
