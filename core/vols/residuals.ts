/** How far a surface is from repricing each quote that it was made from. */
import { flatVol, timeValueOn } from './flat-vol';
import type { VolQuote } from './optionlet-strip';
import { fillVols, volAt, type Surface } from './surface';

const cache = new WeakMap<Surface, Map<VolQuote, number | null>>();

/** The vol of a quoted caplet, which stands at its expiry whichever day it fixes on. */
export function capletVolOn(surface: Surface, { cap, strike }: Pick<VolQuote, 'cap' | 'strike'>): number {
  const { batch, lastDay } = cap;
  if (!surface.smooth || batch.count === 0) return volAt(surface, lastDay, strike);
  batch.strike.fill(strike);
  fillVols(surface, batch, 0, batch.volDay.with(-1, lastDay));
  return batch.vol[batch.count - 1];
}

function impliedQuote(surface: Surface, quote: VolQuote): number | null {
  const { kind, model, shift } = surface.data;
  if (kind === 'caplet') return capletVolOn(surface, quote);
  const { batch } = quote.cap;
  return flatVol(batch, quote.strike, timeValueOn(surface, batch, quote.strike), model, shift);
}

/** The surface's vol for the quoted instrument less the quote; null where it gives none. */
export function residualOf(surface: Surface, quote: VolQuote): number | null {
  const residuals = cache.get(surface) ?? new Map<VolQuote, number | null>();
  cache.set(surface, residuals);
  if (!residuals.has(quote)) {
    const vol = impliedQuote(surface, quote);
    residuals.set(quote, vol === null ? null : vol - quote.vol);
  }
  return residuals.get(quote) ?? null;
}

/** A residual smaller than this is lost in a quote's rounding. */
export const QUOTE_ROUNDING = { normal: 0.05e-4, black: 0.005e-2 } as const;
