import { expect, test } from 'vitest';
import { CONTENTS, renderPage } from '../../renderer/manual/pages';
import { SCREEN_PAGES } from '../../renderer/manual/screen-pages';

const pages = new Map(CONTENTS.map(({ path }) => [path, renderPage(path)]));

function exists(target) {
  const [path, anchor] = target.split('#');
  return pages.has(path) && (!anchor || pages.get(path).includes(`data-anchor="${anchor}"`));
}

test('each screen’s page, and each link in the manual, leads to a page and a heading that it has', () => {
  const links = [...[...pages.values()].join().matchAll(/data-target="([^"]+)"/g)].map(([, target]) => target);
  expect(links).toContain('docs/markets.md#map-a-table');
  expect([...Object.values(SCREEN_PAGES), ...links].filter((target) => !exists(target))).toEqual([]);
});

test('no page links outside the manual, or holds a script or a style', () => {
  for (const [path, html] of pages) expect(html, path).not.toMatch(/href="(?!#")|<script|<[^>]* style=/);
});
