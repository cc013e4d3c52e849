import { spawn, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

export const BIN = resolve('bin/caplet.js');

const folders = [];
process.on('exit', () => folders.forEach((folder) => rmSync(folder, { recursive: true, force: true })));

export const removeAtExit = (folder) => void folders.push(folder);

/** An empty folder, a database path in it, and a way to put files there. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'caplet-test-'));
  removeAtExit(folder);
  const file = (name, contents) => {
    const path = join(folder, name);
    writeFileSync(
      path,
      typeof contents === 'string' || contents instanceof Uint8Array ? contents : JSON.stringify(contents),
    );
    return path;
  };
  return { folder, db: join(folder, 'desk.db'), file };
}

export function caplet(...args) {
  const run = spawnSync(process.execPath, [BIN, ...args], {
    encoding: 'utf8',
    maxBuffer: 1 << 28,
    env: { ...process.env, CAPLET_DB: join(scratch().folder, 'default.db') },
  });
  return { status: run.status, out: run.stdout, err: run.stderr, json: () => JSON.parse(run.stdout) };
}

/** Starts `caplet serve`, and waits for its address. */
export async function serve(
  db,
  { command: [program, ...first] = [process.execPath, BIN], args = [], env = process.env } = {},
) {
  const child = spawn(program, [...first, 'serve', ...(db ? ['--db', db] : []), ...args], {
    env,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  let errors = '';
  child.stderr.on('data', (data) => (errors += data));
  const ended = new Promise((done) => child.once('exit', done));
  const address = await new Promise((done, failed) => {
    child.stdout.once('data', (data) => done(String(data).trim()));
    ended.then(() => failed(new Error(errors)));
  });
  const url = new URL(address);
  return {
    address,
    async call(method, input = null, desk = undefined, key = undefined) {
      const response = await fetch(`${url.origin}/call`, {
        method: 'POST',
        headers: { Authorization: `Bearer ${url.searchParams.get('token')}` },
        body: JSON.stringify({ method, input, desk, key }),
      });
      const reply = await response.json();
      if (!reply.ok) throw Object.assign(new Error(reply.error.message), { unconfirmed: reply.error.unconfirmed });
      return reply.value;
    },
    stop(signal = 'SIGTERM') {
      child.kill(signal);
      return ended;
    },
  };
}
