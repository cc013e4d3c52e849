/** Starts Electron, and tells how it ended. */
import { spawn } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isAddress } from '../../db/shared/is-address';
import { warn } from './io/terminal';

export type WindowExit = { outcome: 'closed' | 'unstartable' } | { outcome: 'died'; how: string; noSandbox: boolean };

/** What Chromium says when the system denies it user namespaces, as Ubuntu does since 24.04. */
const SANDBOX_DENIED = /SUID sandbox helper|No usable sandbox|Failed to move to new namespace/;
/** Chromium's helpers can hold the pipe open after it has gone. */
const STDERR_DRAIN_MS = 500;

/** Requiring the `electron` package would start a download, so this only looks for what is already there. */
export function electronBinary(): string | undefined {
  if (process.env.CAPLET_ELECTRON) return process.env.CAPLET_ELECTRON;
  try {
    const folder = dirname(createRequire(import.meta.url).resolve('electron/package.json'));
    return [join(folder, 'dist', readFileSync(join(folder, 'path.txt'), 'utf8').trim())].find(existsSync);
  } catch {
    return undefined;
  }
}

function launch(binary: string, switches: string[], db: string | undefined): Promise<WindowExit> {
  // Unlike its arguments, a process's environment is hidden from other users.
  const desk = db ? { CAPLET_DB: isAddress(db) ? db : resolve(db) } : {};
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined, ...desk };
  const app = fileURLToPath(new URL('../..', import.meta.url));
  const child = spawn(binary, [app, ...switches], { env, stdio: ['inherit', 'inherit', 'pipe'] });
  let stderrHead = '';
  child.stderr.on('data', (chunk: Buffer) => {
    if (stderrHead.length < 10_000) stderrHead += chunk.toString();
    process.stderr.write(chunk);
  });
  return new Promise((done) => {
    child.on('error', () => done({ outcome: 'unstartable' }));
    child.on('exit', () => setTimeout(() => child.stderr.destroy(), STDERR_DRAIN_MS).unref());
    child.on('close', (code, signal) =>
      done(
        code === 0
          ? { outcome: 'closed' }
          : { outcome: 'died', how: signal ?? `exit code ${code}`, noSandbox: SANDBOX_DENIED.test(stderrHead) },
      ),
    );
  });
}

/** Uses Chromium's sandbox wherever the system allows one, which it never does for root. */
export async function runWindow(
  binary: string,
  { db, sample }: { db?: string; sample?: boolean },
): Promise<WindowExit> {
  const switches = sample ? ['--sample'] : [];
  if (process.getuid?.() === 0) return launch(binary, [...switches, '--no-sandbox'], db);
  const end = await launch(binary, switches, db);
  if (end.outcome !== 'died' || !end.noSandbox) return end;
  warn(
    `This system denies Chromium its sandbox, so the window starts without one. To have it, make ${join(dirname(binary), 'chrome-sandbox')} owned by root, with mode 4755.`,
  );
  return launch(binary, [...switches, '--no-sandbox'], db);
}
