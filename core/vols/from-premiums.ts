/** A broker's grid of premiums as a surface of the flat vols that they imply. */
import { InputError } from '../basics/errors';
import { percent } from '../basics/text';
import type { VolModel } from '../checks/fields';
import type { Curves } from '../curves/curve-set';
import type { IndexName } from '../indices/indices';
import { flatVol } from './flat-vol';
import { quotedCap, quotedIndex } from './quoted-cap';
import type { SurfaceData } from './schema';

export interface QuotedPremiumGrid {
  index: IndexName;
  /** `otm` is floors below the money and caps above it. */
  of: 'caps' | 'floors' | 'otm';
  tenors: string[];
  strikes: number[];
  relative?: boolean;
  /** Shares of notional, paid today, for spot-starting deals on default terms. */
  values: (number | null)[][];
  atm: (number | null)[] | undefined;
  shortEnd: SurfaceData['shortEnd'];
}

/** A premium that no vol gives leaves a gap, and a note that names it. */
export function surfaceFromPremiums(
  grid: QuotedPremiumGrid,
  market: Curves,
  model: VolModel,
  shift: number | undefined,
  notes: string[],
): SurfaceData {
  const { index, tenors, strikes, relative, shortEnd } = grid;
  const rows = tenors.map((tenor, row) => {
    const { batch, atmStrike } = quotedCap(quotedIndex(grid, tenor), tenor, market);
    const volOf = (premium: number | null, strike: number): number | null => {
      if (premium === null) return null;
      const omega = grid.of === 'caps' || (grid.of === 'otm' && strike >= atmStrike) ? 1 : -1;
      const intrinsic = batch.total(batch.forward.map((forward) => Math.max(omega * (forward - strike), 0)));
      const vol = flatVol(batch, strike, premium - intrinsic, model, shift);
      const why =
        premium <= intrinsic
          ? `is not above its intrinsic value, ${(intrinsic * 1e4).toFixed(1)} bp`
          : `has no ${model} vol`;
      if (vol === null) notes.push(`The ${tenor} premium at ${percent(strike)} ${why}, and was left as a gap.`);
      return vol;
    };
    return {
      vols: strikes.map((strike, column) => volOf(grid.values[row][column], relative ? atmStrike + strike : strike)),
      atm: volOf(grid.atm?.[row] ?? null, atmStrike),
    };
  });
  if (rows.every(({ vols, atm }) => atm === null && vols.every((vol) => vol === null)))
    throw new InputError('no premium in it gives a vol: check their unit, and whether they are caps or floors');
  const extras = {
    ...(model === 'black' && shift ? { shift } : {}),
    ...(relative ? { relative } : {}),
    ...(grid.atm ? { atm: rows.map(({ atm }) => atm) } : {}),
    ...(shortEnd ? { shortEnd } : {}),
  };
  return { index, kind: 'cap', model, tenors, strikes, vols: rows.map(({ vols }) => vols), ...extras };
}
