// What the build makes after the app's three bundles: the library, its types, and the notices for all four.
import { writeFileSync } from 'node:fs';
import { build } from 'vite';
import { KEEP_CONSTANTS, PURE_CORE } from './bundling.js';
import { declarationsOf } from './declarations.js';
import { LICENCE_LIST, writeNotices } from './notices.js';

const ENTRY = 'core/index.ts';

// A bundle of its own, so that it shares no chunk with code that needs Node, SQLite or Electron.
await build({
  configFile: false,
  logLevel: 'warn',
  build: {
    lib: { entry: ENTRY, formats: ['es'], fileName: 'index' },
    outDir: 'out/library',
    target: 'node20',
    minify: false,
    rolldownOptions: { treeshake: PURE_CORE, output: KEEP_CONSTANTS },
    license: LICENCE_LIST,
  },
});
writeFileSync('out/library/index.d.ts', declarationsOf(ENTRY));
await writeNotices(['out/main', 'out/preload', 'out/renderer', 'out/library'], 'out/THIRD-PARTY-NOTICES.txt');
