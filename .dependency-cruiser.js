// The layers of docs/architecture.md. Type imports count as much as any other.

/** Each may import only from those before it. */
const CORE = [
  'basics',
  'math',
  'dates',
  'checks',
  'indices',
  'loops',
  'formulas',
  'curves',
  'vols',
  'market',
  'models',
  'products',
  'trades',
  'pricing',
  'market-checks',
  'risk',
  'history',
  'hedging',
  'lending',
  'formats',
  'dealing',
  'studies',
  'library',
];

const rule = (name, from, to) => ({ name, severity: 'error', from, to });
const OURS = '^(core|db|electron|renderer)/';

export default {
  forbidden: [
    rule('no-circle-of-files', { path: OURS }, { circular: true }),
    { ...rule('no-circle-of-folders', { path: OURS }, { circular: true }), scope: 'folder' },
    ...CORE.map((layer, n) =>
      rule(
        `core-${layer}`,
        { path: `^core/${layer}/` },
        { path: '^core/', pathNot: `^core/(${CORE.slice(0, n + 1).join('|')})/` },
      ),
    ),
    rule('core-stands-alone', { path: '^core/' }, { path: '^(db|electron|renderer)/' }),
    rule('db-knows-core-alone', { path: '^db/' }, { path: '^(electron|renderer)/' }),
    rule('desk-knows-no-host', { path: '^electron/desk/' }, { path: '^(electron/(shell|headless)|renderer)/' }),
    rule(
      'shell-and-command-are-apart',
      { path: '^electron/(shell|headless)/' },
      { path: '^(electron/(shell|headless)|renderer)/', pathNot: '^electron/$1/' },
    ),
    rule(
      'renderer-sees-the-protocol-alone',
      { path: '^renderer/' },
      { path: '^(core|db|electron)/', pathNot: '^electron/runtime/protocol\\.ts$' },
    ),
    rule('connection-stays-in-db', { path: '^(core|electron|renderer)/' }, { path: '^db/open\\.ts$|better-sqlite3' }),
    rule('imports-resolve', { path: OURS }, { couldNotResolve: true, path: '^\\.' }),
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    enhancedResolveOptions: {
      extensions: ['.ts', '.js', '.svelte'],
      exportsFields: ['exports'],
      conditionNames: ['import', 'node', 'default'],
    },
  },
};
