/** Every quote with its outcomes. Both are only added, and numbered in the order saved, so a server need send only the new ones. */
import { inSnapshot, isServer, type Db } from './connection';
import { outcomesFrom, quotesFrom, type NumberedOutcome, type Quote } from './quotes';

export interface CurrentQuotes {
  /** Latest first. */
  quotes: Quote[];
  /** Oldest first. */
  outcomes: NumberedOutcome[];
  /** On a server, when the desk was last restored. */
  restored?: string;
}

const fingerprintOf = (quote: Quote | undefined, outcome: NumberedOutcome | undefined): string =>
  JSON.stringify([quote && { ...quote, status: null, dealId: null }, outcome]);

/** Undefined if the last quote or outcome is not as it was, as after a restore with the server's own tools. */
function extended(db: Db, previous: CurrentQuotes): CurrentQuotes | undefined {
  const lastQuote = previous.quotes.at(0);
  const lastOutcome = previous.outcomes.at(-1);
  const quotes = quotesFrom(db, lastQuote?.id ?? 0, lastOutcome?.seq ?? 0);
  const outcomes = outcomesFrom(db, lastOutcome?.seq ?? 0);
  const found = fingerprintOf(
    quotes.find(({ id }) => id === lastQuote?.id),
    outcomes.find(({ seq }) => seq === lastOutcome?.seq),
  );
  if (found !== fingerprintOf(lastQuote, lastOutcome)) return undefined;
  const byId = new Map([...previous.quotes, ...quotes].map((quote) => [quote.id, quote]));
  return {
    ...previous,
    quotes: [...byId.values()].sort((a, b) => b.id - a.id),
    outcomes: [...previous.outcomes.slice(0, -1), ...outcomes],
  };
}

export const currentQuotes = (db: Db, previous?: CurrentQuotes): CurrentQuotes =>
  inSnapshot(db, () => {
    const whole = (): CurrentQuotes => ({ quotes: quotesFrom(db, 0, 0), outcomes: outcomesFrom(db, 0) });
    if (!isServer(db)) return whole();
    const restored = JSON.stringify(db.read('SELECT max(at) FROM restores'));
    return (previous?.restored === restored ? extended(db, previous) : undefined) ?? { ...whole(), restored };
  });
