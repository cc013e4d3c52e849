/** A shared desk's address may hold a password, so it is never repeated, and is taken nowhere but after --db. */
import type { Command } from 'commander';
import { InputError } from '../../core/api/basics';
import { isAddress } from '../../db/shared/is-address';

const FILE_OPTIONS = ['market', 'history', 'volHistory', 'out'];
const WITH_PASSWORD = /postgres(ql)?:\/\/\S*(:.*@|password=)/i;

/** The arguments that must not be shown, longest first. */
export const addressesIn = (args: readonly string[]): string[] =>
  args
    .map((arg) => arg.replace(/^--[\w-]+=/, ''))
    .filter((arg) => isAddress(arg) || WITH_PASSWORD.test(arg))
    .sort((a, b) => b.length - a.length);

export const withoutAddresses = (text: string): string =>
  addressesIn(process.argv.slice(2)).reduce((shown, address) => shown.replaceAll(address, '<address>'), text);

/** Runs before any file is read, since an address that a space has split leaves half its password as a file's name. */
export async function checkAddresses(command: Command): Promise<void> {
  const hint = 'A shared desk’s address goes after --db.';
  if (command.args.some(isAddress)) throw new InputError(`an address was given in place of a file or a name. ${hint}`);
  for (const option of command.options) {
    const name = option.attributeName();
    const value: unknown = command.getOptionValue(name);
    if (typeof value !== 'string') continue;
    if (name === 'db') {
      if (isAddress(value)) (await import('../../db/shared/address')).readAddress(value);
    } else if (FILE_OPTIONS.includes(name) ? isAddress(value) : WITH_PASSWORD.test(value))
      throw new InputError(`--${option.name()} does not take an address. ${hint}`);
  }
}
