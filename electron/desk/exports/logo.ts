/** A picture is checked whole before it is stored, since a damaged one would stop every PDF. */
import { crc32, inflateSync } from 'node:zlib';
import { InputError, quoted } from '../../../core/api/basics';
import type { Logo } from '../../../db/firm';
import type { FileData } from './file';

type Size = Pick<Logo, 'width' | 'height'>;

const MAX_KB = 500;
const MAX_PIXELS = 3000;
/** Samples in a pixel, by PNG's colour type. */
const SAMPLES: Partial<Record<number, number>> = { 0: 1, 2: 3, 3: 1, 4: 2, 6: 4 };
const JPEG_FRAMES = [0xc0, 0xc1, 0xc2];
const DAMAGED = 'is damaged or cut short';

function checkSize({ width, height }: Size): void {
  if (width === 0 || height === 0) throw new InputError(DAMAGED);
  if (Math.max(width, height) > MAX_PIXELS)
    throw new InputError(`is ${width} by ${height} pixels, and the limit is ${MAX_PIXELS} each way`);
}

function pngSize(bytes: Buffer): Size {
  const parts: Buffer[] = [];
  let kind = '';
  for (let at = 8; kind !== 'IEND';) {
    const end = at + 8 + bytes.readUInt32BE(at);
    kind = bytes.toString('latin1', at + 4, at + 8);
    if (crc32(bytes.subarray(at + 4, end)) !== bytes.readUInt32BE(end)) throw new InputError(DAMAGED);
    if (kind === 'IDAT') parts.push(bytes.subarray(at + 8, end));
    at = end + 4;
  }
  const size = { width: bytes.readUInt32BE(16), height: bytes.readUInt32BE(20) };
  checkSize(size);
  if (bytes[28] !== 0) throw new InputError('is an interlaced PNG: save it without interlacing');
  const line = 1 + Math.ceil((size.width * bytes[24] * (SAMPLES[bytes[25]] ?? 0)) / 8);
  const pixels = inflateSync(Buffer.concat(parts), { maxOutputLength: line * size.height });
  if (pixels.length < line * size.height) throw new InputError(DAMAGED);
  for (let at = 0; at < pixels.length; at += line) if (pixels[at] > 4) throw new InputError(DAMAGED);
  return size;
}

function jpegSize(bytes: Buffer): Size {
  let at = 2;
  while (!JPEG_FRAMES.includes(bytes.readUInt16BE(at) - 0xff00)) at += 2 + bytes.readUInt16BE(at + 2);
  if (bytes.indexOf('ffd9', at, 'hex') < 0) throw new InputError(DAMAGED);
  const size = { width: bytes.readUInt16BE(at + 7), height: bytes.readUInt16BE(at + 5) };
  checkSize(size);
  return size;
}

export function readLogo({ name, base64 }: FileData): Logo {
  const bytes = Buffer.from(base64, 'base64');
  const starts = (hex: string): boolean => bytes.toString('hex', 0, 8).startsWith(hex);
  try {
    if (bytes.length > MAX_KB * 1024) throw new InputError(`is over the limit of ${MAX_KB} KB`);
    const kept = { base64: bytes.toString('base64') };
    if (starts('89504e470d0a1a0a')) return { type: 'image/png', ...kept, ...pngSize(bytes) };
    if (starts('ffd8ff')) return { type: 'image/jpeg', ...kept, ...jpegSize(bytes) };
    throw new InputError('is not a PNG or JPEG picture');
  } catch (error) {
    throw new InputError(`The logo ${quoted(name)} ${error instanceof InputError ? error.message : DAMAGED}`, 'logo');
  }
}

/** The largest that fits a box, in the box's units. */
export function logoSize({ width, height }: Size, maxWidth: number, maxHeight: number): Size {
  const scale = Math.min(maxWidth / width, maxHeight / height);
  return { width: Math.max(1, Math.round(width * scale)), height: Math.max(1, Math.round(height * scale)) };
}
