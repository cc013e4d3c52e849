/** ORE's market data and Strata's quotes, in which a key names each quote. */
import { InputError } from '../../basics/errors';
import { tenorYears } from '../../dates/tenor';
import type { IndexName } from '../../indices/indices';
import { MappedTable } from '../mapping/apply';
import { proposeColumn } from '../mapping/propose';
import { findColumn, indexIn, isNumeric } from '../table/layout';
import type { MappingDraft } from '../table/mapping';
import { inferDateOrder, isDate } from '../table/notation';
import {
  AmbiguityError,
  CURVE_VALUE_KINDS,
  indicesFor,
  type CurveValueKind,
  type ReadOptions,
} from '../table/read-options';
import type { RowLog, TableRow } from '../table/row-log';
import { readDate, tenorIn } from '../text/date-text';
import { normaliseName } from '../text/names';
import { DAY_COUNT_WORDS, stated } from './curve-value-kind';

/** A quote that its key describes. */
interface KeyedQuote {
  currency: string;
  /** The tenor of the rate that it is on: 1D for an overnight one. */
  indexTenor: string | undefined;
  /** The words of the key that may name a rate or a curve. */
  name: string;
  figures: CurveValueKind;
  type: string;
  label: string;
  dayCount?: string;
}

const ORE_LINE = /^(\d{4}-?\d\d-?\d\d)[\s,;]+([A-Z_]+\/[A-Z_]+\/[^\s,;]+)[\s,;]+(\S+)$/;
const OTHER_RATE = /fed ?funds?|\bff\b|effr|eonia|prime|bma|sifma/i;
const MONTH_NAMES = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');

function fraLabel(start: string, length: string): string {
  const months = (tenor: string): number => 12 * tenorYears(tenorIn(tenor) ?? '');
  return `${Math.round(months(start))}x${Math.round(months(start) + months(length))}`;
}

function oreQuote(key: string): KeyedQuote | undefined {
  const [instrument, measure, currency, ...rest] = key.split('/');
  const name = tenorIn(rest[0] ?? '') ? '' : (rest[0] ?? '');
  const [start = '', second = '', third = ''] = name ? rest.slice(1) : rest;
  const par = { currency, name, figures: 'par' } as const;
  const spot = /^[0-3]D$/.test(start);
  switch (`${instrument}/${measure}`) {
    case 'MM/RATE':
      return spot && (second !== '1D' || start === '0D')
        ? { ...par, indexTenor: second, type: 'deposit', label: second }
        : undefined;
    case 'FRA/RATE':
      return { ...par, indexTenor: second, type: 'fra', label: fraLabel(start, second) };
    case 'IR_SWAP/RATE':
      return spot ? { ...par, indexTenor: second, type: 'swap', label: third } : undefined;
    case 'MM_FUTURE/PRICE':
      return third === '' && second === '3M'
        ? {
            ...par,
            name: '',
            indexTenor: second,
            type: 'future',
            label: `${MONTH_NAMES[Number(name.slice(5, 7)) - 1]} ${name.slice(0, 4)}`,
          }
        : undefined;
    case 'ZERO/RATE':
      return { ...par, figures: 'zero', indexTenor: undefined, type: '', label: second, dayCount: start };
    case 'DISCOUNT/RATE':
      return { ...par, figures: 'discount', indexTenor: undefined, type: '', label: start };
    default:
      return undefined;
  }
}

/** Tickers are the user's own; these are the forms of Strata's examples, such as EUR-IRS6M-5Y. */
function strataQuote(ticker: string): KeyedQuote | undefined {
  const [currency, ...rest] = ticker.toUpperCase().split('-');
  const label = rest.at(-1) ?? '';
  const name = rest.slice(0, -1).join(' ');
  const par = { currency, name, figures: 'par', label } as const;
  const fra = /^(\d+)M?X(\d+)M?$/.exec(label);
  const fixing = /(?<!\d)\d+M$/.exec(label)?.[0];
  const indexTenor = /(?<!\d)(\d+M)\b/.exec(name)?.[1];
  if (fra) return { ...par, indexTenor: `${+fra[2] - +fra[1]}M`, type: 'fra' };
  if (/\b(BS|BASIS|XCCY|FFS|CPI|RPI)/.test(name)) return undefined;
  if (label === 'ON') return { ...par, indexTenor: '1D', type: 'deposit' };
  if (/\b(FIX(ING)?|DEPO?)\b/.test(name) && fixing)
    return { ...par, indexTenor: fixing, type: 'deposit', label: fixing };
  if (/\b(OIS|SOFR|SONIA|ESTR|SARON|TONAR?|CORRA)\b/.test(name) && !indexTenor)
    return { ...par, indexTenor: '1D', type: 'ois' };
  return name.includes('IRS') && indexTenor ? { ...par, indexTenor, type: 'swap' } : undefined;
}

const STRATA_COLUMNS = { curveDate: /^valuationdate$/, ticker: /^ticker$/, field: /^fieldname$/, value: /^value$/ };

