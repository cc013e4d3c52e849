import { z } from 'zod';
import { InputError } from '../basics/errors';
import { counted } from '../basics/text';
import { check } from '../checks/check';
import { dateSchema, rateSchema } from '../checks/fields';
import { isTenor, tenorYears } from '../dates/tenor';
import { interpolate, range } from '../math/arrays';

export const historySchema = z.strictObject({
  /** Whether the rates are continuously compounded zero rates, or par rates with a coupon every half year. */
  yields: z.enum(['zero', 'par']),
  /** Tenors, where the file's headings were; otherwise the one heading. */
  series: z.array(z.string().max(200)).min(1),
  dates: z.array(dateSchema),
  /** A row per date, with a rate or null for each series. */
  rates: z.array(z.array(rateSchema.nullable())),
});

export type History = z.infer<typeof historySchema>;

export function parseHistory(value: unknown): History {
  const history = check(historySchema, value);
  const { series, dates, rates } = history;
  if (rates.length !== dates.length || rates.some((row) => row.length !== series.length))
    throw new InputError(`rates: must be ${counted(dates.length, 'row')} of ${series.length}`);
  if (dates.some((date, n) => n > 0 && date <= dates[n - 1])) throw new InputError('dates: they must rise');
  return history;
}

export interface RateSeries {
  dates: string[];
  rates: number[];
}

/** One series, without the dates on which it has no rate. */
export function seriesOf({ series, dates, rates }: History, name: string): RateSeries {
  const column = series.indexOf(name);
  if (column < 0) throw new InputError(`the history has no series ${name}`);
  const rows = range(dates.length).filter((n) => rates[n][column] !== null);
  return { dates: rows.map((n) => dates[n]), rates: rows.map((n) => rates[n][column] ?? 0) };
}

/** Carverhill's equation 1: discount factors from par rates, one half year at a time. */
function zeroFromPar(years: number[], par: number[]): number[] {
  const grid = range(Math.ceil(2 * years[years.length - 1])).map((n) => (n + 1) / 2);
  let annuity = 0;
  const zeros = grid.map((t) => {
    const coupon = interpolate(years, par, t) / 2;
    const factor = Math.max((1 - coupon * annuity) / (1 + coupon), 1e-12);
    annuity += factor;
    return -Math.log(factor) / t;
  });
  return years.map((t, n) => (t < 0.5 ? Math.log1p(par[n] * t) / t : interpolate(grid, zeros, t)));
}

export interface ZeroCurves {
  years: number[];
  dates: string[];
  zeros: number[][];
}

/** The history as zero curves by rising maturity, on the dates that have every tenor. */
export function zeroCurves({ yields, series, dates, rates }: History): ZeroCurves {
  const columns = range(series.length)
    .filter((n) => isTenor(series[n]) && tenorYears(series[n]) > 0 && tenorYears(series[n]) <= 100)
    .sort((a, b) => tenorYears(series[a]) - tenorYears(series[b]));
  if (columns.length < 2)
    throw new InputError('this needs a history of whole curves, with a column for each of two or more tenors');
  const years = columns.map((n) => tenorYears(series[n]));
  const rows = range(dates.length).filter((n) => columns.every((column) => rates[n][column] !== null));
  const curves = rows.map((n) => columns.map((column) => rates[n][column] ?? 0));
  return {
    years,
    dates: rows.map((n) => dates[n]),
    zeros: yields === 'par' ? curves.map((par) => zeroFromPar(years, par)) : curves,
  };
}
