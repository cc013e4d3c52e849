/** What rates and vols did between two dates of a history, as plain data that can pass between threads. */
import { InputError } from '../basics/errors';
import { counted } from '../basics/text';
import type { VolModel } from '../checks/fields';
import { fromIso } from '../dates/day';
import { isTenor } from '../dates/tenor';
import type { FitPrecision } from '../market/shifts';
import { nominalYears } from '../market/term-shifts';
import { range } from '../math/arrays';
import type { History } from './history';

/** A change at each of some rising terms: linear interpolation, flat extrapolation. */
interface ChangesByTerm {
  years: number[];
  changes: number[];
}

export interface VolMove extends ChangesByTerm {
  unit: VolModel;
  /** Each change as a share of the vol that it started from. */
  shares: number[];
}

export interface HistoricalMove extends FitPrecision {
  from: string;
  to: string;
  rates: ChangesByTerm;
  vols?: VolMove;
}

export interface Histories {
  history: History;
  /** Vols by tenor. Without `volModel`, their size tells whether they are normal or Black. */
  volHistory?: History | undefined;
  volModel?: VolModel | undefined;
}

export interface Lookback {
  /** How many changes, counted back from the history's last date. */
  days: number;
  /** Each change spans this many of the history's rows, so those of more than one day overlap. */
  horizon: number;
}

export const MAX_DAYS = 10_000;
export const MAX_HORIZON = 250;

/** A missing vol is filled forward for this many calendar days. Rows that are further apart leave a gap. */
export const MAX_CLOSURE_DAYS = 6;

/** No normal vol is this high, and no Black vol this low. */
const NORMAL_BLACK_THRESHOLD = 0.04;

/** The columns by rising term. A lone series stands for every term. */
export function termColumns({ series }: History): { column: number; years: number }[] {
  if (series.length === 1) return [{ column: 0, years: isTenor(series[0]) ? nominalYears(series[0]) : 0 }];
  const columns = range(series.length)
    .filter((column) => isTenor(series[column]))
    .map((column) => ({ column, years: nominalYears(series[column]) }))
    .sort((a, b) => a.years - b.years);
  if (columns.length === 0) throw new InputError('a history of several series needs tenors as headings, such as 2Y');
  const duplicate = columns.find(({ years }, n) => n > 0 && years === columns[n - 1].years);
  if (duplicate) throw new InputError(`the history has two columns for ${series[duplicate.column]}`);
  return columns;
}

export function volUnitOf({ rates }: History, stated?: VolModel): VolModel {
  const vols = rates.flat().flatMap((vol) => vol ?? []);
  if (vols.some((vol) => vol < 0)) throw new InputError('the history of vols holds a negative vol', 'volHistory');
  const large = vols.filter((vol) => vol > NORMAL_BLACK_THRESHOLD).length > vols.length / 2;
  if (large && stated === 'normal')
    throw new InputError(
      'the history of vols is mostly above 400 bp, too high for normal vols: check its unit',
      'volHistory',
    );
  return stated ?? (large ? 'black' : 'normal');
}

/** The values of two rows, at the terms that have both. */
function pairsIn(history: History, first: number, last: number): { years: number; was: number; now: number }[] {
  return termColumns(history).flatMap(({ column, years }) => {
    const was = history.rates[first][column];
    const now = history.rates[last][column];
    return was === null || now === null ? [] : [{ years, was, now }];
  });
}

const rowOn = ({ dates }: History, date: string): number => dates.findLastIndex((day) => day <= date);

function volMove(vols: History, unit: VolModel, from: string, to: string): VolMove | undefined {
  const rows = [from, to].map((date) => {
    const row = rowOn(vols, date);
    return row >= 0 && fromIso(date) - fromIso(vols.dates[row]) <= MAX_CLOSURE_DAYS ? row : -1;
  });
  const pairs = rows.includes(-1) ? [] : pairsIn(vols, rows[0], rows[1]).filter(({ was, now }) => was > 0 && now > 0);
  if (pairs.length === 0) return undefined;
  return {
    unit,
    years: pairs.map(({ years }) => years),
    changes: pairs.map(({ was, now }) => now - was),
    shares: pairs.map(({ was, now }) => now / was - 1),
  };
}

