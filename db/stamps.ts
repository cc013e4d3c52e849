/** A stamp changes whenever its topic does, in whichever process. Caches and screens compare stamps to stay current. */
import { randomUUID } from 'node:crypto';
import type { Db, Statement } from './connection';
import { all, query, run, statementOf } from './query';
import type { Tables } from './tables';

export const TOPICS = ['market', 'quotes', 'deals', 'library', 'limits', 'loans', 'sharing'] as const;
export type Topic = (typeof TOPICS)[number];
export type Stamps = Record<Topic, string>;

/** Random, not counted, so that a restored backup cannot repeat a stamp for other contents. */
export function touch(db: Db, topic: Topic): void {
  const stamp = randomUUID();
  const row = query.insertInto('stamps').values({ topic, stamp });
  run(
    db,
    row.onConflict((conflict) => conflict.column('topic').doUpdateSet({ stamp })),
  );
}

export function stampsOf(rows: readonly Tables['stamps'][]): Stamps {
  const stored = new Map(rows.map(({ topic, stamp }) => [topic, stamp]));
  return Object.fromEntries(TOPICS.map((topic) => [topic, stored.get(topic) ?? ''])) as Stamps;
}

const STAMPS = query.selectFrom('stamps').selectAll();

export const stampsRead = (db: Db): Statement => statementOf(db, STAMPS);

export const readStamps = (db: Db): Stamps => stampsOf(all(db, STAMPS));
