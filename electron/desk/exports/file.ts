import type { FileData } from '../protocol';

/** A file for the page to offer, under a name that is safe on any system whatever the user called the book. */
export const exportedFile = (name: string, extension: string, contents: Uint8Array | string): FileData => ({
  name: `${
    name
      .replace(/[^\p{L}\p{N} _-]+/gu, ' ')
      .trim()
      .slice(0, 80) || 'export'
  }.${extension}`,
  base64: Buffer.from(contents).toString('base64'),
});
