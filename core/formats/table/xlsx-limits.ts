/** The limits on a workbook's size, checked before the spreadsheet library, which has none, is given the file. */
import { InputError } from '../../basics/errors';
import { checkCells, checkColumns, checkRows, checkSize, limitOf } from '../limits';
import { uncompressedZip, zipMembers } from './archive';

/** Excel allows about 250. Past 310 the library confuses them, and could take a percentage for a plain number. */
const checkNumberFormats = limitOf(300, 'number formats: save the sheet as CSV');
/** The parts that cells are read from. A sheet's own relationships lead only to comments, links and drawings. */
const NEEDED_PART = /^(\[Content_Types\]\.xml|xl\/.*\.xml|xl\/_rels\/.*\.rels)$/;

/** How many cells the library makes room for: in each row, all up to the last that is addressed. */
function cellsAddressed(xml: string): number {
  const widths: number[] = [];
  for (const [, letters, digits] of xml.matchAll(/\sr=["']([A-Z]{0,9})(\d+)["']/g)) {
    const column = [...letters].reduce((n, letter) => n * 26 + letter.charCodeAt(0) - 64, 0);
    const row = Number(digits);
    checkRows(row - 1);
    checkColumns(column, 'a sheet');
    widths[row] = Math.max(widths.at(row) ?? 0, column);
  }
  return Object.values(widths).reduce((sum, width) => sum + width, 0);
}

/** The workbook, checked and repacked without compression. Inflating cannot outgrow the sizes that the archive states. */
export async function boundedXlsx(bytes: Uint8Array): Promise<Uint8Array> {
  const members = await zipMembers(bytes);
  const unpackedSize = members.reduce((sum, { size }) => sum + size, 0);
  checkSize(unpackedSize, 'the workbook, unpacked,');
  const parts = new Map<string, Uint8Array>();
  let cells = 0;
  for (const { name, unpack } of members) {
    // Every part is unpacked, so that one whose name is damaged is noticed, and not just left out.
    const part = await unpack();
    if (!NEEDED_PART.test(name)) continue;
    parts.set(name, part);
    // One character a byte, so that an offset in the text is one in the part.
    const xml = new TextDecoder('latin1').decode(part);
    if (xml.includes('<!DOCTYPE')) throw new InputError('the workbook declares XML entities, which are not expanded');
    checkNumberFormats(new Set(xml.match(/\sformatCode="[^"]*"/g)).size, 'the workbook');
    if (!/<(\w+:)?sheetData\b/.test(xml)) continue;
    checkCells((cells += cellsAddressed(xml)), 'the workbook');
    // The library would make a cell for every address in a hyperlink's range, so it sees nothing after the cells.
    const end = /<\/(\w+:)?sheetData>|<(\w+:)?sheetData\s*\/>/.exec(xml);
    if (!end) throw new InputError('it is a damaged workbook: a sheet is cut short');
    parts.set(name, part.subarray(0, end.index + end[0].length));
  }
  return uncompressedZip(parts);
}
