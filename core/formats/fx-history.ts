/** A table of exchange rates with a row for each date: the ECB's history, or one whose headings are pairs. */
import { attempt, InputError } from '../basics/errors';
import { checkSize } from './limits';
import { checkedFxRate, pairsAcross } from './readers/fx';
import { isZip, tableInZip } from './table/archive';
import { decodeText } from './table/decode';
import { delimitedRows } from './table/delimited';
import { cellAt, isMissing, nonEmptyRows } from './table/layout';
import { inferDateOrder } from './table/notation';
import { RowLog } from './table/row-log';
import { readDate, type DateOrder } from './text/date-text';

/** By date, and then by pair. `dateOrder` is used only if the dates leave it open. */
export async function readFxHistory(
  file: Uint8Array,
  dateOrder: DateOrder,
): Promise<Map<string, Record<string, number>>> {
  checkSize(file.length);
  const bytes = isZip(file) ? (await tableInZip(file))?.bytes : file;
  if (!bytes) throw new InputError('it is a workbook: save its sheet as CSV');
  const rowLog = new RowLog();
  const rows = nonEmptyRows(delimitedRows(decodeText(bytes, {}, rowLog)), rowLog);
  const pairs = rows.length > 0 && pairsAcross(rows[0], false);
  if (!pairs)
    throw new InputError(
      'its first row must name the pairs, as in “Date, EUR/USD, GBP/USD”, unless it is the ECB’s history',
    );
  const body = rows.slice(1);
  const inferred = attempt(() =>
    inferDateOrder(
      body.map((row) => cellAt(row, 0)),
      '',
      {},
    ),
  );
  const order = inferred instanceof InputError ? dateOrder : inferred;
  const history = new Map<string, Record<string, number>>();
  for (const row of body) {
    const error = attempt(() => {
      const date = readDate(cellAt(row, 0), order);
      if (history.has(date)) throw new InputError(`${date} is listed twice`);
      const rates = pairs.flatMap((pair, n): [string, number][] =>
        isMissing(cellAt(row, n + 1)) ? [] : [[pair, checkedFxRate(cellAt(row, n + 1))]],
      );
      if (row.cells.length > pairs.length + 1) throw new InputError('it has more cells than there are headings');
      history.set(date, Object.fromEntries(rates));
    });
    if (error instanceof InputError) throw new InputError(`row ${row.line}: ${error.message}`);
  }
  return history;
}
