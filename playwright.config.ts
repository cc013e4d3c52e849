import { defineConfig } from '@playwright/test';
import { systemChromium } from './scripts/chromium.js';
import './tests/support/isolation';

export default defineConfig({
  testDir: 'tests/e2e',
  timeout: 180_000,
  expect: { timeout: 20_000 },
  workers: 1,
  // Every test is in exactly one project. `npm test` runs those tagged @everyday.
  projects: [
    { name: 'everyday', grep: /@everyday/ },
    { name: 'slow', grepInvert: /@everyday/ },
  ],
  reporter: 'list',
  // The built bundles are tested as they are, untouched by Playwright's own compiler.
  build: { external: ['**/out/**'] },
  use: {
    viewport: { width: 1366, height: 768 },
    locale: 'en-GB',
    actionTimeout: 20_000,
    screenshot: 'only-on-failure',
    launchOptions: {
      executablePath: systemChromium(),
      args: ['--disable-background-networking', '--disable-component-update'],
    },
  },
});
