/** Where a desk is kept: in a file, or on a server that several people share. */
import { createHash } from 'node:crypto';
import type { Address } from '../../../db/shared/address';

export interface DeskLocation {
  /** The file. For a shared desk, the path beside which this user's local file and backups are kept. */
  path: string;
  address?: Address | undefined;
  /** Set on a host's own thread, for the sample desk. */
  sample?: boolean | undefined;
}

/** Names a desk, and on a shared one the login too, so that a page can say which one its calls are meant for. */
export const deskKey = ({ path }: DeskLocation): string => createHash('sha256').update(path).digest('hex').slice(0, 24);

/** Fit to show: it never holds a password. */
export const locationName = ({ path, address }: DeskLocation): string => address?.shown ?? path;
