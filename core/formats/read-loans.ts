/** A file of loans for `caplet advise`: JSON, delimited text or a workbook. */
import { InputError } from '../basics/errors';
import { quoted } from '../basics/text';
import { checkSize } from './limits';
import { readMapped } from './mapping/read-table';
import { readSheet, refuseMapping, textTable, withMapping, type MappingOptions, type SheetOptions } from './read-sheet';
import { loanRoleOf, LOANS, type LoanEntry } from './readers/capped-loans';
import { findTradeHeader } from './readers/trade-columns';
import { isZip } from './table/archive';
import { decodeText } from './table/decode';
import { nonEmptyRows } from './table/layout';
import { AmbiguityError, type ReadOptions } from './table/read-options';
import { RowLog } from './table/row-log';
import { isXls, workbookSheets, type Sheet } from './table/workbook';
import { listIn, parseJson } from './text/json';

function loanSheet(sheets: Sheet[], named: string | undefined): Sheet {
  const fitting = sheets.filter(({ name, rows }) =>
    named === undefined
      ? findTradeHeader(nonEmptyRows(rows, new RowLog()), loanRoleOf) >= 0
      : name.toLowerCase() === named.toLowerCase(),
  );
  if (fitting.length > 1)
    throw new AmbiguityError(
      'More than one sheet could be meant.',
      'sheet',
      fitting.map(({ name }) => name),
    );
  if (fitting.length === 0 && named !== undefined) throw new InputError(`it has no sheet ${quoted(named)}`);
  return fitting.at(0) ?? sheets.at(0) ?? { name: '', rows: [] };
}

/** Only a table has a row log. */
export async function readLoans(
  bytes: Uint8Array,
  given: ReadOptions & MappingOptions,
): Promise<{ entries: LoanEntry[]; rowLog?: RowLog }> {
  checkSize(bytes.length);
  const rowLog = new RowLog();
  const ofTable = (table: { sheet: Sheet; options: SheetOptions }): { entries: LoanEntry[]; rowLog: RowLog } => ({
    entries: readSheet(table.sheet, table.options, rowLog, (rows, options, log) =>
      readMapped('loans', LOANS, rows, options, log),
    ),
    rowLog,
  });
  if (isZip(bytes) || isXls(bytes)) {
    const sheets = await workbookSheets(bytes);
    const options = withMapping({ ...given, sheets: sheets.map(({ name }) => name) }, () => sheets);
    return ofTable({ sheet: loanSheet(sheets, options.sheet), options });
  }
  const text = decodeText(bytes, given, rowLog);
  if (!/^\s*([{[]|$)/.test(text)) return ofTable(textTable(bytes, text, given, rowLog));
  refuseMapping(given);
  return { entries: listIn(parseJson(text), 'loans').map((loan) => ({ loan })) };
}
