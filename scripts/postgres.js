// Finds PostgreSQL's server programs, for the tests and the benchmark.
import { existsSync, readdirSync } from 'node:fs';
import path from 'node:path';

const DEBIAN = '/usr/lib/postgresql';

/** The folder of `initdb` and `pg_ctl`: CAPLET_POSTGRES if it is set, which may be `none`; or else on the PATH, or Debian's. */
export function postgresFolder() {
  const { CAPLET_POSTGRES, PATH = '' } = process.env;
  const versions = existsSync(DEBIAN) ? readdirSync(DEBIAN).sort((a, b) => b - a) : [];
  const folders = CAPLET_POSTGRES
    ? [CAPLET_POSTGRES]
    : [...PATH.split(path.delimiter), ...versions.map((version) => path.join(DEBIAN, version, 'bin'))];
  return folders.find((folder) => ['initdb', 'initdb.exe'].some((name) => existsSync(path.join(folder, name))));
}
