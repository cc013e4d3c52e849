// Installs whatever is missing: always the packages, and by name `electron`, `chromium`, `postgres`, `quantlib` or a `build`.
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { systemChromium } from './chromium.js';
import { postgresFolder } from './postgres.js';
import { throughProxy } from './proxy.js';
import { must, ROOT, succeeds } from './run.js';

const inRoot = (name) => path.join(ROOT, name);
const lockedIn = (name) => (existsSync(inRoot(name)) ? JSON.parse(readFileSync(inRoot(name), 'utf8')).packages : {});

function packages() {
  const installed = lockedIn('node_modules/.package-lock.json');
  const missing = Object.entries(lockedIn('package-lock.json')).some(
    ([name, { version, optional }]) =>
      name && !optional && (installed[name]?.version !== version || !existsSync(inRoot(name))),
  );
  // A global install from git runs this with npm's own settings still in the environment.
  const env = {
    ...process.env,
    npm_config_global: 'false',
    npm_config_location: 'project',
    npm_config_dry_run: 'false',
    CAPLET_INSTALLING: '1',
  };
  if (!missing && existsSync(inRoot('node_modules/electron-vite'))) return;
  // `npm ci` first deletes every package. Windows refuses that for a file in use, such as the Node running this script.
  const install = existsSync(inRoot('node_modules')) ? 'install --no-save' : 'ci';
  if (succeeds(`npm ${install} --include=dev --include=optional --no-audit --no-fund --loglevel=error`, { env }))
    return;
  console.error(
    'The packages could not be installed. If a file is in use (EBUSY or EPERM), close Caplet Desk, run `npm ci`, and try again.',
  );
  process.exit(1);
}

function fromApt(names) {
  const sudo = process.getuid?.() === 0 ? '' : 'sudo ';
  return (
    process.platform === 'linux' &&
    succeeds(`command -v apt-get >/dev/null && ${sudo}apt-get update -qq && ${sudo}apt-get install -y -qq ${names}`)
  );
}

const STEPS = {
  build: () => must('npx --no -- electron-vite build --logLevel warn && node scripts/finish-build.js'),
  // A closed network refuses this download. `caplet open` then serves the browser.
  electron: () =>
    existsSync(inRoot('node_modules/electron/path.txt')) ||
    succeeds('node scripts/download-electron.js && npx --no install-electron', { env: throughProxy(process.env) }),
  chromium: () =>
    systemChromium() ||
    (process.getuid?.() === 0 && fromApt('chromium')) ||
    must('npx --no -- playwright install chromium'),
  postgres() {
    if (!postgresFolder() && !process.env.CAPLET_POSTGRES) fromApt('postgresql');
    if (postgresFolder()) return;
    console.error('PostgreSQL’s server was not found. Install it, or set CAPLET_POSTGRES to the folder of its initdb.');
    process.exit(1);
  },
  quantlib: () =>
    existsSync('/usr/include/ql/quantlib.hpp') ||
    fromApt('g++ libquantlib0-dev') ||
    console.error('Install g++ and QuantLib’s headers to compare with it.'),
};

// The install above calls `prepare`, which is this script again.
if (!process.env.CAPLET_INSTALLING) {
  packages();
  for (const step of process.argv.slice(2)) STEPS[step]();
}
