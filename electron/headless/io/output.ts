/**
 * Standard output, with every byte accounted for. `process.stdout` ignores a short write to a file, and queues
 * without limit for a slow pipe.
 */
import { fstatSync, ftruncateSync, writeSync } from 'node:fs';
import { isatty } from 'node:tty';

const STDOUT = 1;
const STDERR = 2;
const BATCH_CHARS = 1 << 16;
const REASONS: Record<string, string> = {
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file is over the size that the system allows',
};

let written = 0;

export const toTerminal = (): boolean => isatty(STDOUT);

/** Empties a file that holds nothing but our cut output, so that it cannot pass for the whole. */
function truncatePartialOutput(): boolean {
  try {
    const file = fstatSync(STDOUT);
    if (!file.isFile() || file.size !== written || file.ino === fstatSync(STDERR).ino) return false;
    ftruncateSync(STDOUT);
    return true;
  } catch {
    return false;
  }
}

function exitOnWriteError({ code = '', message }: NodeJS.ErrnoException): never {
  // A reader such as `head` may close the pipe early, which is not an error.
  if (code === 'EPIPE' || code === 'EOF') process.exit();
  const left = written === 0 || truncatePartialOutput() ? 'None of it was kept' : 'What was written is cut short';
  process.stderr.write(`caplet: cannot write the output: ${REASONS[code] ?? message}. ${left}.\n`);
  process.exit(1);
}

/** Returns once all of it is written. Otherwise it ends the process, with status 1. */
export function writeOutput(piece: string | Uint8Array): void {
  // A Windows console needs Node's translation of the text.
  if (toTerminal()) return void process.stdout.write(piece);
  const bytes = typeof piece === 'string' ? Buffer.from(piece) : piece;
  for (let at = 0; at < bytes.length;) {
    try {
      const count = writeSync(STDOUT, bytes, at);
      at += count;
      written += count;
    } catch (error) {
      const failure = error as NodeJS.ErrnoException;
      if (failure.code !== 'EAGAIN') exitOnWriteError(failure);
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

/** Writes what `produce` emits in batches, so that no output has to fit in one string. */
export function streamOutput(produce: (emit: (text: string) => void) => void): void {
  let batch = '';
  produce((text) => {
    batch += text;
    if (batch.length < BATCH_CHARS) return;
    writeOutput(batch);
    batch = '';
  });
  writeOutput(batch);
}
