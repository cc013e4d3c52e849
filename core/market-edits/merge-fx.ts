/** How exchange rates from a file or a publisher join the market, and what to tell the user of it. */
import { counted } from '../basics/text';
import { isFxStale } from '../market/fx';
import {
  FX_PART,
  fxQuotes,
  impliedQuote,
  latestFxQuotes,
  mergeFxQuotes,
  pairKey,
  realFxQuotes,
  withFxQuotes,
  type FxQuote,
} from '../market/fx-quotes';
import type { MarketData } from '../market/schema';
import { compareMarkets } from './compare-markets';
import { describeDifferences } from './describe-change';

/** The keys by which a linked file's quotes are known. */
export const fxSupplied = (quotes: readonly FxQuote[]): string[] =>
  quotes.map(({ pair }) => `${FX_PART}|${pairKey(pair)}`);

/** The real rates that stay whatever a file gives: none on `replace`, and none that the same linked file gave `earlier`. */
export const retainedFx = (held: MarketData, replace: boolean, earlier: ReadonlySet<string>): FxQuote[] =>
  replace ? [] : realFxQuotes(held).filter((quote) => !earlier.has(fxSupplied([quote])[0]));

/** A whole market's rates over those retained. Its illustrative rates never displace real ones. */
export const withRetainedFx = (file: MarketData, retained: readonly FxQuote[]): MarketData =>
  retained.length === 0 ? file : mergeFxQuotes(withFxQuotes(file, retained), realFxQuotes(file));

export function fxEffects(before: MarketData, after: MarketData): { text: string; warn: boolean }[] {
  const held = realFxQuotes(before);
  const next = realFxQuotes(after);
  const alone = (quotes: FxQuote[]): MarketData =>
    withFxQuotes({ asOf: after.asOf, curves: [], surfaces: [], fixings: {} }, quotes);
  const differences = compareMarkets(alone(held), alone(next));
  const effects: { text: string; warn: boolean }[] = [];
  if (before.fxIllustrative && !after.fxIllustrative)
    effects.push({ text: 'Removes the illustrative FX rates.', warn: false });
  if (differences.length > 0)
    effects.push({
      text: `FX rates: ${describeDifferences(differences, 'rate')}.`,
      warn: differences.some(({ to }) => to === null),
    });
  const older = next.filter(({ pair, date }) =>
    held.some((one) => pairKey(one.pair) === pairKey(pair) && one.date > date),
  );
  if (older.length > 0)
    effects.push({
      text: `Replaces ${counted(older.length, 'FX rate')} with one of an earlier date (${older[0].pair} of ${older[0].date}).`,
      warn: true,
    });
  const stale = next.find(
    ({ pair, date }) => isFxStale(date, after.asOf) && differences.some(({ label }) => label === pair),
  );
  if (stale)
    effects.push({ text: `Its ${stale.pair} is of ${stale.date}, and is stale on ${after.asOf}.`, warn: true });
  return effects;
}

/** The last rates published by the market's date. A held rate that is as recent stays, unless asked to `replace` it. */
export function withPublishedFx(
  market: MarketData,
  series: readonly FxQuote[],
  replace: boolean,
): { market: MarketData; notes: string[] } {
  if (series.length === 0) return { market, notes: [] };
  const latest = latestFxQuotes(series, market.asOf);
  if (latest.length === 0)
    return { market, notes: [`No exchange rate was taken, since all are later than the market of ${market.asOf}.`] };
  const heldFor = (pair: string): FxQuote | undefined =>
    realFxQuotes(market).find((one) => pairKey(one.pair) === pairKey(pair));
  const fresh = latest.filter(({ pair, rate, date }) => {
    const held = heldFor(pair);
    if (!held || held.date < date) return true;
    return replace && (held.date !== date || impliedQuote(market, pair)?.rate !== rate);
  });
  const own = latest.filter((one) => !fresh.includes(one) && impliedQuote(market, one.pair)?.rate !== one.rate);
  const next = mergeFxQuotes(market, fresh);
  const dropped = realFxQuotes(market).filter(
    ({ pair }) => !fxQuotes(next).some((one) => pairKey(one.pair) === pairKey(pair)),
  );
  const pairsIn = (quotes: FxQuote[]): string => quotes.map(({ pair }) => pair).join(', ');
  const notes = [
    fresh.length > 0 && `Took ${counted(fresh.length, 'exchange rate')}.`,
    own.length > 0 && `Kept the market’s own ${pairsIn(own)}, since the published rate is no later.`,
    dropped.length > 0 && `Dropped the older ${pairsIn(dropped)}, which the published rates give as a cross.`,
  ];
  return { market: next, notes: notes.filter((note) => note !== false) };
}
