import { analyse } from 'chardet';
import iconv from 'iconv-lite';
import { InputError } from '../../basics/errors';
import { quoted } from '../../basics/text';
import { decodeUnicode } from '../text/unicode';

/** A guess at any other code page is trusted only at high confidence, which takes more text than a few names. */
function detectEncoding(bytes: Uint8Array): string {
  const [best] = analyse(bytes.subarray(0, 100_000));
  return best && best.confidence >= 80 && !/^(ISO-8859-1|UTF)/.test(best.name) && iconv.encodingExists(best.name)
    ? best.name
    : 'windows-1252';
}

/** A file's text: by the encoding given or declared, or as Unicode if it is, or else in a code page that `notes` names. */
export function decodeText(bytes: Uint8Array, given: string | undefined, notes: string[]): string {
  const unicode = given ? undefined : decodeUnicode(bytes);
  const declared = /^<\?xml[^>]*encoding=["']([\w-]+)/.exec(String.fromCharCode(...bytes.subarray(0, 100)))?.[1];
  const stated = given ?? (/^utf/i.test(declared ?? '') ? undefined : declared);
  const encoding: string = unicode === undefined ? (stated ?? detectEncoding(bytes)) : 'utf-8';
  if (!iconv.encodingExists(encoding)) throw new InputError(`${quoted(stated ?? '')} is not a known encoding`);
  const text = unicode ?? iconv.decode(bytes, encoding);
  if (text.slice(0, 4000).includes('\0')) throw new InputError('it is not a text file, an xlsx workbook or FpML');
  if (unicode === undefined && !stated)
    notes.push(
      `The text is not Unicode, and was read as ${encoding}. If names look wrong, give the encoding (--encoding).`,
    );
  return text;
}
