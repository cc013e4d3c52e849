/** Cap vols under the keys of ORE or the tickers of a Strata quotes file, laid out as a table with one quote a row. */
import { InputError } from '../../basics/errors';
import { quoted } from '../../basics/text';
import type { IndexName } from '../../indices/indices';
import { cellAt, findColumn, indexIn } from '../table/layout';
import { AmbiguityError, indicesFor, type ReadOptions } from '../table/read-options';
import type { RowLog, TableRow } from '../table/row-log';
import { dateCandidates, tenorIn } from '../text/date-text';

/** The table, and the options with what the keys specify. */
export interface KeyedVols {
  rows: TableRow[];
  options: ReadOptions;
}

const ORE_LINE = /^(\S+) (CAPFLOOR\/\S+) (\S+)$/i;
const ORE_KEY =
  /^CAPFLOOR\/(?<type>\w+)\/(?<currency>[A-Z]{3})\/(?:(?<name>[A-Z][^/]*)\/)?(?:(?<term>\w+)\/)?(?<tenor>\w+)(?:\/(?<atm>[01])\/(?<relative>[01])\/(?<strike>[^/]+))?$/i;
const CAP_TICKER = /(?<![a-z])(cap|floor)/i;
const TICKER_END = /^(.*)[-_ /](\d+[MY])[-_ /](ATM|-?\d[\d.]*%?)$/i;
const HEADINGS = ['Tenor', 'Strike', 'Vol'];

interface OreQuote {
  row: TableRow;
  date: string;
  key: Partial<Record<string, string>>;
  value: string;
}

const rowOf = (line: number, cells: string[]): TableRow => ({ line, cells, raw: cells });
const oreLine = ({ cells }: TableRow): string[] | null => ORE_LINE.exec(cells.join(' ').replace(/\s+/g, ' '));
const distinct = <T>(items: T[]): T[] => [...new Set(items)];
const tickerColumn = (rows: TableRow[]): number =>
  findColumn(rows[0], /^symbology$/) < 0 ? -1 : findColumn(rows[0], /^ticker$/);

export const hasVolKeys = (rows: TableRow[]): boolean =>
  rows.some(oreLine) || [tickerColumn(rows)].some((n) => n >= 0 && rows.some((row) => CAP_TICKER.test(cellAt(row, n))));

/** The market's date if the file has it, and otherwise its last. */
function dayToRead(dates: string[], { asOf }: ReadOptions, rowLog: RowLog): string {
  const days = distinct(dates).sort();
  const day = asOf && days.includes(asOf) ? asOf : days[days.length - 1];
  rowLog.quotedOn = day;
  rowLog.notes.push(`The quotes are those of ${day}.`);
  return day;
}

function isoDate(text: string, { dateOrder }: ReadOptions): string {
  const candidates = dateCandidates(text);
  const date = candidates[dateOrder ?? 'dmy'];
  if (!dateOrder && candidates.dmy !== candidates.mdy)
    throw new AmbiguityError(`${quoted(text)} could have the day or the month first.`, 'dateOrder', ['dmy', 'mdy']);
  if (!date) throw new InputError(`${quoted(text)} is not a date that exists`);
  return date;
}

/** A key may give only a currency and a tenor, which more than one index can share. */
function indicesOf({ key: { currency = '', name, tenor = '' } }: OreQuote, options: ReadOptions): IndexName[] {
  const indices = indicesFor(options);
  const named = name && indexIn(`${name} ${tenor}`, indices);
  const inCurrency = indices.names.filter((index) => indices.currencyOf(index) === currency.toUpperCase());
  if (name) return inCurrency.filter((index) => index === named);
  const overnight = inCurrency.filter((index) => indices.get(index).kind === 'overnight');
  if (tenorIn(tenor) === '1D') return overnight;
  const term = inCurrency.filter(
    (index) => !overnight.includes(index) && indices.get(index).frequency === tenorIn(tenor),
  );
  return [
    ...term,
    ...overnight.filter((index) => index === options.index && indices.get(index).frequency === tenorIn(tenor)),
  ];
}

