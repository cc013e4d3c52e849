import { sql } from 'kysely';
import { InputError } from '../core/api/basics';
import type { OfferedQuote, SavedQuoting } from '../core/api/ticket';
import { parseStoredTrade, requireReadable } from '../core/api/trades';
import { withBookedDates, type BookedTerms } from './booked-dates';
import { describeSave, isServer, type Db, type Signature } from './connection';
import { FORMAT_VERSION } from './migrations';
import { all, append, first, prefetch, query, type Query } from './query';
import { RELEASE, releaseOf } from './release';
import { STORED } from './schemas';
import { touch } from './stamps';
import { toStored, tryParseJson, unreadableError, validate, validFields } from './stored-json';
import { parseStoredTerms, placeholderFor } from './stored-terms';

export type StoredQuoteStatus = 'open' | 'traded' | 'lost';

export interface NewQuote extends OfferedQuote, Signature {
  marketId: number;
}

export interface Quote extends NewQuote, BookedTerms {
  id: number;
  status: StoredQuoteStatus;
  dealId: string | null;
  /** The version of Caplet Desk that priced it. */
  release: string;
}

export interface QuoteOutcome extends Signature {
  status: StoredQuoteStatus;
  dealId: string | null;
  reason: string;
}

type Row = Omit<Quote, keyof BookedTerms | 'quoting' | 'release'> & {
  release: string | null;
  terms: string;
  quoting: string;
  format: number | null;
};

const QUOTES = query
  .selectFrom('quotes as q')
  .leftJoin('quote_outcomes as o', (join) =>
    join.on('o.seq', '=', (eb) =>
      eb
        .selectFrom('quote_outcomes as any')
        .select(({ fn }) => fn.max('any.seq').as('last'))
        .whereRef('any.quote_id', '=', 'q.id'),
    ),
  )
  .select(['q.id', 'q.at', 'q.user', 'q.market_id as marketId', 'q.terms', 'q.quoting', 'q.bid', 'q.mid', 'q.offer'])
  .select([
    'q.good_until as goodUntil',
    'o.deal_id as dealId',
    'q.written_in_format as format',
    'q.app_version as release',
  ])
  .select((eb) => eb.fn.coalesce('o.status', eb.val('open')).$castTo<StoredQuoteStatus>().as('status'));

const enquiryOf = (quoting: string): SavedQuoting =>
  validFields<SavedQuoting>(STORED.quoting, ['requoteOf'], tryParseJson(quoting));

/** If its terms or its quoting cannot be read, it has a placeholder for terms. */
function fromRow({ format, ...row }: Row): Quote {
  const release = releaseOf(row.release, format !== null);
  const terms = parseStoredTerms(row.terms);
  const quoting = validate<SavedQuoting>(STORED.quoting, tryParseJson(row.quoting));
  const failed = (error: InputError): Quote => ({
    ...row,
    release,
    terms: placeholderFor(row.terms, unreadableError(`Quote Q${row.id}`, error, release)),
    quoting: enquiryOf(row.quoting),
  });
  if (terms instanceof InputError) return failed(terms);
  if (quoting instanceof InputError) return failed(quoting);
  return { ...row, ...withBookedDates(terms, release), release, quoting };
}

export function insertQuote(db: Db, quote: NewQuote): number {
  const { at, user, bid, mid, offer } = quote;
  const id = append(db, 'quotes', {
    at,
    user,
    market_id: quote.marketId,
    terms: toStored(parseStoredTrade, quote.terms, 'A quote'),
    quoting: toStored<SavedQuoting>(STORED.quoting, quote.quoting, 'A quote'),
    bid,
    mid,
    offer,
    good_until: quote.goodUntil,
    written_in_format: FORMAT_VERSION,
    app_version: RELEASE,
  });
  describeSave(db, `quote Q${id}`);
  touch(db, 'quotes');
  return id;
}

/** Latest first, with those that cannot be read. */
export const listQuotes = (db: Db): Quote[] => all(db, QUOTES.orderBy('q.id', 'desc')).map(fromRow);

/** As `listQuotes`, but only those from this id on, and those with an outcome after this one. */
export function quotesFrom(db: Db, id: number, afterOutcome: number): Quote[] {
  const changed = query.selectFrom('quote_outcomes').select('quote_id').where('seq', '>', afterOutcome);
  const wanted = QUOTES.where((eb) => eb('q.id', '>=', id).or('q.id', 'in', changed));
  return all(db, wanted.orderBy('q.id', 'desc')).map(fromRow);
}

