/** The limits on a workbook's size, checked before the spreadsheet library, which has none, is given the file. */
import { unzipSync, zipSync } from 'fflate';
import { InputError } from '../../basics/errors';
import { checkRows, checkSize } from '../text/unicode';
import { MAX_COLUMNS } from './delimited';

const MAX_CELLS = 20_000_000;
/** Excel allows about 250. Past 310 the library confuses them, and could take a percentage for a plain number. */
const MAX_NUMBER_FORMATS = 300;
/** The parts that cells are read from. A sheet's own relationships lead only to comments, links and drawings. */
const NEEDED_PART = /^(\[Content_Types\]\.xml|xl\/.*\.xml|xl\/_rels\/.*\.rels)$/;

export function checkSheetSize(rows: number, columns: number): void {
  checkRows(rows - 1);
  if (columns > MAX_COLUMNS || rows * columns > MAX_CELLS)
    throw new InputError('a sheet is over the limit of 1,000 columns or 20 million cells');
}

function checkCellAddresses(xml: string): void {
  let rows = 0;
  let columns = 0;
  for (const [, letters, digits] of xml.matchAll(/\sr=["']([A-Z]{0,9})(\d+)["']/g)) {
    const column = [...letters].reduce((n, letter) => n * 26 + letter.charCodeAt(0) - 64, 0);
    rows = Math.max(rows, Number(digits));
    columns = Math.max(columns, column);
  }
  checkSheetSize(rows, columns);
}

/**
 * The workbook, repacked without compression. Sizes are checked from the archive's directory before anything is
 * inflated, and inflating cannot outgrow them.
 */
export function boundedXlsx(bytes: Uint8Array): Uint8Array {
  let size = 0;
  unzipSync(bytes, {
    filter({ originalSize }) {
      checkSize((size += originalSize), 'the workbook, unpacked,');
      return false;
    },
  });
  const parts = unzipSync(bytes, { filter: ({ name }) => NEEDED_PART.test(name) });
  for (const [name, part] of Object.entries(parts)) {
    // One character a byte, so that an offset in the text is one in the part.
    const xml = new TextDecoder('latin1').decode(part);
    if (xml.includes('<!DOCTYPE')) throw new InputError('the workbook declares XML entities, which are not expanded');
    if (new Set(xml.match(/\sformatCode="[^"]*"/g)).size > MAX_NUMBER_FORMATS)
      throw new InputError('the workbook is over the limit of 300 number formats: save the sheet as CSV');
    if (!/<(\w+:)?sheetData\b/.test(xml)) continue;
    checkCellAddresses(xml);
    // The library would make a cell for every address in a hyperlink's range, so it sees nothing after the cells.
    const end = /<\/(\w+:)?sheetData>|<(\w+:)?sheetData\s*\/>/.exec(xml);
    if (!end) throw new InputError('it is a damaged workbook: a sheet is cut short');
    parts[name] = part.subarray(0, end.index + end[0].length);
  }
  return zipSync(parts, { level: 0 });
}
