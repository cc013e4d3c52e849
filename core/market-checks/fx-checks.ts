/** Exchange rates that look wrong: upside down, far from the last one, or at odds with the cross of two others. */
import { fromIso } from '../dates/day';
import type { FxData } from '../market/fx';
import { writeFxRate } from '../market/fx-conversion';
import { impliedQuote, realFxQuotes, withFxQuotes, type FxQuote } from '../market/fx-quotes';
import { ILLUSTRATIVE_FX } from '../market/illustrative';

/** Each is the logarithm of a ratio of two rates. `yearly` is added in proportion to the root of the time between them. */
const LIMITS = { jump: 0.04, cross: 0.005, yearly: 0.3, inverted: 0.02, invertedFromUsual: 0.25, fromUsual: 1.1 };

const distance = (a: number, b: number): number => Math.abs(Math.log(a / b));
const drift = (a: FxQuote, b: FxQuote): number =>
  LIMITS.yearly * Math.sqrt(Math.abs(fromIso(a.date) - fromIso(b.date)) / 365);
const percentApart = (from: number, to: number): string => `${(100 * Math.abs(to / from - 1)).toFixed(1)}%`;

/** Its inverse is far nearer to the reference than it is itself. */
const looksInverted = (rate: number, reference: number, limit: number): boolean =>
  distance(rate, reference) > limit && distance(1 / rate, reference) < distance(rate, reference) / 3;

function invertedText({ pair, rate }: FxQuote, beside: string): string {
  const [base, terms] = pair.split('/');
  return `${pair} at ${writeFxRate(rate)} looks inverted: ${beside}. It is the ${terms} that one ${base} buys.`;
}

/** With no earlier rate, the illustrative one serves as a rough guide to a major pair's level. */
function unusualLevel(quote: FxQuote): string | undefined {
  const usual = impliedQuote({ asOf: quote.date, fx: ILLUSTRATIVE_FX }, quote.pair)?.rate;
  if (usual === undefined) return undefined;
  const beside = `it is usually nearer ${Number(usual.toPrecision(2))}`;
  if (looksInverted(quote.rate, usual, LIMITS.invertedFromUsual)) return invertedText(quote, beside);
  return distance(quote.rate, usual) > LIMITS.fromUsual
    ? `${quote.pair} is ${writeFxRate(quote.rate)}, where ${beside}.`
    : undefined;
}

function jump(quote: FxQuote, before: FxData): string | undefined {
  const previous = before.fxIllustrative ? undefined : impliedQuote(before, quote.pair);
  if (!previous) return unusualLevel(quote);
  const from = writeFxRate(previous.rate);
  if (looksInverted(quote.rate, previous.rate, LIMITS.inverted + drift(quote, previous) / 3))
    return invertedText(quote, `it was ${from}`);
  return distance(quote.rate, previous.rate) > LIMITS.jump + drift(quote, previous)
    ? `${quote.pair} moves ${percentApart(previous.rate, quote.rate)}, from ${from} to ${writeFxRate(quote.rate)}.`
    : undefined;
}

/** Once for each triangle that has a changed rate in it. */
function crossMismatches(changed: readonly FxQuote[], after: FxData): string[] {
  const all = realFxQuotes(after);
  const byTriangle = new Map<string, string>();
  for (const quote of changed) {
    const others = all.filter(({ pair }) => pair !== quote.pair);
    const cross = impliedQuote(withFxQuotes({ asOf: after.asOf }, others), quote.pair);
    if (!cross) continue;
    const legs = others.filter(({ pair }) => cross.legs.includes(pair));
    const allowance = Math.max(...legs.map((leg) => drift(quote, leg)));
    if (distance(quote.rate, cross.rate) <= LIMITS.cross + allowance) continue;
    byTriangle.set(
      [quote.pair, ...cross.legs].sort().join(),
      `${quote.pair} is ${writeFxRate(quote.rate)}, but ${cross.legs.join(' and ')} give ${writeFxRate(cross.rate)}, which is ${percentApart(quote.rate, cross.rate)} away.`,
    );
  }
  return [...byTriangle.values()];
}

export function fxFaults(before: FxData, after: FxData): { jumps: string[]; crosses: string[] } {
  const changed = realFxQuotes(after).filter(
    ({ pair, rate }) => before.fxIllustrative === true || before.fx?.[pair] !== rate,
  );
  return { jumps: changed.flatMap((quote) => jump(quote, before) ?? []), crosses: crossMismatches(changed, after) };
}
