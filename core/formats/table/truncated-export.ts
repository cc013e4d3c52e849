import { InputError } from '../../basics/errors';
import { TRADE_FIELD_NAMES } from '../text/trade-fields';

const LINE_FEED = 10;

/**
 * Our CSV export has a byte-order mark, the fields' own names and CRLF after every row. One that stops within a row has
 * been truncated, and its last number may be too: 0.038 would be read as 0.03. Other files often lack a last line break.
 */
export function rejectTruncatedExport(bytes: Uint8Array): void {
  if (bytes.at(-1) === LINE_FEED) return;
  const opening = new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes.subarray(0, 2000));
  const header = /^\ufeff(id,[a-zA-Z,]*)(\r\n|\r?$)/.exec(opening);
  if (!header) return;
  const names = header[1].split(',').slice(0, header[2] ? undefined : -1);
  if (names.every((name) => [...TRADE_FIELD_NAMES, 'book'].includes(name)))
    throw new InputError(
      'it is an export that was cut short: its last row is not finished. Export it again; or, if you wrote that row yourself, end it with a line break',
    );
}
