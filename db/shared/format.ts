/** Sets a shared desk up, brings it up to date, and refuses one that this release must not touch. */
import { quoted } from '../../core/api/basics';
import type { ServerDb, Statement } from '../connection';
import { DATA_MIGRATIONS } from '../data-migrations';
import { StorageError } from '../errors';
import { FORMAT_VERSION } from '../migrations';
import { RELEASE } from '../release';
import type { Address } from './address';
import { SHARED_MIGRATIONS } from './migrations';
import { grantRoles, rolesToGrant } from './roles';
import { roleName } from './server-errors';
import type { Session } from './session';

/** Every save is announced here. */
export const CHANNEL = 'caplet';

const MIGRATION_TIMEOUT_MS = 600_000;
const MIN_SERVER_VERSION = 13;

export interface Format {
  version: number;
  writtenBy: string;
}

export const READ_FORMAT = 'SELECT version, written_by AS "writtenBy" FROM format';

export function refuseNewer({ version, writtenBy }: Format, database: string): void {
  if (version > FORMAT_VERSION)
    throw new StorageError(
      'newer',
      `The shared desk ${quoted(database)} was upgraded by a newer version, Caplet Desk ${writtenBy} (format ${version}; this one, ${RELEASE}, reads up to ${FORMAT_VERSION}), and was left untouched. Upgrade to open it.`,
    );
}

export const FORMAT_READ: Statement = { sql: READ_FORMAT, values: [] };

/** A newer release may upgrade the desk while this one has it open. */
export const checkFormat = (session: Session, database: string): void =>
  refuseNewer(session.select<Format>(FORMAT_READ)[0], database);

interface DatabaseInfo {
  server: number;
  encoding: string;
  schema: boolean;
  ours: boolean;
  usable: boolean;
  owns: boolean;
}

const INSPECT_DATABASE = `SELECT current_setting('server_version_num')::integer / 10000 AS server, current_setting('server_encoding') AS encoding,
    n.oid IS NOT NULL AS schema, EXISTS (SELECT FROM pg_class WHERE relnamespace = n.oid AND relname = 'deal_versions') AS ours,
    has_schema_privilege(n.oid, 'USAGE') AS usable,
    COALESCE(pg_has_role(n.nspowner, 'USAGE'), has_database_privilege(current_database(), 'CREATE')) AS owns
  FROM (SELECT) one LEFT JOIN pg_namespace n ON n.nspname = 'caplet'`;

/** The desk's format, which is 0 before it is set up, and whether this login owns it. */
function inspect(session: Session, { database, user }: Address): { version: number; owns: boolean } {
  const [{ server, encoding, schema, ours, usable, owns }] = session.query<DatabaseInfo>(INSPECT_DATABASE).rows;
  const name = `The database ${quoted(database)}`;
  if (server < MIN_SERVER_VERSION)
    throw new StorageError(
      'foreign',
      `${name} is on PostgreSQL ${server}; a shared desk needs ${MIN_SERVER_VERSION} or later.`,
    );
  if (encoding !== 'UTF8')
    throw new StorageError(
      'foreign',
      `${name} is in ${encoding}; a shared desk needs one made with the encoding UTF8.`,
    );
  if (!schema) return { version: 0, owns };
  if (!ours)
    throw new StorageError('foreign', `${name} has another program’s schema named caplet, and was left untouched.`);
  if (!usable)
    throw new StorageError(
      'forbidden',
      `The login ${quoted(user)} has no role on this desk. Its owner can grant ${roleName(database, 'read')}, ${roleName(database, 'trade')} or ${roleName(database, 'manage')}. A role made after the desk gets its rights when the owner next connects.`,
    );
  const [format] = session.query<Format>(READ_FORMAT).rows;
  refuseNewer(format, database);
  return { version: format.version, owns };
}

/** The session as a database whose transaction has begun. Nothing is cached or deferred. */
const withinMigration = (session: Session): ServerDb => ({
  read: <Row>(sql: string, values?: readonly unknown[]) => session.query<Row>(sql, values, MIGRATION_TIMEOUT_MS).rows,
  write: (sql, values) => session.query(sql, values, MIGRATION_TIMEOUT_MS),
  select: <Row>({ sql, values }: Statement) => session.query<Row>(sql, values, MIGRATION_TIMEOUT_MS).rows,
  deferWrite: ({ sql, values }) => void session.query(sql, values, MIGRATION_TIMEOUT_MS),
  prefetch: () => undefined,
  prime: () => undefined,
  inWriteTransaction: (work) => work(),
  inSnapshot: (read) => read(),
  describeSave: () => undefined,
});

/** One transaction under the writers' lock, so that two who start at once cannot both do it. */
function migrate(session: Session, address: Address): void {
  session.beginWriting();
  try {
    const { version } = inspect(session, address);
    const steps = SHARED_MIGRATIONS.filter(({ format }) => format > version);
    for (const { format, sql } of steps) {
      session.query(sql, [], MIGRATION_TIMEOUT_MS);
      DATA_MIGRATIONS[format]?.(withinMigration(session));
      session.query('UPDATE format SET version = $1, written_by = $2', [format, RELEASE]);
    }
    grantRoles(session, address.database, steps.length > 0);
    if (!session.commit())
      throw new StorageError('offline', 'The connection was lost while the desk was being set up. Connect again.');
  } finally {
    session.rollBack();
  }
}

/** With `mustExist`, an empty database is not made into a desk. With `readOnly`, an older one is not upgraded. */
export function ensureCurrentFormat(session: Session, address: Address, mustExist: boolean, readOnly = false): void {
  const { version, owns } = inspect(session, address);
  const name = `The database ${quoted(address.database)}`;
  if (version === 0 && (mustExist || !owns))
    throw new StorageError(
      'unreachable',
      `${name} holds no desk yet. Its owner makes one by connecting to it, or by restoring a desk into it.`,
    );
  if (version < FORMAT_VERSION && (readOnly || !owns))
    throw new StorageError(
      'forbidden',
      `${name} holds a desk of format ${version}. Its owner must open it once with this version of Caplet Desk, to upgrade it.`,
    );
  if (readOnly) return;
  if (version < FORMAT_VERSION || (owns && rolesToGrant(session, address.database).length > 0))
    migrate(session, address);
}
