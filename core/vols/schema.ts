/** A vol surface as a market file holds it. */
import { z } from 'zod';
import { percent, counted, areNeeded } from '../basics/text';
import {
  offsetSchema,
  provenance,
  rateSchema,
  shiftSchema,
  tenorSchema,
  VOL_CEILING,
  volTooHigh,
} from '../checks/fields';
import { tenorYears } from '../dates/tenor';
import { indexSchema, type Indices } from '../indices/indices';
import { findDuplicate } from '../math/arrays';

export const MAX_GRID_SIDE = 120;

export const STRIPPINGS = ['step', 'linear', 'smooth'] as const;

const volCells = z.array(z.number().min(0).nullable()).max(MAX_GRID_SIDE);

export const MAX_STRADDLES = 60;

/** A cap and a floor struck at their own swap rate, from `start` to `end` after spot. A spot straddle starts at `0M`. */
const straddleSchema = z.strictObject({
  start: offsetSchema,
  end: tenorSchema,
  premiumBp: z.number().positive().max(10_000),
});

export type Straddle = z.infer<typeof straddleSchema>;

/** As brokers write it: 5Y, 2x5 or 6Mx18M. */
export function straddleName({ start, end }: Pick<Straddle, 'start' | 'end'>): string {
  const [from, to] = [start, end].map(tenorYears);
  if (from === 0) return Number.isInteger(to) ? `${to}Y` : end;
  return Number.isInteger(from) && Number.isInteger(to) ? `${from}x${to}` : `${start}x${end}`;
}

export const surfaceSchema = z.strictObject({
  index: indexSchema,
  kind: z.enum(['cap', 'caplet']),
  model: z.enum(['normal', 'black']),
  shift: shiftSchema.optional(),
  tenors: z.array(tenorSchema).min(1).max(MAX_GRID_SIDE),
  strikes: z.array(rateSchema).max(MAX_GRID_SIDE).default([]),
  /** The strikes are offsets from each tenor's own at-the-money strike. */
  relative: z.boolean().optional(),
  vols: z.array(volCells).max(MAX_GRID_SIDE).default([]),
  atm: volCells.optional(),
  /** They set the level of the vols over the periods that they cover. */
  straddles: z.array(straddleSchema).max(MAX_STRADDLES).optional(),
  /** Caps up to this tenor are quoted on another index, as EUR brokers quote 3M up to 2Y. */
  shortEnd: z.strictObject({ index: indexSchema, upTo: tenorSchema }).optional(),
  stripping: z.enum(STRIPPINGS).optional(),
  smile: z.enum(['linear', 'sabr']).optional(),
  ...provenance,
});

export type SurfaceData = z.infer<typeof surfaceSchema>;

/** A column's heading: 3.5%, or ATM+50 on a grid that is quoted from the money. */
export const strikeName = ({ relative }: Pick<SurfaceData, 'relative'>, strike: number): string =>
  relative ? `ATM${strike < 0 ? '-' : '+'}${Number(Math.abs(strike * 1e4).toFixed(4))}` : percent(strike);

export const quoteName = (data: SurfaceData, { row, column }: { row: number; column: number | null }): string =>
  `${data.tenors[row]} vol at ${column === null ? 'the money' : strikeName(data, data.strikes[column])}`;

/** The fields of a surface that has straddles and no grid. Its tenors are their ends. */
export const straddlesOnly = (
  straddles: Straddle[],
): Pick<SurfaceData, 'kind' | 'tenors' | 'strikes' | 'vols' | 'straddles'> => ({
  kind: 'cap',
  tenors: [...new Map(straddles.map(({ end }) => [tenorYears(end), end]))]
    .sort(([a], [b]) => a - b)
    .map(([, end]) => end),
  strikes: [],
  vols: [],
  straddles,
});

export const hasGrid = ({ vols, atm = [] }: SurfaceData): boolean =>
  [...vols.flat(), ...atm].some((vol) => vol !== null);

function validateStraddles({ straddles = [], kind }: SurfaceData): string | undefined {
  if (straddles.length > 0 && kind !== 'cap') return 'straddles go with flat cap vols, not caplet vols';
  const backwards = straddles.find(({ start, end }) => tenorYears(start) >= tenorYears(end));
  if (backwards) return `the ${straddleName(backwards)} straddle must end after it starts`;
  const duplicate = findDuplicate(straddles, straddleName);
  return duplicate && `straddles holds ${straddleName(duplicate)} twice`;
}

export function validateSurface(surface: SurfaceData, indices: Indices): string | undefined {
  const { tenors, strikes, vols, atm, model } = surface;
  if ((strikes.length > 0 || vols.length > 0) && vols.length !== tenors.length) {
    return `vols has ${counted(vols.length, 'row')}, but ${areNeeded(tenors.length)}, one per tenor`;
  }
  const short = vols.findIndex((row) => row.length !== strikes.length);
  if (short >= 0)
    return `vols for ${tenors[short]} has ${counted(vols[short].length, 'value')}, but ${areNeeded(strikes.length)}, one per strike`;
  if (atm && atm.length !== tenors.length)
    return `atm has ${counted(atm.length, 'value')}, but ${areNeeded(tenors.length)}, one per tenor`;
  const duplicate = findDuplicate(tenors, tenorYears) ?? findDuplicate(strikes, (strike) => strike);
  if (duplicate !== undefined)
    return `${typeof duplicate === 'string' ? 'tenors' : 'strikes'} holds ${duplicate} twice`;
  const rows = tenors.map((_, n) => [...(vols.at(n) ?? []), atm?.[n] ?? null].filter((vol) => vol !== null));
  if (rows.every((row) => row.length === 0) && !surface.straddles?.length) return 'vols holds no quote';
  const high = rows.findIndex((row) => Math.max(...row) > VOL_CEILING[model]);
  if (high >= 0) return `the ${tenors[high]} vol ${Math.max(...rows[high])} ${volTooHigh(model)}`;
  if (model === 'normal' && surface.shift) return 'shift applies to Black vols only';
  if (surface.shortEnd && indices.currencyOf(surface.shortEnd.index) !== indices.currencyOf(surface.index))
    return 'shortEnd.index is in another currency';
  if (surface.relative && strikes.includes(0)) return 'an offset of 0 is the money: give those vols as atm';
  if (surface.relative && surface.smile === 'sabr')
    return 'a SABR smile needs fixed strikes, not offsets from the money; use smooth stripping';
  return validateStraddles(surface);
}

/** A zero among positive vols is a blank cell that a spreadsheet filled in. */
export function withZerosAsGaps(surface: SurfaceData): SurfaceData {
  const cells = [...surface.vols.flat(), ...(surface.atm ?? [])];
  if (!cells.includes(0) || !cells.some(Boolean)) return surface;
  const gaps = (row: (number | null)[]): (number | null)[] => row.map((vol) => vol || null);
  return { ...surface, vols: surface.vols.map(gaps), ...(surface.atm && { atm: gaps(surface.atm) }) };
}
