/** One member of a publisher's zip. */
import { unzipSync } from 'fflate';
import { InputError } from '../../basics/errors';
import { checkSize } from '../text/unicode';

/** None, if the archive is damaged. */
export function zipNames(bytes: Uint8Array): string[] {
  const names: string[] = [];
  try {
    unzipSync(bytes, { filter: ({ name }) => names.push(name) < 0 });
    return names;
  } catch {
    return [];
  }
}

export function zipMember(bytes: Uint8Array, wanted: RegExp, what: string): { name: string; bytes: Uint8Array } {
  const name = zipNames(bytes).find((member) => wanted.test(member));
  if (!name) throw new InputError(`the archive is damaged, or holds no ${what}`);
  try {
    const members = unzipSync(bytes, {
      filter(member) {
        if (member.name === name) checkSize(member.originalSize, `the ${what}, unpacked,`);
        return member.name === name;
      },
    });
    return { name, bytes: members[name] };
  } catch (error) {
    throw error instanceof InputError ? error : new InputError(`the archive’s ${what} is damaged`);
  }
}
