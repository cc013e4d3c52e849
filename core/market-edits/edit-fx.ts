/** Typed edits of exchange rates. */
import { z } from 'zod';
import { InputError } from '../basics/errors';
import type { DecimalMark } from '../basics/numbers';
import { counted } from '../basics/text';
import { checkedFxRate, readPair } from '../formats/readers/fx';
import { pastedCells } from '../formats/text/pasted';
import { readTypedRate } from '../formats/text/typed-numbers';
import { writeFxRate } from '../market/fx-conversion';
import { fxQuotes, mergeFxQuotes, pairKey, withFxQuotes, type FxQuote } from '../market/fx-quotes';
import type { MarketData } from '../market/schema';

const pair = z.string().max(60);

export const FX_EDITS = [
  /** `text` is one rate for the first pair, or a pasted column for the pairs in turn. A blank removes the first. */
  z.strictObject({ type: z.literal('fx'), pairs: z.array(pair).min(1).max(500), text: z.string().max(100_000) }),
  z.strictObject({ type: z.literal('confirm-fx'), pair }),
] as const;

type FxEdit = z.infer<(typeof FX_EDITS)[number]>;

function heldQuote(market: MarketData, typed: string): FxQuote {
  const wanted = readPair(typed);
  const held = fxQuotes(market).find((quote) => pairKey(quote.pair) === pairKey(wanted));
  if (!held) throw new InputError(`The market has no ${wanted} rate`);
  return held;
}

/** A typed rate is of the market's date. */
export function editFx(market: MarketData, edit: FxEdit, mark: DecimalMark): MarketData {
  if (edit.type === 'confirm-fx') {
    if (market.fxIllustrative) throw new InputError('An illustrative rate cannot be confirmed; type the real one');
    return mergeFxQuotes(market, [{ ...heldQuote(market, edit.pair), date: market.asOf }]);
  }
  const cells = pastedCells(edit.text);
  if (cells.length === 0) {
    const removed = heldQuote(market, edit.pairs[0]);
    const others = fxQuotes(market).filter((quote) => quote.pair !== removed.pair);
    return withFxQuotes(market, others, market.fxIllustrative);
  }
  if (cells.some((line) => line.length > 1))
    throw new InputError('Paste one column here. To paste pairs with their rates, use Paste rates.');
  if (cells.length > edit.pairs.length) throw new InputError(`${cells.length} rows run past the last pair`);
  const typed = cells.map(([cell], n) => ({
    pair: readPair(edit.pairs[n]),
    rate: checkedFxRate(cell, () => readTypedRate(cell, mark, 'decimal')),
    date: market.asOf,
  }));
  return mergeFxQuotes(market, typed);
}

export function describeFxEdit(edit: FxEdit, before: MarketData, after: MarketData): string {
  if (edit.type === 'confirm-fx') return `${readPair(edit.pair)} confirmed for ${after.asOf}`;
  const first = readPair(edit.pairs[0]);
  const count = pastedCells(edit.text).length;
  if (count === 0) return `${first} removed`;
  const more = count > 1 ? `, with ${counted(count - 1, 'other rate')}` : '';
  const replaced = before.fxIllustrative ? ', in place of all the illustrative FX rates' : '';
  return `${first} set to ${writeFxRate(heldQuote(after, first).rate, 10)}${more}${replaced}`;
}
