/** A table or FpML file of trades to value. Unlike an import, a refused row fails alone and keeps its place. */
import { InputError } from '../basics/errors';
import { readFile } from './read-file';
import type { MappingOptions } from './read-sheet';
import type { ReadOptions } from './table/read-options';
import type { RowLog } from './table/row-log';
import type { TradeList } from './text/json';

export async function readTradeList(
  bytes: Uint8Array,
  options: ReadOptions & MappingOptions,
): Promise<TradeList & { rowLog: RowLog }> {
  const reading = await readFile(bytes, { ...options, as: 'trades' });
  if (reading.as !== 'trades') throw new InputError('it holds no trades');
  const { rowLog, value } = reading;
  const accepted = value.map((trade, n) => ({ row: rowLog.usedRows[n], id: trade.id, trade }));
  const refused = rowLog
    .rowsWith('refused')
    .map(({ row, why }) => ({ row, id: rowLog.ids.get(row), trade: new InputError(`row ${row}: ${why}`) }));
  const entries = [...accepted, ...refused].sort((a, b) => a.row - b.row);
  return { ids: entries.map(({ id }) => id ?? null), trades: entries.map(({ trade }) => trade), rowLog };
}
