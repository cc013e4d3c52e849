/** Numbers, dates and a trade's fields as people type and read them. */
export { differences, differingFields } from '../formats/differences';
export { checkNesting } from '../formats/nesting';
export { escapeForCsv, escapeForXlsx } from '../formats/table/formula-escape';
export { DATE_ORDERS, readDate } from '../formats/text/date-text';
export { listIn, tradeList, type TradeList } from '../formats/text/json';
export { readJson } from '../formats/text/json-file';
export { indexNamed } from '../formats/text/names';
export { readAmount } from '../formats/text/numbers';
export { NEUTRAL_LOCALE, TRADE_FIELD_NAMES, TRADE_FIELDS, writeField, type Locale } from '../formats/text/trade-fields';
export { readTypedRate } from '../formats/text/typed-numbers';
