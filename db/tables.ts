/** A desk's tables in the current format, which are the same in both databases. Dates and times are ISO text. */
import type { Signature } from './connection';

export interface Tables {
  settings: { key: string; value: string };
  stamps: { topic: string; stamp: string };
  fixing_pieces: { id: number; hash: string; body: string };
  /** `hash` is of the set's whole text, and `pieces` is a JSON list of ids. */
  fixing_sets: { id: number; hash: string; pieces: string };
  markets: { id: number; hash: string; as_of: string; body: string; fixing_set_id: number };
  snapshots: { id: number; market_id: number; name: string; saved_at: string };
  books: { id: number; name: string };
  deal_versions: Signature & {
    seq: number;
    deal_id: string;
    version: number;
    book_id: number;
    cancelled: number;
    terms: string;
    action: string;
    reason: string;
    business_date: string | null;
    app_version: string | null;
  };
  quotes: Signature & {
    id: number;
    market_id: number;
    terms: string;
    quoting: string;
    bid: number;
    mid: number;
    offer: number;
    good_until: string;
    written_in_format: number | null;
    app_version: string | null;
  };
  quote_outcomes: Signature & { seq: number; quote_id: number; status: string; deal_id: string | null; reason: string };
  histories: { id: number; name: string; body: string; saved_at: string };
  links: { id: number; path: string; options: string; seen: string; read_at: string; error: string | null };
  marks: Signature & { id: number; market_id: number; last_seq: number | null; app_version: string | null };
  mark_values: { mark_id: number; deal_id: string; version: number; value: number | null; error: string | null };
  mark_totals: { mark_id: number; book_id: number; currency: string; value: number; lacking: number };
  mark_withdrawals: Signature & { mark_id: number; reason: string };
  record_versions: Signature & {
    seq: number;
    kind: string;
    record_id: string;
    version: number;
    removed: number;
    body: string;
    app_version: string | null;
  };
}

export type Table = keyof Tables;

/** Each table with the column that numbers its rows, if one does. A table comes after those that it refers to. */
export const NUMBERED_BY = {
  settings: undefined,
  stamps: undefined,
  fixing_pieces: 'id',
  fixing_sets: 'id',
  markets: 'id',
  snapshots: 'id',
  books: 'id',
  deal_versions: 'seq',
  quotes: 'id',
  quote_outcomes: 'seq',
  histories: 'id',
  links: 'id',
  marks: 'id',
  mark_values: undefined,
  mark_totals: undefined,
  mark_withdrawals: undefined,
  record_versions: 'seq',
} as const satisfies { [Name in Table]: keyof Tables[Name] | undefined };

export const TABLES = Object.keys(NUMBERED_BY) as Table[];
