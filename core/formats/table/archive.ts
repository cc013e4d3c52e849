/** A zip that holds one table. */
import { unzipSync, type UnzipFileInfo } from 'fflate';
import { InputError } from '../../basics/errors';
import { quoted } from '../../basics/text';
import { checkSize } from '../text/unicode';

const TABLE = /\.(csv|tsv|txt|dat|json|xml|xlsx?)$/i;
const IGNORED = /(^|\/)(__MACOSX\/|\.|read.?me|licen[cs]e)/i;

export const isZip = (bytes: Uint8Array): boolean => bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] < 9;

function unzip(bytes: Uint8Array, filter: (member: UnzipFileInfo) => boolean): Uint8Array[] {
  try {
    return Object.values(unzipSync(bytes, { filter }));
  } catch {
    throw new InputError('it is a damaged workbook or archive');
  }
}

/** The table's name and bytes; undefined if the archive is itself a workbook. Its size is checked before it is unpacked. */
export function tableInZip(bytes: Uint8Array): { name: string; bytes: Uint8Array } | undefined {
  const members: UnzipFileInfo[] = [];
  unzip(bytes, (member) => members.push(member) < 0);
  if (members.some(({ name }) => /^(xl\/|\[Content_Types\]\.xml$|mimetype$)/.test(name))) return undefined;
  const tables = members.filter(({ name }) => TABLE.test(name) && !IGNORED.test(name));
  if (tables.length === 0) throw new InputError('it is an archive that is not xlsx, and holds no table');
  if (tables.length > 1)
    throw new InputError(
      `the archive holds ${tables.length} tables, such as ${quoted(tables[0].name)} and ${quoted(tables[1].name)}; unpack it and choose one`,
    );
  const [{ name, originalSize }] = tables;
  checkSize(originalSize, 'the table, unpacked,');
  return { name, bytes: unzip(bytes, (member) => member.name === name)[0] };
}
