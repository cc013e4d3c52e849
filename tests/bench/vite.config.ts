import { defineConfig } from 'vite';
import { KEEP_CONSTANTS } from '../../scripts/bundling.js';

export default defineConfig({
  logLevel: 'warn',
  build: {
    ssr: 'tests/bench/main.ts',
    outDir: 'node_modules/.cache/bench',
    rolldownOptions: { output: KEEP_CONSTANTS },
  },
});
