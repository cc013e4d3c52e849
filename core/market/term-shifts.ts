/**
 * A shift of zero rates by term, Δ(t), as a shift of each curve quote. A spot-starting quote or a discount factor moves by
 * Δ at its term. A quote from s to e moves by the change in its forward, (e Δ(e) − s Δ(s)) / (e − s).
 */
import { futureObservation } from '../curves/instruments';
import type { Fixings } from '../curves/rates';
import type { CurveData, CurveQuote } from '../curves/schema';
import { fromIso, yearsBetween } from '../dates/day';
import { tenorOf } from '../dates/tenor';

/** A tenor in years: a month is 1/12 and a day 1/365. */
export function nominalYears(tenor: string): number {
  const { months, days } = tenorOf(tenor);
  return months / 12 + days / 365;
}

/** In years from the market's date. The start is 0 for a spot-starting quote, and negative for one that has begun. */
interface QuoteSpan {
  start: number;
  end: number;
}

function quoteSpan(quote: CurveQuote, curve: CurveData, { asOf, indices }: Fixings): QuoteSpan {
  const index = indices.get(curve.index);
  if (quote.type === 'future') {
    const { from, to } = futureObservation(index, fromIso(quote.start), quote.tenor);
    return { start: yearsBetween(asOf, from), end: yearsBetween(asOf, to) };
  }
  const until = (date: string): number => yearsBetween(asOf, fromIso(date));
  const length = nominalYears(quote.tenor ?? (index.kind === 'overnight' ? '1D' : index.frequency));
  if (quote.type === 'fra') return { start: nominalYears(quote.start), end: nominalYears(quote.start) + length };
  if (quote.type !== 'ois') return { start: 0, end: length };
  const start = quote.start ? until(quote.start) : 0;
  return { start, end: quote.end ? until(quote.end) : start + length };
}

export const quoteSpans = (curve: CurveData, market: Fixings): QuoteSpan[] =>
  curve.quotes?.map((quote) => quoteSpan(quote, curve, market)) ??
  Object.keys(curve.discountFactors ?? {}).map((date) => ({ start: 0, end: yearsBetween(market.asOf, fromIso(date)) }));

/** The days of a period that have already fixed do not move. */
export function quoteShift({ start, end }: QuoteSpan, zeroShift: (years: number) => number): number {
  const atEnd = zeroShift(end);
  if (start === 0 || end <= start) return atEnd;
  if (start < 0) return (end * atEnd) / (end - start);
  return atEnd + (start * (atEnd - zeroShift(start))) / (end - start);
}
