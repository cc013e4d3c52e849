/** The sheets of an Excel 97–2003 workbook, as rows of cells. */
import type { CellObject } from '@e965/xlsx';
import { InputError } from '../../basics/errors';
import { writeNumber } from '../../basics/numbers';

export interface RawSheet {
  name: string;
  data: unknown[][];
}

export async function oldWorkbook(bytes: Uint8Array): Promise<{ sheets: RawSheet[]; from1904: boolean }> {
  const library = await import('@e965/xlsx');
  const formats = library.SSF as { is_date(format: string): boolean };
  try {
    const book = library.read(bytes, { type: 'array', dense: true, cellNF: true, cellFormula: false, cellHTML: false });
    const from1904 = Boolean(book.Workbook?.WBProps?.date1904);
    const origin = from1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30);
    const valueOf = (cell: CellObject | undefined): unknown => {
      if (cell?.t === 'e') return cell.w ?? '#N/A';
      if (typeof cell?.v !== 'number') return cell?.v;
      const format = String(cell.z ?? '');
      if (format.replace(/".*?"|\\./g, '').includes('%')) return writeNumber(cell.v, '.', 'percent');
      return formats.is_date(format) ? new Date(origin + cell.v * 86_400_000) : cell.v;
    };
    const sheets = book.SheetNames.map((name) => {
      const rows = (book.Sheets[name]['!data'] ?? []) as (CellObject[] | undefined)[];
      return { name, data: Array.from(rows, (row) => Array.from(row ?? [], valueOf)) };
    });
    return { sheets, from1904 };
  } catch {
    throw new InputError('it is a damaged or password-protected workbook: save it as plain xlsx or CSV');
  }
}
