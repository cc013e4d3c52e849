/** A file of loans for `caplet advise`: JSON, delimited text or a workbook. */
import { InputError } from '../basics/errors';
import { quoted } from '../basics/text';
import { checkSize } from './limits';
import { readMapped } from './mapping/read-table';
import { loanRoleOf, LOANS, type LoanEntry } from './readers/capped-loans';
import { findTradeHeader } from './readers/trade-columns';
import { isZip } from './table/archive';
import { decodeText } from './table/decode';
import { delimitedRows } from './table/delimited';
import { nonEmptyRows } from './table/layout';
import { AmbiguityError, type ReadOptions } from './table/read-options';
import { RowLog } from './table/row-log';
import { isXls, workbookSheets, type Sheet } from './table/workbook';
import { listIn, parseJson } from './text/json';

function loanSheet(sheets: Sheet[], named: string | undefined): string[][] {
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
  return fitting.at(0)?.rows ?? [];
}

/** Only a table has a row log. */
export async function readLoans(
  bytes: Uint8Array,
  options: ReadOptions,
): Promise<{ entries: LoanEntry[]; rowLog?: RowLog }> {
  checkSize(bytes.length);
  const rowLog = new RowLog();
  const ofTable = (sheet: string[][]): { entries: LoanEntry[]; rowLog: RowLog } => ({
    entries: readMapped('loans', LOANS, nonEmptyRows(sheet, rowLog), options, rowLog),
    rowLog,
  });
  if (isZip(bytes) || isXls(bytes)) return ofTable(loanSheet(await workbookSheets(bytes), options.sheet));
  const text = decodeText(bytes, options, rowLog);
  if (!/^\s*([{[]|$)/.test(text)) return ofTable(delimitedRows(text));
  return { entries: listIn(parseJson(text), 'loans').map((loan) => ({ loan })) };
}
