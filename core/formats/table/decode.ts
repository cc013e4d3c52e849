/** A file's bytes as text. */
import iconv from 'iconv-lite';
import { chardet } from 'jschardet';
import { InputError } from '../../basics/errors';
import { quoted } from '../../basics/text';
import type { Mapping } from './mapping';
import type { ReadOptions } from './read-options';
import type { RowLog } from './row-log';

/** A table has too few words to tell code pages apart: with others among these, £ becomes Ł and España is taken for Russian. */
const CANDIDATES = ['ascii', 'utf-8', 'utf-8-sig', 'utf-16', 'utf-16-le', 'utf-16-be', 'cp1252'];

/** The encoding is the one given, or else the one detected. It is left in `rowLog`, with a note if it is a guess. */
export function decodeText(
  bytes: Uint8Array,
  options: ReadOptions & Partial<Record<'mapping' | 'layout', Mapping | undefined>>,
  rowLog: RowLog,
): string {
  const given = (options.mapping ?? options.layout)?.options.encoding ?? options.encoding;
  const detection = { includeEncodings: CANDIDATES, maxBytes: bytes.length + 1 };
  const named = given ?? chardet.detect(bytes, detection).encoding ?? 'utf-8';
  const encoding = named.toLowerCase().replace(/-sig$/, '');
  if (!iconv.encodingExists(encoding)) throw new InputError(`${quoted(named)} is not a known encoding`);
  const text = iconv.decode(bytes, encoding);
  if (text.slice(0, 4000).includes('\0')) throw new InputError('it is not a text file, an xlsx workbook or FpML');
  rowLog.encoding = encoding;
  if (!given && !/^(utf|ascii)/.test(encoding))
    rowLog.notes.push(
      `The text is not Unicode, and was read as ${encoding}. If names look wrong, give the encoding (--encoding).`,
    );
  if (text.includes('\uFFFD'))
    rowLog.notes.push(`Some characters are not ${encoding}; give the encoding (--encoding).`);
  return text;
}
