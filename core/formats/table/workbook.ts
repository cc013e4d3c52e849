/** A workbook's sheets, as rows of text cells that read as the spreadsheet shows them. */
import { strFromU8, strToU8, unzipSync, zipSync, type Unzipped } from 'fflate';
import readXlsxFile from 'read-excel-file/universal';
import { InputError } from '../../basics/errors';
import { writeNumber } from '../../basics/numbers';
import { checkRows, checkSize } from '../text/unicode';
import { MAX_COLUMNS } from './delimited';
import { oldWorkbook, type RawSheet } from './old-workbook';

export interface Sheet {
  name: string;
  rows: string[][];
}

const MAX_CELLS = 20_000_000;

/** Sizes are checked from the archive's directory before anything is unpacked, and unpacking cannot outgrow them. */
function unpack(bytes: Uint8Array): Unzipped {
  let size = 0;
  unzipSync(bytes, {
    filter({ originalSize }) {
      checkSize((size += originalSize), 'the workbook, unpacked,');
      return false;
    },
  });
  return unzipSync(bytes, { filter: ({ name }) => /\.(xml|rels)$/.test(name) });
}

/** The cell styles that show a number as a percentage. */
function percentStyles(styles: string): Set<string> {
  const formats = new Set(['9', '10']);
  for (const [tag] of styles.matchAll(/<(?:\w+:)?numFmt\s[^<>]*>/g)) {
    if (
      /formatCode="([^"]*)"/
        .exec(tag)?.[1]
        .replace(/&quot;.*?&quot;|\\./g, '')
        .includes('%')
    )
      formats.add(/numFmtId="(\d+)"/.exec(tag)?.[1] ?? '');
  }
  const cellFormats = styles.split(/<\/?(?:\w+:)?cellXfs\b/)[1] ?? '';
  const used = [...cellFormats.matchAll(/<(?:\w+:)?xf\b[^<>]*>/g)].map(
    ([tag]) => /numFmtId="(\d+)"/.exec(tag)?.[1] ?? '0',
  );
  return new Set(used.flatMap((format, n) => (formats.has(format) ? [String(n)] : [])));
}

/**
 * The library gives a cell shown as 3.66% as plain 0.0366, which under a heading "Rate (%)" would be misread. So such
 * cells become text first. The same pass bounds the sheet, since the library fills every gap before a distant cell.
 */
function prepareSheet(xml: string, percents: Set<string>): string {
  let rows = 0;
  let columns = 0;
  for (const [, letters, digits] of xml.matchAll(/\sr="([A-Z]{0,9})(\d+)"/g)) {
    rows = Math.max(rows, Number(digits));
    columns = Math.max(
      columns,
      [...letters].reduce((n, letter) => n * 26 + letter.charCodeAt(0) - 64, 0),
    );
  }
  checkRows(rows - 1);
  if (columns > MAX_COLUMNS || rows * columns > MAX_CELLS)
    throw new InputError('a sheet is over the limit of 1,000 columns or 20 million cells');
  const cell = /<((?:\w+:)?)c(\s[^<>]*[^<>/])>(?:<\1f\b[^<>]*(?:\/>|>[^<]*<\/\1f>))?<\1v>([^<]+)<\/\1v>/g;
  return xml
    .replace(/<(?:\w+:)?dimension\b[^<>]*\/>/, '')
    .replace(cell, (whole, prefix: string, attributes: string, value: string) => {
      const type = /\st="(\w+)"/.exec(attributes)?.[1] ?? 'n';
      const isPercent =
        type === 'n' && percents.has(/\ss="(\d+)"/.exec(attributes)?.[1] ?? '') && Number.isFinite(Number(value));
      if (!isPercent && type !== 'e') return whole;
      const text = isPercent ? writeNumber(Number(value), '.', 'percent') : value;
      return `<${prefix}c${attributes.replace(/\s[st]="\w+"/g, '')} t="str"><${prefix}v>${text}</${prefix}v>`;
    });
}

function cellText(cell: unknown): string {
  if (cell instanceof Date)
    return Number.isNaN(cell.getTime()) ? '#DATE!' : new Date(cell.getTime() + 500).toISOString().slice(0, 10);
  // A fourth decimal keeps 1.234 from looking like a thousand and more.
  if (typeof cell === 'number')
    return Number.isFinite(cell) ? writeNumber(cell, '.').replace(/^-?[1-9]\d{0,2}\.\d{3}$/, '$&0') : '#NUM!';
  if (typeof cell === 'string') return cell;
  return typeof cell === 'boolean' ? String(cell) : '';
}

const DAYS_1900_TO_1904 = 1462;
const DATE_HEADING = /date|datum|\b(day|start|end|from|to|effective|maturity|expiry|termination|period|as of)\b/i;

/** A day number with no date format looks like any other number, so it is known by its heading, or as a table's first column. */
function rebase1904(data: unknown[][]): unknown[][] {
  const headings: string[] = [];
  return data.map((row) => {
    const first = row.findIndex((cell) => cellText(cell) !== '');
    const hasFigures = row.some((cell) => typeof cell === 'number');
    return row.map((cell, n) => {
      if (typeof cell === 'string' && !hasFigures) headings[n] = cell;
      const heading = headings.at(n) ?? '';
      const isDay =
        DATE_HEADING.test(heading) ||
        (n === first &&
          !/id\b|ref|trade|deal|no\b|notional|amount|balance|nominal|principal|size|premium/i.test(heading));
      return typeof cell === 'number' && cell >= 20_000 && cell < 98_000 && isDay ? cell + DAYS_1900_TO_1904 : cell;
    });
  });
}

const sheetsOf = (sheets: RawSheet[], from1904: boolean): Sheet[] =>
  sheets.map(({ name, data }) => ({
    name,
    rows: (from1904 ? rebase1904(data) : data).map((row) => row.map(cellText)),
  }));

export const isOldWorkbook = (bytes: Uint8Array): boolean => bytes[0] === 0xd0 && bytes[1] === 0xcf;

export async function workbookSheets(bytes: Uint8Array): Promise<Sheet[]> {
  if (isOldWorkbook(bytes)) {
    const { sheets, from1904 } = await oldWorkbook(bytes);
    return sheetsOf(sheets, from1904);
  }
  try {
    const parts = unpack(bytes);
    const percents = percentStyles(strFromU8(parts['xl/styles.xml'] ?? new Uint8Array()));
    for (const [name, part] of Object.entries(parts)) {
      const xml = strFromU8(part);
      if (xml.includes('<!DOCTYPE')) throw new InputError('the workbook declares XML entities, which are not expanded');
      if (/<(\w+:)?sheetData\b/.test(xml)) parts[name] = strToU8(prepareSheet(xml, percents));
    }
    const sheets = await readXlsxFile(zipSync(parts, { level: 0 }).slice().buffer, { trim: false });
    const from1904 = /\sdate1904=["'](1|true)["']/.test(strFromU8(parts['xl/workbook.xml'] ?? new Uint8Array()));
    return sheetsOf(
      sheets.map(({ sheet, data }) => ({ name: sheet, data })),
      from1904,
    );
  } catch (error) {
    throw error instanceof InputError
      ? error
      : new InputError('it is a damaged workbook, or an archive that is not xlsx');
  }
}
