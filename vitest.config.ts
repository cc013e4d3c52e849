import { globSync, readFileSync } from 'node:fs';
import { defineConfig } from 'vitest/config';

const FILES = globSync('tests/**/*.test.ts').map((file) => file.replaceAll('\\', '/'));
const contains = (file: string, pattern: RegExp): boolean => pattern.test(readFileSync(file, 'utf8'));

/** Every file is in exactly one of these projects. `npm test` runs `main` and `isolated`. */
function projectOf(file: string): string {
  if (file.startsWith('tests/install/')) return 'install';
  if (file.startsWith('tests/shared/') || file.endsWith('.slow.test.ts')) return 'slow';
  // Mocks and stubs need modules, and a process, that no other file has used.
  return contains(file, /\bvi\.|^\/\/ @isolated/m) ? 'isolated' : 'main';
}

const EVERY_PROJECT = {
  setupFiles: ['tests/support/isolation.ts', 'tests/support/seed.ts'],
  maxWorkers: '100%',
  testTimeout: 180_000,
  hookTimeout: 180_000,
};

const project = (name: string, isolate = true): { test: object } => ({
  test: { ...EVERY_PROJECT, name, isolate, include: FILES.filter((file) => projectOf(file) === name) },
});

export default defineConfig({
  test: {
    projects: [
      // Its files share a worker's modules, so the source is loaded and warmed up once a core, not once a file.
      project('main', false),
      project('isolated'),
      project('slow'),
      project('install'),
      {
        test: {
          ...EVERY_PROJECT,
          name: 'postgres',
          include: FILES.filter((file) => contains(file, /^\/\/ @storage/m)),
          globalSetup: ['tests/support/postgres-run.ts'],
          setupFiles: [...EVERY_PROJECT.setupFiles, 'tests/support/postgres-file.ts'],
        },
      },
    ],
    coverage: {
      include: ['{core,db,electron}/**/*.ts'],
      reporter: ['text-summary', 'html'],
      reportsDirectory: 'reports/coverage',
    },
  },
});
