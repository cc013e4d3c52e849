/** Zip archives. A member is given out only if its length and CRC are those that the archive states. */
import { InputError } from '../../basics/errors';
import { quoted } from '../../basics/text';
import { checkSize, limitOf } from '../limits';

export interface ZipMember {
  name: string;
  /** Unpacked. */
  size: number;
  unpack: () => Promise<Uint8Array>;
}

const TABLE = /\.(csv|tsv|txt|dat|json|xml|xlsx?)$/i;
const IGNORED = /(^|\/)(__MACOSX\/|\.|read.?me|licen[cs]e)/i;
const checkMembers = limitOf(5000, 'files');

export const isZip = (bytes: Uint8Array): boolean => bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] < 9;

function refuseDamaged(error: unknown): never {
  throw error instanceof InputError
    ? error
    : new InputError('it is a damaged or password-protected workbook or archive');
}

export async function zipMembers(bytes: Uint8Array): Promise<ZipMember[]> {
  const { Uint8ArrayReader, Uint8ArrayWriter, ZipReader } = await import('@zip.js/zip.js/lib/zip-core-custom.js');
  const reader = new ZipReader(new Uint8ArrayReader(bytes), {
    useWebWorkers: false,
    checkCrc32: true,
    checkLocalFilename: true,
    // No member is written to disk, so any name will do.
    filenameValidation: 'tolerant',
  });
  const members: ZipMember[] = [];
  let count = 0;
  try {
    for await (const entry of reader.getEntriesGenerator()) {
      checkMembers(++count, 'the archive');
      if (entry.directory) continue;
      const { filename: name, uncompressedSize: size } = entry;
      const unpack = async (): Promise<Uint8Array> => {
        checkSize(size, `${quoted(name)}, unpacked,`);
        return entry.getData(new Uint8ArrayWriter()).catch(refuseDamaged);
      };
      members.push({ name, size, unpack });
    }
  } catch (error) {
    refuseDamaged(error);
  }
  return members;
}

export async function uncompressedZip(parts: Map<string, Uint8Array>): Promise<Uint8Array> {
  const { Uint8ArrayReader, Uint8ArrayWriter, ZipWriter } = await import('@zip.js/zip.js/lib/zip-core-custom.js');
  const writer = new ZipWriter(new Uint8ArrayWriter(), { useWebWorkers: false, level: 0, dataDescriptor: false });
  for (const [name, part] of parts) await writer.add(name, new Uint8ArrayReader(part));
  return writer.close();
}

/** The first member whose name fits; undefined if there is none, or the bytes are no zip. */
export const findInZip = async (bytes: Uint8Array, wanted: RegExp): Promise<ZipMember | undefined> =>
  isZip(bytes) ? (await zipMembers(bytes)).find(({ name }) => wanted.test(name)) : undefined;

/** The table's name and bytes; undefined if the archive is itself a workbook. */
export async function tableInZip(bytes: Uint8Array): Promise<{ name: string; bytes: Uint8Array } | undefined> {
  const members = await zipMembers(bytes);
  if (members.some(({ name }) => /^(xl\/|\[Content_Types\]\.xml$|mimetype$)/.test(name))) return undefined;
  const tables = members.filter(({ name }) => TABLE.test(name) && !IGNORED.test(name));
  if (tables.length === 0) throw new InputError('it is an archive that is not xlsx, and holds no table');
  if (tables.length > 1)
    throw new InputError(
      `the archive holds ${tables.length} tables, such as ${quoted(tables[0].name)} and ${quoted(tables[1].name)}; unpack it and choose one`,
    );
  return { name: tables[0].name, bytes: await tables[0].unpack() };
}
