import { checkCellLength } from '../limits';

function trimmed(cell: string): string {
  checkCellLength(cell.length, 'a cell');
  return cell.trim();
}

/** A block of cells as a spreadsheet puts it on the clipboard, without its blank rows. */
export const pastedCells = (text: string): string[][] =>
  text
    .split(/\r\n|\r|\n/)
    .map((line) => line.split('\t').map(trimmed))
    .filter((line) => line.some(Boolean));
