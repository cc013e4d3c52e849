import { utils, write } from '@e965/xlsx';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { workbookSheets } from '../../core/formats/table/workbook';
import { textCell, workbookOf } from '../../electron/desk/exports/workbook';

const saved = (rows, bookType = 'xlsx') =>
  write(utils.book_new(utils.aoa_to_sheet(rows), 'Rates'), { type: 'buffer', bookType });
const rowsOf = async (bytes) => (await workbookSheets(bytes))[0].rows;

function edited(part, from, to) {
  const parts = unzipSync(saved([['Date', 1]]));
  const xml = strFromU8(parts[part]);
  expect(xml).toMatch(from);
  return zipSync({ ...parts, [part]: strToU8(xml.replace(from, to)) });
}
const SHEET = 'xl/worksheets/sheet1.xml';

test.each(['xlsx', 'xls'])('a number in %s reads as its format shows it', async (bookType) => {
  const cases = [
    [0.0366, '0.00%', '3.66%'],
    [3.66, '0.00"%"', '3.66'],
    [46085, '#,##0 USD', '46085'],
    [46085, '[Red]0.0', '46085'],
    [46085, '[$-409]d-mmm-yy;@', '2026-03-04'],
    [46085.75, 'yyyy-mm-dd hh:mm:ss.000', '2026-03-04'],
  ];
  const cells = cases.map(([v, z]) => ({ t: 'n', v, z }));
  expect(await rowsOf(saved([cells], bookType))).toEqual([cases.map(([, , text]) => text)]);
});

test('rows are counted from A1, are as wide as the widest, and keep an error’s name', async () => {
  expect(await rowsOf(saved([[], [null, 'a'], [{ t: 'e', v: 0x07 }], ['', '', '']]))).toEqual([
    ['', ''],
    ['', 'a'],
    ['#DIV/0!', ''],
  ]);
});

test('exported text comes back exactly, with each kind of line break', async () => {
  const texts = ['a\r\nb\nc\rd', '_x000D_\ne\r\n', 'é€😀 <&amp;>'];
  expect(await rowsOf(await workbookOf('Notes', [texts.map(textCell)]))).toEqual([texts]);
});

test('a link over the whole sheet adds no cells', async () => {
  const link = '</sheetData><hyperlinks><hyperlink ref="A1:XFD1048576" location="A1"/></hyperlinks>';
  expect(await rowsOf(edited(SHEET, /<\/sheetData>/, link))).toEqual([['Date', '1']]);
});

const MANY_FORMATS = Array.from({ length: 301 }, (_, n) => `<numFmt numFmtId="${164 + n}" formatCode="0_${n}"/>`);

test.each([
  ['200,000 rows', SHEET, /r="B1"/, 'r="B1048576"'],
  ['1,000 columns', SHEET, /r="B1"/, 'r="XFD1"'],
  ['20,000,000 cells', SHEET, /r="B1"/, 'r="ZZ100000"'],
  ['XML entities', SHEET, /<worksheet/, '<!DOCTYPE a [<!ENTITY b "c">]><worksheet'],
  ['cut short', SHEET, /<\/sheetData>.*/s, ''],
  ['damaged', SHEET, /t="str"><v>Date/, 't="s"><v>7'],
  ['300 number formats', 'xl/styles.xml', /<\/numFmts>/, `${MANY_FORMATS.join('')}</numFmts>`],
])('a workbook is refused: %s', async (reason, part, from, to) => {
  await expect(workbookSheets(edited(part, from, to))).rejects.toThrow(reason);
});
