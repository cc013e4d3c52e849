import { getBOMEncoding } from '@exodus/bytes/encoding-lite.js';
import { InputError } from '../../basics/errors';
import { checkSize } from '../limits';
import { parseJson } from './json';

/** JSON is UTF-8 unless it has a byte-order mark, so a command that reads it need not load the detector of encodings. */
function jsonText(bytes: Uint8Array): string {
  try {
    return new TextDecoder(getBOMEncoding(bytes) ?? undefined, { fatal: true }).decode(bytes);
  } catch {
    throw new InputError('it is not Unicode text: save the JSON as UTF-8');
  }
}

export function readJson(bytes: Uint8Array): unknown {
  checkSize(bytes.length);
  return parseJson(jsonText(bytes));
}
