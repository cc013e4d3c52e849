import js from '@eslint/js';
import svelte from 'eslint-plugin-svelte';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

const NODE = { regex: '^(node:|better-sqlite3$)', message: 'Only db/ and electron/ may use Node.' };
const ELECTRON = { regex: '^electron$', message: 'Only electron/shell may import Electron.' };
const NAVIGATION = 'The desktop app cancels every navigation that the page starts: ask the bridge.';
const FILE_NUMBERS = {
  regex: '/formats/text/numbers$',
  importNames: ['readRate', 'readWhole', 'ownMark'],
  message: 'These ignore the user’s locale. Read a typed number with typed-numbers.ts.',
};
const restrict = (files, ...patterns) => ({
  files: [files],
  rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] },
});

export default defineConfig(
  { ignores: ['out', 'release', 'reports', 'test-results', '.stryker-tmp'] },
  js.configs.recommended,
  ts.configs.recommended,
  svelte.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: { '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }] },
  },
  { files: ['renderer/**', 'tests/e2e/**'], languageOptions: { globals: globals.browser } },
  {
    files: ['tests/e2e/*.spec.ts'],
    ignores: ['tests/e2e/{layouts,shell}.spec.ts'],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector:
            ':not(CallExpression[callee.name=/^(shortcut|pressShortcuts)$/]) > Literal[value=/^(Ctrl|Control|Alt|Meta)\\+\\S*$/]',
          message: 'A Mac has other keys: use shortcut() from ./platform.',
        },
      ],
    },
  },
  { files: ['**/*.svelte', '**/*.svelte.ts'], languageOptions: { parserOptions: { parser: ts.parser } } },
  {
    files: ['{core,db,electron,renderer}/**/*.{ts,svelte}'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-non-null-assertion': 'error',
      eqeqeq: 'error',
      'no-nested-ternary': 'error',
      'no-restricted-syntax': [
        'error',
        {
          selector: 'VariableDeclarator[id.type="ArrayPattern"][init.type="ArrayExpression"]',
          message: 'Declare one name a line.',
        },
      ],
    },
  },
  {
    files: ['{core,db,electron}/**/*.ts'],
    languageOptions: { parserOptions: { projectService: true } },
    rules: Object.fromEntries(
      [
        'no-floating-promises',
        'no-unsafe-assignment',
        'no-unsafe-return',
        'no-unsafe-member-access',
        'no-unsafe-argument',
      ].map((rule) => [`@typescript-eslint/${rule}`, 'error']),
    ),
  },
  {
    files: ['core/**'],
    rules: {
      'no-restricted-globals': ['error', 'process', 'Buffer', 'performance'],
      'no-restricted-properties': [
        'error',
        { object: 'Date', property: 'now' },
        { object: 'Math', property: 'random' },
      ],
    },
  },
  {
    files: ['renderer/**'],
    ignores: ['renderer/client/http-bridge.ts'],
    rules: {
      'no-restricted-properties': [
        'error',
        { object: 'location', allowProperties: ['hash'], message: NAVIGATION },
        ...['location', 'open', 'history'].map((property) => ({ object: 'window', property, message: NAVIGATION })),
      ],
      'no-restricted-globals': ['error', ...['open', 'history'].map((name) => ({ name, message: NAVIGATION }))],
    },
  },
  {
    files: ['electron/**'],
    ignores: ['electron/desk/dealing/commit.ts'],
    rules: {
      'no-restricted-properties': ['error', { property: 'addVersions', message: 'Store deals through commitDeals.' }],
    },
  },
  // The layers themselves are held by .dependency-cruiser.js.
  restrict('core/**', NODE, ELECTRON),
  restrict('{db,electron/desk,electron/runtime,electron/headless}/**', ELECTRON),
  restrict('electron/desk/**', ELECTRON, FILE_NUMBERS),
  restrict('renderer/**', NODE, ELECTRON, {
    regex: '/electron/(desk|runtime)/',
    message: 'The renderer may import the desk’s types, the list of screens and a blank ticket alone.',
    allowTypeImports: true,
    allowImportNames: ['NEW_TICKET', 'NO_HISTORY', 'SCREENS', 'USUAL_SIDE'],
  }),
);
