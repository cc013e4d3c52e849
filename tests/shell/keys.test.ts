// Key presses as each layout reports them, and the page's keys against the menu's on each system.
import { globSync, readFileSync } from 'node:fs';
import { afterEach, expect, test, vi } from 'vitest';
import { installMenu } from '../../electron/shell/menu';
import { seen } from '../e2e/electron-stand-in';
import { menuKeys, physicalKeys } from '../e2e/stand-in-menu';

vi.mock('electron', () => import('../e2e/electron-stand-in'));

const REAL_PLATFORM = process.platform;

afterEach(() => {
  Object.defineProperty(process, 'platform', { value: REAL_PLATFORM });
  vi.unstubAllGlobals();
});

async function nameOn(platform, held, key, code, keyCode) {
  vi.stubGlobal('navigator', { platform });
  vi.resetModules();
  const { keyName } = await import('../../renderer/shared/keys');
  const has = (name) => held.split('+').includes(name);
  const modifiers = { altKey: has('Alt'), ctrlKey: has('Control'), metaKey: has('Meta'), shiftKey: has('Shift') };
  return keyName({ key, code, keyCode, ...modifiers, getModifierState: has });
}

test.each([
  ['German Y', 'Win32', 'Alt', 'y', 'KeyZ', 89, 'Alt+Y'],
  ['German Z', 'Win32', 'Alt', 'z', 'KeyY', 90, 'Alt+Z'],
  ['French A', 'Win32', 'Alt', 'a', 'KeyQ', 65, 'Alt+A'],
  ['French Q with Shift', 'Win32', 'Alt+Shift', 'Q', 'KeyA', 81, 'Alt+Shift+Q'],
  ['French M', 'Win32', 'Alt', 'm', 'Semicolon', 77, 'Alt+M'],
  ['the French comma, where America has M', 'Win32', 'Alt', ',', 'KeyM', 188, 'Alt+,'],
  ['French 2, without Shift', 'Win32', 'Alt', 'é', 'Digit2', 50, 'Alt+2'],
  ['BÉPO’s É, where America has W', 'Linux', 'Alt', 'é', 'KeyW', 87, 'Alt+É'],
  ['BÉPO’s dead key, where America has Y', 'Linux', 'Alt', 'Dead', 'KeyY', 89, 'Alt+DEAD'],
  ['Caps Lock', 'Linux', 'Alt', 'N', 'KeyN', 78, 'Alt+N'],
  ['Russian with Alt', 'Win32', 'Alt', 'т', 'KeyN', 78, 'Alt+N'],
  ['Russian with Control', 'Win32', 'Control', 'я', 'KeyZ', 90, 'Ctrl+Z'],
  ['Greek Q, which types punctuation', 'Win32', 'Alt', ';', 'KeyQ', 81, 'Alt+Q'],
  ['a character code on the keypad', 'Win32', 'Alt', '1', 'Numpad1', 97, 'Alt+Numpad1'],
  ['Polish AltGr on Windows', 'Win32', 'Control+Alt+AltGraph', 'ś', 'KeyS', 83, undefined],
  ['German AltGr on Linux', 'Linux', 'AltGraph', '@', 'KeyQ', 81, undefined],
  ['Control and Alt in place of AltGr', 'Win32', 'Control+Alt', '@', 'KeyQ', 81, 'Ctrl+Alt+Q'],
  ['an Option character', 'MacIntel', 'Alt', 'ç', 'KeyC', 67, undefined],
  ['an Option accent', 'MacIntel', 'Alt', 'Dead', 'KeyN', 229, undefined],
  ['French A on a Mac', 'MacIntel', 'Control', 'a', 'KeyQ', 65, 'Alt+A'],
  ['Russian with Command', 'MacIntel', 'Meta', 'ы', 'KeyS', 83, 'Ctrl+S'],
])('%s', async (_name, platform, held, key, code, keyCode, name) => {
  expect(await nameOn(platform, held, key, code, keyCode)).toBe(name);
});

/** Every combination that the page's source spells, in a handler or in its help. Alt and a digit go to a screen. */
function pageKeys(platform) {
  const source = globSync('renderer/**/*.{ts,svelte}').map((file) => readFileSync(file, 'utf8'));
  const spelt = source
    .join('\n')
    .match(/\b(?:(?:Ctrl|Alt)\+)+(?:Shift\+)?(?:[A-Z\d]|F\d+)\b|(?<=')(?:Shift\+)?F\d+(?=')/g);
  const digits = Array.from({ length: 10 }, (_, n) => `Alt+${n}`);
  const onMac = (keys) => keys.replace('Ctrl+', 'Meta+').replace('Alt+', 'Control+');
  return new Set(
    [...spelt, ...digits].map((keys) => physicalKeys(platform === 'darwin' ? onMac(keys) : keys, platform)),
  );
}

/** The page uses these keys for the same job, on its tables and its market, and leaves them to the menu in text. */
const EDITING = ['undo', 'redo', 'copy', 'paste', 'selectAll'];

test.each(['win32', 'linux', 'darwin'])(
  'on %s no key has one meaning in the page and another in the menu',
  (platform) => {
    Object.defineProperty(process, 'platform', { value: platform });
    installMenu();
    const inPage = pageKeys(platform);
    const inMenu = menuKeys(seen.menu, platform);
    const named = (items) => items.map(({ keys, label }) => `${keys}: ${label}`);
    expect(inPage).toContain(platform === 'darwin' ? 'Control+V' : 'Alt+V');

    const menusOwn = inMenu.filter(({ showsOnly, role }) => !showsOnly && !EDITING.includes(role));
    expect(named(menusOwn.filter(({ keys }) => inPage.has(keys)))).toEqual([]);
    expect(named(inMenu.filter(({ showsOnly, keys }) => showsOnly && !inPage.has(keys)))).toEqual([]);
  },
);
