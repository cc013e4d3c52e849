import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));

/** Runs a command line of our own in the project's folder, and says whether it succeeded. */
export const succeeds = (line, options = {}) =>
  spawnSync(line, { cwd: ROOT, shell: true, stdio: 'inherit', ...options }).status === 0;

export function must(line, options) {
  if (succeeds(line, options)) return;
  console.error(`Set-up failed at: ${line}`);
  process.exit(1);
}
