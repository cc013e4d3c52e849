/** A shared desk as one user sees it: the server's records, and in a local file their market, links and settings. */
import { existsSync, mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { createBackup } from '../backups';
import { inSnapshot, type FileDb } from '../connection';
import { StorageError } from '../errors';
import { connect, openDatabase } from '../open';
import { resultCache } from '../result-cache';
import type { Sharing } from '../sharing';
import { readStamps, TOPICS, type Stamps, type Topic } from '../stamps';
import { bindRecords, type Store } from '../store';
import { copyToFile, restoreToServer } from './backup-restore';
import { ensureCurrentFormat } from './format';
import { clearInDoubtCommit, isUnresolved, readInDoubtCommit } from './in-doubt';
import {
  followPublished,
  cachedPublishedMarket,
  publish,
  undoOrRedoLocal,
  workingMarketStatus,
  takePublished,
} from './published';
import { Session, type ConnectionConfig } from './session';
import { SharedDb } from './shared-db';

export interface SharedLocation extends ConnectionConfig {
  /** No file has this path. The user's local file and the backups that they make are kept beside it. */
  path: string;
}

const LOCAL_TOPICS: readonly Topic[] = ['market', 'sharing'];

export const localFile = (path: string): string => join(dirname(path), 'own.db');

function createSharing(server: SharedDb, local: FileDb, { address, path }: SharedLocation): Sharing {
  const inDoubtCommit: Sharing['inDoubtCommit'] = () => readInDoubtCommit(server.inDoubtFile);
  return {
    address: address.shown,
    marketStatus: () => inSnapshot(local, () => workingMarketStatus(local)),
    market: () => cachedPublishedMarket(local),
    follow(signed) {
      if (isUnresolved(inDoubtCommit())) server.inWriteTransaction(() => server.enlist());
      followPublished(server, local, signed);
    },
    takePublished: (signed) => takePublished(local, signed, process.pid),
    publish: (market, signed, over) => publish(server, local, market, signed, over),
    inDoubtCommit,
    dismissInDoubtCommit: () =>
      server.inWriteTransaction(() => void (isUnresolved(inDoubtCommit()) || clearInDoubtCommit(server.inDoubtFile))),
    async restore(source, signed) {
      const kept = await restoreToServer(server, { path, database: address.database }, source, new Date(signed.at));
      followPublished(server, local, signed);
      if (workingMarketStatus(local).published?.stamp === readStamps(server).market)
        takePublished(local, signed, process.pid);
      return kept;
    },
  };
}

/** With `monitoredStamps`, the server's stamps come from the monitor, and asking for them never waits on the network. */
export function createSharedStore(
  server: SharedDb,
  local: FileDb,
  location: SharedLocation,
  monitoredStamps?: () => Stamps,
): Store {
  const shared = bindRecords(server);
  const personal = bindRecords(local);
  const { working, history, record } = personal.markets;
  const undoOrRedo: Store['markets']['undoOrRedo'] = (direction, id) => undoOrRedoLocal(local, direction, id);
  const copyTo = (destination: string): Promise<void> => copyToFile(server, location.address.database, destination);
  return {
    ...shared,
    results: resultCache(local),
    links: personal.links,
    settings: personal.settings,
    // Snapshots are everyone's, so a private market gets no automatic one. Undo still brings it back.
    markets: { ...shared.markets, working, history, record, undoOrRedo, autoSnapshot: () => undefined },
    sharing: createSharing(server, local, location),
    transaction: (work) => server.inWriteTransaction(work),
    inSnapshot: (read) => inSnapshot(local, () => server.inSnapshot(read)),
    saves: server,
    stamps(topics) {
      const localStamps = readStamps(local);
      const wanted: readonly Topic[] = topics ?? TOPICS;
      if (wanted.every((topic) => LOCAL_TOPICS.includes(topic))) return localStamps;
      const serverStamps = monitoredStamps && !server.inTransaction ? monitoredStamps() : readStamps(server);
      return {
        ...serverStamps,
        market: localStamps.market,
        sharing: localStamps.sharing,
        library: serverStamps.library + localStamps.library,
      };
    },
    backUp: (reason, now) => createBackup({ path: location.path, copyTo }, reason, now),
    // The server's administrator backs it up; a copy on every desk every day would only load it.
    backUpDaily: () => Promise.resolve(),
    copyTo,
    close() {
      server.session.close();
      local.close();
    },
  };
}

export interface OpenOptions {
  /** An empty database is not made into a desk. */
  mustExist?: boolean | undefined;
  /** Nothing on the server is set up or upgraded. */
  readOnly?: boolean | undefined;
  /** A desk that this person has used before opens without its server, on their last market. */
  mayBeOffline?: boolean | undefined;
}

/** Sets up an empty database, or brings an older desk up to date. */
export async function openShared(
  location: SharedLocation,
  now: Date,
  { mustExist = false, readOnly = false, mayBeOffline }: OpenOptions = {},
): Promise<{ server: SharedDb; local: FileDb }> {
  const session = new Session(location);
  const path = localFile(location.path);
  try {
    try {
      await session.connect();
      ensureCurrentFormat(session, location.address, mustExist || readOnly, readOnly);
    } catch (error) {
      if (!(mayBeOffline && error instanceof StorageError && error.problem === 'offline' && existsSync(path)))
        throw error;
    }
    mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
    const local = await openDatabase(path, now);
    return { server: new SharedDb(session, local, location.address.database), local };
  } catch (error) {
    session.close();
    throw error;
  }
}

/** A further connection to a desk that `openShared` has accepted. It reaches the server only when it needs to. */
export function connectShared(location: SharedLocation, readOnly = false): Store {
  const local = connect(localFile(location.path));
  if (readOnly) local.pragma('query_only = ON');
  return createSharedStore(new SharedDb(new Session(location), local, location.address.database), local, location);
}
