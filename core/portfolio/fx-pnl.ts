/**
 * A day's P&L in another currency. Its parts are converted at the closing rate, and the FX part revalues the opening
 * position from the opening rate to the closing one. So cash counts at the closing rate of the day it is paid, and no later.
 */
import { attempt, InputError } from '../basics/errors';
import { fxRate, inversePair, type FxData, type FxRate } from '../market/fx';
import { PNL_COMPONENTS, zeroPnlExplain, type PnlExplain } from '../risk/explain';

export type ConvertedPnl = PnlExplain & { fx: number };

export const zeroConvertedPnl = (): ConvertedPnl => ({ ...zeroPnlExplain(), fx: 0 });

export function convertPnl(local: PnlExplain, opening: number, openingRate: number, closingRate: number): ConvertedPnl {
  const converted = zeroConvertedPnl();
  for (const part of PNL_COMPONENTS) converted[part] = local[part] * closingRate;
  converted.fx = opening * (closingRate - openingRate);
  converted.total = local.total * closingRate + converted.fx;
  return converted;
}

export function sumConverted(amounts: Iterable<ConvertedPnl>): ConvertedPnl {
  const total = zeroConvertedPnl();
  const parts = Object.keys(total) as (keyof ConvertedPnl)[];
  for (const amount of amounts) for (const part of parts) total[part] += amount[part];
  return total;
}

export interface ClosingRate extends FxRate {
  /** The close was stored without it, and it was entered afterwards. */
  entered: boolean;
}

/** By date and then by pair, the rates that were entered for closes that lack them. */
export type EnteredRates = ReadonlyMap<string, Record<string, number>>;

function rateIn(close: FxData, from: string, to: string, entered: boolean): ClosingRate | null {
  const found = attempt(() => fxRate(close, from, to));
  return found instanceof InputError ? null : { ...found, entered };
}

/** The close's own rate, unless it has none or an illustrative one, and one was entered for its date. Null if there is none. */
export function closingRate(close: FxData, entered: EnteredRates, from: string, to: string): ClosingRate | null {
  const own = rateIn(close, from, to, false);
  if (own && !own.illustrative) return own;
  const { asOf, fxIllustrative } = close;
  const { fx = {}, fxDates }: FxData = fxIllustrative ? { asOf } : close;
  const added = Object.entries(entered.get(asOf) ?? {}).filter(([pair]) => !(inversePair(pair) in fx));
  return rateIn({ asOf, fxDates, fx: { ...Object.fromEntries(added), ...fx } }, from, to, true) ?? own;
}
