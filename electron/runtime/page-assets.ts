/** The built page and its assets, with the same headers whichever host serves them. */
import { randomBytes } from 'node:crypto';
import { readFile } from 'node:fs/promises';

export interface Asset {
  body: Uint8Array<ArrayBuffer> | string;
  headers: Record<string, string>;
}

const TYPES: Record<string, string> = {
  html: 'text/html; charset=utf-8',
  js: 'text/javascript',
  css: 'text/css',
  woff2: 'font/woff2',
  svg: 'image/svg+xml',
  png: 'image/png',
};

export const SAFE_HEADERS = {
  'X-Content-Type-Options': 'nosniff',
  'Referrer-Policy': 'same-origin',
  'Cache-Control': 'no-store',
  'Cross-Origin-Resource-Policy': 'same-origin',
};

const policy = (nonce: string): string =>
  `default-src 'self'; style-src 'self' 'nonce-${nonce}'; img-src 'self' data:; object-src 'none'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'`;

/** Only `/` and plain names under `/assets/` are served, so no path can lead outside the build. */
export async function pageAsset(pathname: string): Promise<Asset | undefined> {
  const name = pathname === '/' ? 'index.html' : /^\/(assets\/[\w-]+\.\w+)$/.exec(pathname)?.[1];
  const type = TYPES[name?.split('.')[1] ?? ''];
  const bytes = type
    ? await readFile(new URL(`../renderer/${name}`, import.meta.url)).catch(() => undefined)
    : undefined;
  if (!bytes) return undefined;
  const nonce = randomBytes(16).toString('base64');
  const headers = { ...SAFE_HEADERS, 'Content-Type': type, 'Content-Security-Policy': policy(nonce) };
  return {
    headers,
    body: name === 'index.html' ? bytes.toString().replace('STYLE_NONCE', nonce) : new Uint8Array(bytes),
  };
}
