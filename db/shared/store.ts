/** A shared desk as one person sees it: the server's records, and in a file of their own their market, links and settings. */
import { existsSync, mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { keepBackup } from '../backups';
import { consistently, type FileDb } from '../connection';
import { StorageError } from '../errors';
import { connect, openDatabase } from '../open';
import type { Sharing } from '../sharing';
import { readStamps, TOPICS, type Stamps, type Topic } from '../stamps';
import { recordsOn, type Store } from '../store';
import { copyToFile, restoreToServer } from './backup-restore';
import { bringUpToDate } from './format';
import { clearDoubt, isOpenDoubt, readDoubt } from './in-doubt';
import { followPublished, heldMarket, publish, retraceOwn, standingOf, takePublished } from './published';
import { Session, type Reach } from './session';
import { SharedDb } from './shared-db';

export interface SharedPlace extends Reach {
  /** No file has this path. The person's own file and the backups that they make are kept beside it. */
  path: string;
}

const OWN_TOPICS: readonly Topic[] = ['market', 'sharing'];

export const ownFile = (path: string): string => join(dirname(path), 'own.db');

function sharingOn(server: SharedDb, own: FileDb, { address, path }: SharedPlace): Sharing {
  const doubt: Sharing['doubt'] = () => readDoubt(server.doubtFile);
  return {
    address: address.shown,
    standing: () => consistently(own, () => standingOf(own)),
    market: () => heldMarket(own),
    follow(signed) {
      if (isOpenDoubt(doubt())) server.exclusively(() => server.join());
      followPublished(server, own, signed);
    },
    takePublished: (signed) => takePublished(own, signed, process.pid),
    publish: (market, signed, over) => publish(server, own, market, signed, over),
    doubt,
    dismissDoubt: () => server.exclusively(() => void (isOpenDoubt(doubt()) || clearDoubt(server.doubtFile))),
    async restore(source, signed) {
      const kept = await restoreToServer(server, { path, database: address.database }, source, new Date(signed.at));
      followPublished(server, own, signed);
      if (standingOf(own).published?.stamp === readStamps(server).market) takePublished(own, signed, process.pid);
      return kept;
    },
  };
}

/** With `heard`, the server's stamps come from there, and asking for them never waits on the network. */
export function sharedStoreOn(server: SharedDb, own: FileDb, place: SharedPlace, heard?: () => Stamps): Store {
  const shared = recordsOn(server);
  const mine = recordsOn(own);
  const { working, history, record } = mine.markets;
  const retrace: Store['markets']['retrace'] = (direction, id) => retraceOwn(own, direction, id);
  const copyTo = (destination: string): Promise<void> => copyToFile(server, place.address.database, destination);
  return {
    ...shared,
    links: mine.links,
    settings: mine.settings,
    // Snapshots are everyone's, so a private market gets none unasked. Undo still brings it back.
    markets: { ...shared.markets, working, history, record, retrace, keep: () => undefined },
    sharing: sharingOn(server, own, place),
    transaction: (work) => server.exclusively(work),
    consistently: (read) => consistently(own, () => server.consistently(read)),
    saves: server,
    stamps(topics) {
      const here = readStamps(own);
      const wanted: readonly Topic[] = topics ?? TOPICS;
      if (wanted.every((topic) => OWN_TOPICS.includes(topic))) return here;
      const there = heard && !server.inTransaction ? heard() : readStamps(server);
      return { ...there, market: here.market, sharing: here.sharing, library: there.library + here.library };
    },
    backUp: (reason, now) => keepBackup({ path: place.path, copyTo }, reason, now),
    // The server's keeper backs it up; a copy on every desk every day would only load it.
    backUpDaily: () => Promise.resolve(),
    copyTo,
    close() {
      server.session.close();
      own.close();
    },
  };
}

export interface Opening {
  /** An empty database is not made into a desk. */
  mustExist?: boolean | undefined;
  /** A desk that this person has used before opens without its server, on their last market. */
  mayBeOffline?: boolean | undefined;
}

/** Sets up an empty database, or brings an older desk up to date. */
export async function openShared(
  place: SharedPlace,
  now: Date,
  { mustExist = false, mayBeOffline }: Opening = {},
): Promise<{ server: SharedDb; own: FileDb }> {
  const session = new Session(place);
  const path = ownFile(place.path);
  try {
    try {
      await session.connect();
      bringUpToDate(session, place.address, mustExist);
    } catch (error) {
      if (!(mayBeOffline && error instanceof StorageError && error.problem === 'offline' && existsSync(path)))
        throw error;
    }
    mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
    const own = await openDatabase(path, now);
    return { server: new SharedDb(session, own, place.address.database), own };
  } catch (error) {
    session.close();
    throw error;
  }
}

/** A further connection to a desk that `openShared` has accepted. It reaches the server only when it needs to. */
export function joinShared(place: SharedPlace, readOnly = false): Store {
  const own = connect(ownFile(place.path));
  if (readOnly) own.pragma('query_only = ON');
  return sharedStoreOn(new SharedDb(new Session(place), own, place.address.database), own, place);
}
