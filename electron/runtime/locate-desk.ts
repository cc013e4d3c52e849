/** Finds the desk that a path, an address or the environment names. */
import { createHash } from 'node:crypto';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { readAddress } from '../../db/shared/address';
import { isAddress } from '../../db/shared/is-address';
import type { DeskLocation } from '../desk/shared/location';

/** CAPLET_DATA, or else where the platform keeps an application's data, so that the window and the command share one desk. */
export function dataFolder(): string {
  const { CAPLET_DATA, APPDATA, XDG_CONFIG_HOME } = process.env;
  if (CAPLET_DATA) return resolve(CAPLET_DATA);
  const folders: Partial<Record<NodeJS.Platform, string>> = {
    win32: APPDATA,
    darwin: join(homedir(), 'Library', 'Application Support'),
  };
  return join(folders[process.platform] ?? (XDG_CONFIG_HOME || join(homedir(), '.config')), 'Caplet Desk');
}

/** `db` is a path or an address; without one it is CAPLET_DB, or else the file in the data folder. */
export function locateDesk(db?: string, password?: string, folder: string = dataFolder()): DeskLocation {
  const given = db ?? (process.env.CAPLET_DB || join(folder, 'desk.db'));
  if (!isAddress(given)) return { path: resolve(given) };
  const address = readAddress(given, password);
  const { user, host, port, database } = address;
  const key = createHash('sha256').update(JSON.stringify([user, host.toLowerCase(), port, database]));
  const name = `${database.replace(/[^\w-]/g, '_')}-${key.digest('hex').slice(0, 12)}`;
  return { address, path: join(folder, 'shared', name, 'desk.db') };
}