/** Fills in the draft if the file is keyed. An ORE line is read whole, however its cells were split. */
export function proposeKeyed(rows: TableRow[], draft: MappingDraft, { unit = 'decimal' }: ReadOptions): boolean {
  const header = rows.slice(0, 5).find((row) => findColumn(row, /^symbology$/) >= 0);
  const line = rows.find(({ cells }) => ORE_LINE.test(cells.join(' ')));
  if (!header && !line) return false;
  draft.headerRow = header?.line ?? null;
  draft.firstRow = (header?.line ?? 0) + 1;
  const oreColumns: Record<string, number | undefined> =
    line?.cells.length === 3 ? { curveDate: 0, ticker: 1, value: 2 } : { ticker: 0 };
  for (const [role, pattern] of Object.entries(STRATA_COLUMNS))
    proposeColumn(
      draft,
      header,
      header ? findColumn(header, pattern) : (oreColumns[role] ?? -1),
      role,
      role === 'value' ? { unit } : {},
    );
  return true;
}

/** The last day's quotes on one index, as a table of tenors, types and values. */
export function keyedTable(table: MappedTable, rowLog: RowLog): MappedTable {
  const { rows, options, mapping, roles } = table;
  const lines = rows.flatMap((row) => {
    const cells = ['curveDate', 'ticker', 'value'].map((role) => table.text(row, role));
    const [date, key, value] = ORE_LINE.exec(row.cells.join(' '))?.slice(1) ?? cells;
    const isQuote = /^(marketvalue)?$/.test(normaliseName(table.text(row, 'field')));
    const parse = key.includes('/') ? oreQuote : strataQuote;
    const isKeyed = isDate(date) && (table.header ? key !== '' : key.includes('/') && value !== '');
    return isKeyed ? [{ row, date, value, quote: isQuote ? parse(key) : undefined }] : [];
  });
  const indices = indicesFor(options);
  const isOn = (quote: KeyedQuote | undefined, index: IndexName): boolean => {
    const { currency, kind, frequency } = indices.get(index);
    if (quote?.currency !== currency || OTHER_RATE.test(quote.name)) return false;
    const tenor = kind === 'overnight' ? '1D' : frequency;
    const named = indexIn(`${quote.name} ${quote.indexTenor ?? ''}`, indices);
    if (named) return named === index && (quote.indexTenor ?? tenor) === tenor;
    if (/libor/i.test(quote.name)) return false;
    return (quote.indexTenor ?? /(?<!\d)\d+[DM]$/.exec(quote.name)?.[0] ?? tenor) === tenor;
  };
  const available = indices.names.filter((name) => lines.some(({ quote }) => isOn(quote, name)));
  if (available.length === 0)
    throw new InputError('none of its keys names a deposit, FRA, swap, zero rate or discount factor on a known index');
  if (!options.index && available.length > 1)
    throw new AmbiguityError('The file’s keys fit more than one curve.', 'index', available);
  const index = options.index ?? available[0];
  if (!available.includes(index)) throw new InputError(`its keys fit ${available.join(', ')}, and not ${index}`);
  const own = lines.filter(({ quote }) => isOn(quote, index));
  const order = inferDateOrder(
    own.map(({ date }) => date),
    '',
    options,
  );
  const last = own.map(({ date }) => readDate(date, order)).reduce((a, b) => (a > b ? a : b));
  const latest = own.filter(({ date }) => readDate(date, order) === last);
  const kinds = CURVE_VALUE_KINDS.filter((kind) => latest.some(({ quote }) => quote?.figures === kind));
  const figures = kinds.find((kind) => kind === options.figures) ?? kinds[0];
  const taken = latest.flatMap(({ row, value, quote }) =>
    quote?.figures === figures ? [{ row, value, ...quote }] : [],
  );
  const curves = new Set(taken.map(({ name }) => name));
  if (figures !== 'par' && curves.size > 1 && !curves.has(options.column ?? ''))
    throw new AmbiguityError('More than one of its curves could be meant.', 'column', [...curves]);
  const used = taken.filter(({ name }) => figures === 'par' || curves.size === 1 || name === options.column);
  const usedRows = new Set(used.map(({ row }) => row));
  const keyedRows = new Set(lines.map(({ row }) => row));
  for (const row of rows.filter((one) => !usedRows.has(one))) {
    if (keyedRows.has(row)) rowLog.skip(row, `not a quote that the ${index} curve of ${last} is built from`);
    else if (row.cells.some(isNumeric) || /^\d{4}/.test(row.cells[0]))
      rowLog.refuse(row, 'it is not a date, a key and a value');
    else rowLog.skip(row, 'text, not data');
  }
  table.settle('index', index);
  table.settle('figures', figures);
  if (figures !== 'par' && curves.size > 1) table.settle('column', options.column);
  const dayCount = options.dayCount ?? stated(DAY_COUNT_WORDS, [used[0].dayCount ?? '']);
  const value = table.columnsOf('value').at(0);
  const columns = [
    { column: 0, heading: table.columnsOf('ticker').at(0)?.heading || 'Key', role: 'tenor' },
    { column: 1, heading: 'Type in the key', role: 'type' },
    { column: 2, heading: value?.heading || 'Value', role: 'value', unit: value?.unit ?? options.unit ?? 'decimal' },
  ];
  const plain = used.map(({ row, label, type, value: figure }) => ({ ...row, cells: [label, type, figure] }));
  const whole = { transposed: false, headerRow: null, firstRow: 1, lastRow: null, constants: { curveDate: last } };
  rowLog.columns.clear();
  return new MappedTable(plain, { ...mapping, ...whole, columns }, roles, { ...options, dayCount }, rowLog);
}
