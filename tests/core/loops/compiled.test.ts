// The committed WebAssembly is a snapshot of what its source compiles to: `npm run loops` writes it.
import { readFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';
import { expect, test } from 'vitest';
import { loops } from '../../../core/loops';
import { PAGES } from '../../../core/loops/memory';

/** Joined into one file, they need none of their imports: those from memory.ts are AssemblyScript's own. */
const sourceOf = (name) => readFileSync(`core/loops/${name}.ts`, 'utf8').replaceAll(/^import [^;]*;/gm, '');

test('the WebAssembly is what the loops compile to', async () => {
  const source = [
    sourceOf('layout').replaceAll('export ', ''),
    ...['gather', 'grid-vols', 'bachelier'].map(sourceOf),
  ].join('');
  const options = { optimizeLevel: 3, runtime: 'stub', importMemory: true, initialMemory: PAGES, noExportMemory: true };
  const { binary, stderr } = await asc.compileString(source, options);
  expect(stderr.toString()).toBe('');
  const lines = Buffer.from(binary)
    .toString('base64')
    .match(/.{1,112}/g);
  const text = `// Written by \`npm run loops\` from the loops in this folder.\nexport const COMPILED =\n${lines.map((line) => `  '${line}'`).join(' +\n')};\n`;
  await expect(text).toMatchFileSnapshot('../../../core/loops/compiled.ts');
});

test('and it is what runs', () => {
  expect(Object.values(loops).map(String)).toEqual(Array(3).fill(expect.stringContaining('[native code]')));
});
