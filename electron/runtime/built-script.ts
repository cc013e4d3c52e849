import { sep } from 'node:path';
import { fileURLToPath } from 'node:url';

/** A worker thread cannot load from inside an asar archive. */
export const builtScript = (name: string): string =>
  fileURLToPath(new URL(name, import.meta.url)).replace(`app.asar${sep}`, `app.asar.unpacked${sep}`);

/** Holds a connection to a shared desk's server. */
export const SERVER_SCRIPT = 'server-thread.js';
