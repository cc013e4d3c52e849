/** Users' files read into markets, trades, loans and histories. */
export { readFile, requireClean, rowCounts, type ParsedFile } from '../formats/read-file';
export { readLoans } from '../formats/read-loans';
export { readTradeList } from '../formats/read-trade-list';
export type { FileContents } from '../formats/readers/contents';
export { LoanScheduleError } from '../formats/readers/loan-schedule';
export {
  AmbiguityError,
  COMPOUNDINGS,
  CONTRACT_TENORS,
  CURVE_VALUE_KINDS,
  FILE_KINDS,
  indicesFor,
  LINKED_KINDS,
  readOptionsSchema,
  STRIKE_KINDS,
  TENOR_UNITS,
  type ReadOptions,
} from '../formats/table/read-options';
export { NO_QUOTE, RowLog } from '../formats/table/row-log';
