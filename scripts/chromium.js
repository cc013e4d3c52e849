import { existsSync } from 'node:fs';
import path from 'node:path';

/** A Chromium from the CHROMIUM setting or on PATH. Without one, Playwright uses its own. */
export function systemChromium() {
  const folders = (process.env.PATH ?? '').split(path.delimiter);
  const candidates = ['chromium', 'google-chrome', 'chromium-browser'].flatMap((name) =>
    folders.map((folder) => path.join(folder, name)),
  );
  return process.env.CHROMIUM ?? candidates.find(existsSync);
}
