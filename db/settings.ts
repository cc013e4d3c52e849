import type { Db } from './connection';
import { first, query, run } from './query';
import { touch } from './stamps';

export function readSetting(db: Db, key: string): unknown {
  const value = first(db, query.selectFrom('settings').select('value').where('key', '=', key))?.value;
  return value === undefined ? undefined : JSON.parse(value);
}

export function writeSetting(db: Db, key: string, value: unknown): void {
  const row = query.insertInto('settings').values({ key, value: JSON.stringify(value) });
  run(
    db,
    row.onConflict((held) => held.column('key').doUpdateSet((eb) => ({ value: eb.ref('excluded.value') }))),
  );
}

/** For a setting that prices depend on: like a move of the market, it outdates every price on show. */
export function writePricingSetting(db: Db, key: string, value: unknown): void {
  writeSetting(db, key, value);
  touch(db, 'market');
}

export function removeSetting(db: Db, key: string): void {
  run(db, query.deleteFrom('settings').where('key', '=', key));
}