function oreVols(rows: TableRow[], options: ReadOptions, rowLog: RowLog): KeyedVols {
  const quotes = rows.flatMap((row): OreQuote[] => {
    const line = oreLine(row);
    const key = line && ORE_KEY.exec(line[2])?.groups;
    if (key) return [{ row, date: isoDate(line[1], options), key, value: line[3] }];
    if (row.cells.some((cell) => /CAPFLOOR\/RATE/i.test(cell)))
      rowLog.refuse(row, 'it is not a date, a whole CAPFLOOR key and a figure');
    else rowLog.skip(row, 'not a cap vol');
    return [];
  });
  const isVol = ({ key }: OreQuote): boolean => /^RATE_(N|S?LN)VOL$/i.test(key.type ?? '') && key.strike !== undefined;
  const modelOf = ({ key }: OreQuote): 'normal' | 'black' => (/_NVOL/i.test(key.type ?? '') ? 'normal' : 'black');
  const vols = quotes.filter(isVol);
  if (vols.length === 0) throw new InputError('it has no CAPFLOOR keys of type RATE_NVOL, RATE_LNVOL or RATE_SLNVOL');
  const offered = distinct(vols.flatMap((quote) => indicesOf(quote, options)));
  if (!options.index && offered.length > 1)
    throw new AmbiguityError('The keys could be for more than one index.', 'index', offered);
  const index = options.index ?? offered.at(0);
  if (!index || !offered.includes(index))
    throw new InputError(
      `its cap vols are on ${distinct(
        vols.map(({ key }) => [key.currency, key.name, key.tenor].filter(Boolean).join(' ')),
      )
        .slice(0, 10)
        .join(', ')}, not on ${index ?? 'a known index'}`,
    );
  const onIndex = quotes.filter((quote) => indicesOf(quote, options).includes(index));
  const day = dayToRead(
    onIndex.filter(isVol).map(({ date }) => date),
    options,
    rowLog,
  );
  const current = onIndex.filter(({ date }) => date === day);
  const models = distinct(current.filter(isVol).map(modelOf));
  if (!options.model && models.length > 1)
    throw new AmbiguityError('The file has both normal and Black vols.', 'model', models);
  const model = options.model ?? models[0];
  if (!models.includes(model)) throw new InputError(`its keys say that the vols are ${models[0]}, not ${model}`);
  const ofModel = current.filter((quote) => isVol(quote) && modelOf(quote) === model);
  const shifted = ofModel.filter(({ key }) => /SLN/i.test(key.type ?? ''));
  const shift = shifted.length > 0 ? current.find(({ key }) => /^shift$/i.test(key.type ?? '')) : undefined;
  if (shift && !(Number(shift.value) >= 0 && Number(shift.value) < 1))
    throw new InputError(`row ${shift.row.line}: ${quoted(shift.value)} is not a shift`);
  const wanted = new Set(
    (shifted.length > 0 ? shifted : ofModel).filter(({ key }) => key.relative === '0' || Number(key.strike) === 0),
  );
  if (wanted.size === 0) throw new InputError('its strikes are spreads to the money; give absolute strikes');
  for (const quote of quotes)
    if (!wanted.has(quote))
      rowLog.skip(
        quote.row,
        quote === shift ? 'the shift' : `not a ${model} vol of ${index} on ${day} at a fixed strike or the money`,
      );
  const body = [...wanted].map(({ row, key, value }) =>
    rowOf(row.line, [key.term ?? '', key.atm === '1' || key.relative === '1' ? 'ATM' : (key.strike ?? ''), value]),
  );
  return {
    rows: [rowOf(0, ['Tenor', 'Strike', shifted.length > 0 ? 'Vol (shifted)' : 'Vol']), ...body],
    options: {
      ...options,
      index,
      model,
      unit: options.unit ?? 'decimal',
      strikeUnit: options.strikeUnit ?? 'decimal',
      shift: options.shift ?? (shift && Number(shift.value)),
    },
  };
}

/** Strata leaves tickers to its user; those read here name a cap or floor and end in its tenor and strike. */
function strataVols(rows: TableRow[], options: ReadOptions, rowLog: RowLog): KeyedVols {
  const [header, ...body] = rows;
  const ticker = tickerColumn(rows);
  const field = findColumn(header, /^fieldname$/);
  const value = findColumn(header, /^value$/);
  const dateOf = (row: TableRow): string => isoDate(cellAt(row, findColumn(header, /date$/)), options);
  const caps = body.filter(
    (row) => CAP_TICKER.test(cellAt(row, ticker)) && /^(|marketvalue)$/i.test(cellAt(row, field)),
  );
  const day = dayToRead(caps.map(dateOf), options, rowLog);
  const isWanted = (row: TableRow): boolean =>
    dateOf(row) === day &&
    [indexIn(cellAt(row, ticker), indicesFor(options))].some((index) => !index || index === (options.index ?? index));
  const wanted = new Set(caps.filter(isWanted));
  for (const row of body) if (!wanted.has(row)) rowLog.skip(row, `not a cap vol of this index on ${day}`);
  const quotes = [...wanted].map((row) => {
    const [, stem, tenor, strike] = TICKER_END.exec(cellAt(row, ticker)) ?? [];
    if (!stem)
      throw new InputError(
        `row ${row.line}: the ticker ${quoted(cellAt(row, ticker))} does not end in a tenor and a strike, as USD-SOFR-CAP-5Y-0.04 does`,
      );
    return { stem, row: rowOf(row.line, [tenor, strike, cellAt(row, value)]) };
  });
  const stems = distinct(quotes.map(({ stem }) => stem));
  if (stems.length === 0) throw new InputError('none of its tickers is a cap vol of this index');
  if (stems.length > 1)
    throw new InputError(
      `its tickers are of several surfaces, such as ${quoted(stems[0])} and ${quoted(stems[1])}; keep one, or name the index`,
    );
  return {
    rows: [rowOf(header.line, [...HEADINGS.slice(0, 2), `Vol (${stems[0]})`]), ...quotes.map(({ row }) => row)],
    options,
  };
}

/** Any other table is given back as it is. */
export function tabulateKeyedVols(rows: TableRow[], options: ReadOptions, rowLog: RowLog): KeyedVols {
  if (rows.some(oreLine)) return oreVols(rows, options, rowLog);
  if (hasVolKeys(rows)) return strataVols(rows, options, rowLog);
  if (tickerColumn(rows) >= 0)
    throw new InputError('it is a Strata quotes file with no ticker of a cap, such as USD-SOFR-CAP-5Y-0.04');
  return { rows, options };
}
