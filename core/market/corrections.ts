/** Fixings that were corrected, so that a file which still has the old rate does not bring it back. */
import { z } from 'zod';
import type { IndexName } from '../indices/indices';
import { withFixings } from './merge';
import type { MarketData } from './schema';

export const correctionsSchema = z.array(
  z.strictObject({ index: z.string(), date: z.string(), from: z.number(), to: z.number() }),
);
/** It counts only while the market holds `to`, so undoing a correction needs no record. */
export type Correction = z.infer<typeof correctionsSchema>[number];

export const sameRate = (a: number, b: number | undefined): boolean => b !== undefined && Math.abs(a - b) < 1e-10;

const allFixings = ({ fixings }: MarketData): { index: IndexName; date: string; rate: number }[] =>
  Object.entries(fixings).flatMap(([index, rates]) =>
    Object.entries(rates).map(([date, rate]) => ({ index, date, rate })),
  );

/** A change corrects fixings if it alters some and adds none. A day's file adds that day's. */
export function correctionsIn(before: MarketData, after: MarketData, known: readonly Correction[]): Correction[] {
  const corrections: Correction[] = [];
  for (const { index, date, rate } of allFixings(after)) {
    const existing = before.fixings[index]?.[date];
    if (existing === undefined) return [];
    if (sameRate(existing, rate)) continue;
    const earlier = known.filter(
      (correction) => correction.index === index && correction.date === date && sameRate(correction.to, existing),
    );
    for (const from of [existing, ...earlier.map((correction) => correction.from)])
      if (!sameRate(from, rate)) corrections.push({ index, date, from, to: rate });
  }
  return corrections;
}

/** The market `after`, less its reversals of any correction that is in force in the market `before`. */
export function keepingCorrections(
  before: MarketData,
  after: MarketData,
  known: readonly Correction[],
): { market: MarketData; kept: Correction[] } {
  const kept = known.filter(
    ({ index, date, from, to }) =>
      sameRate(to, before.fixings[index]?.[date]) && sameRate(from, after.fixings[index]?.[date]),
  );
  return {
    market: kept.reduce((market, { index, date, to }) => withFixings(market, index, { [date]: to }), after),
    kept,
  };
}