const quoteNumbered = (id: number): Query<Row> => QUOTES.where('q.id', '=', id);

function readable(row: Row): Quote {
  const quote = fromRow(row);
  requireReadable(quote.terms);
  return quote;
}

export function readQuote(db: Db, id: number): Quote {
  const row = Number.isSafeInteger(id) ? first(db, quoteNumbered(id)) : undefined;
  if (!row) throw new InputError(`There is no quote Q${id}`);
  return readable(row);
}

/** The later quotes that were opened from this one. */
export function requotesOf(db: Db, id: number): number[] {
  const candidates = query
    .selectFrom('quotes')
    .select(['id', 'quoting'])
    .where('id', '>', id)
    .where('quoting', 'like', `%"requoteOf":${id}%`);
  return all(db, candidates.orderBy('id'))
    .filter(({ quoting }) => enquiryOf(quoting).requoteOf === id)
    .map((row) => row.id);
}

/** For PostgreSQL: the quotes that this one may come from, and for each quote in the result all that `requotesOf` considers. */
const relatedTo = (id: number): Query<Row> =>
  QUOTES.where(
    sql<boolean>`q.id = any(array(
      with recursive earlier(id) as (
        select ${id}::bigint
        union select substring(quoting from '"requoteOf":([0-9]{1,15})')::bigint from quotes join earlier using (id)
      ), related(id) as (
        select id from earlier
        union select later.id from related, lateral (
          select id from quotes where id > related.id and quoting like '%"requoteOf":' || related.id || '%' offset 0
        ) later
      )
      select id from related))`,
  ).orderBy('q.id');

/** Each of these quotes, and its enquiry. */
export function prefetchQuotes(db: Db, ids: readonly number[]): void {
  for (const id of ids) if (Number.isSafeInteger(id)) prefetch(db, quoteNumbered(id), relatedTo(id));
}

export interface EnquiryLookup {
  read(id: number): Quote;
  requotesOf(id: number): number[];
}

/** Looks up the quotes of this one's enquiry, which a server sends together. Make a new one after a change. */
export function enquiryLookup(db: Db, quoteId: number): EnquiryLookup {
  const rows = isServer(db) ? all(db, relatedTo(quoteId)) : [];
  const byId = new Map(rows.map((row) => [row.id, row]));
  return {
    read(id) {
      const row = byId.get(id);
      return row ? readable(row) : readQuote(db, id);
    },
    requotesOf: (id) =>
      byId.has(id)
        ? rows.filter((row) => row.id > id && enquiryOf(row.quoting).requoteOf === id).map((row) => row.id)
        : requotesOf(db, id),
  };
}

export function recordOutcome(db: Db, id: number, { status, dealId, at, user, reason }: QuoteOutcome): void {
  append(db, 'quote_outcomes', { quote_id: id, status, deal_id: dealId, at, user, reason });
  describeSave(db, `quote Q${id}`);
  touch(db, 'quotes');
}

const OUTCOMES = query
  .selectFrom('quote_outcomes')
  .select(['status', 'deal_id as dealId', 'at', 'user', 'reason'])
  .orderBy('seq')
  .$narrowType<{ status: StoredQuoteStatus }>();

export const listOutcomes = (db: Db, id: number): QuoteOutcome[] => all(db, OUTCOMES.where('quote_id', '=', id));

export interface NumberedOutcome extends QuoteOutcome {
  seq: number;
  /** Its quote's. */
  id: number;
}

/** Oldest first. */
export const outcomesFrom = (db: Db, seq: number): NumberedOutcome[] =>
  all(db, OUTCOMES.select(['seq', 'quote_id as id']).where('seq', '>=', seq));

/** Every quote's outcomes, oldest first. */
export function outcomesByQuote(db: Db): Map<number, QuoteOutcome[]> {
  const outcomes = new Map<number, QuoteOutcome[]>();
  for (const { id, ...outcome } of all(db, OUTCOMES.select('quote_id as id')))
    outcomes.set(id, [...(outcomes.get(id) ?? []), outcome]);
  return outcomes;
}