function moverOf({ history, volHistory, volModel }: Histories): (first: number, last: number) => HistoricalMove {
  const unit = volHistory && volUnitOf(volHistory, volModel);
  return (first, last) => {
    const from = history.dates[first];
    const to = history.dates[last];
    const pairs = pairsIn(history, first, last);
    if (pairs.length === 0) throw new InputError(`the history has no tenor with a rate on both ${from} and ${to}`);
    const rates = { years: pairs.map(({ years }) => years), changes: pairs.map(({ was, now }) => now - was) };
    const vols = volHistory && unit && volMove(volHistory, unit, from, to);
    return { from, to, rates, ...(vols && { vols }) };
  };
}

/** Without the dates that have no rate at any term. */
export function withRates(history: History): History {
  const columns = termColumns(history);
  const rows = range(history.dates.length).filter((row) =>
    columns.some(({ column }) => history.rates[row][column] !== null),
  );
  return { ...history, dates: rows.map((row) => history.dates[row]), rates: rows.map((row) => history.rates[row]) };
}

function checkCount(field: string, count: number, max: number): void {
  if (!Number.isInteger(count) || count < 1 || count > max)
    throw new InputError(`${field} must be a whole number from 1 to ${max.toLocaleString('en-US')}`, field);
}

/** The last `days` changes, oldest first; fewer if the history is short. */
export function historicalMoves(histories: Histories, { days, horizon }: Lookback): HistoricalMove[] {
  checkCount('days', days, MAX_DAYS);
  checkCount('horizon', horizon, MAX_HORIZON);
  const history = withRates(histories.history);
  const rows = history.dates.length;
  if (rows <= horizon)
    throw new InputError(
      `the history has ${counted(rows, 'date')}, and a change over ${counted(horizon, 'day')} needs ${horizon + 1}`,
      'history',
    );
  const count = Math.min(days, rows - horizon);
  const move = moverOf({ ...histories, history });
  return range(count).map((n) => ({ ...move(rows - count + n - horizon, rows - count + n), roughFits: true }));
}

/** The rows that `historicalMoves` reads, and the unit of the vols, which all their rows decide. */
export function lookbackWindow({ history, volHistory, volModel }: Histories, { days, horizon }: Lookback): Histories {
  const rowsFrom = (whole: History, row: number): History => ({
    ...whole,
    dates: whole.dates.slice(row),
    rates: whole.rates.slice(row),
  });
  const rates = rowsFrom(withRates(history), -(days + horizon));
  return {
    history: rates,
    volHistory: volHistory && rowsFrom(volHistory, Math.max(0, rowOn(volHistory, rates.dates.at(0) ?? ''))),
    volModel: volHistory && volUnitOf(volHistory, volModel),
  };
}

/** A whole stretch as one move, between the closes on or before its two dates. */
export function moveBetween(histories: Histories, from: string, to: string): HistoricalMove {
  const history = withRates(histories.history);
  const { dates } = history;
  if (from >= to) throw new InputError('the stretch must end after it starts', 'to');
  if (dates.length === 0) throw new InputError('the history has no rates', 'history');
  const end = dates[dates.length - 1];
  const span = `the history runs from ${dates[0]} to ${end}`;
  if (from < dates[0]) throw new InputError(`${from} is too early: ${span}`, 'from');
  if (fromIso(to) - fromIso(end) > MAX_CLOSURE_DAYS) throw new InputError(`${to} is too late: ${span}`, 'to');
  const first = rowOn(history, from);
  const last = rowOn(history, to);
  if (first === last) throw new InputError(`the history has no close after ${from} and up to ${to}`, 'to');
  return moverOf({ ...histories, history })(first, last);
}
