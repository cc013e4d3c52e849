/**
 * Which file the Excel link writes. It is kept beside the database and not in it, so that a copy or a backup from
 * elsewhere can never bring a path to be overwritten.
 */
import { existsSync, readFileSync, realpathSync, rmSync } from 'node:fs';
import { resolve } from 'node:path';
import { z } from 'zod';
import { InputError } from '../../../core/api/basics';
import { tryParseJson } from '../../../db/stored-json';
import { writeWholeSync } from '../../../db/whole-file';
import type { DeskLocation } from './location';

const schema = z.object({ path: z.string() });
const settingFile = ({ path }: DeskLocation): string => `${path}.excel-link.json`;

export function excelLinkPath(desk: DeskLocation): string | undefined {
  const file = settingFile(desk);
  if (!existsSync(file)) return undefined;
  const setting = schema.safeParse(tryParseJson(readFileSync(file, 'utf8'))).data;
  if (!setting) throw new InputError(`${file} is damaged, so choose the Excel link’s file again`);
  return setting.path;
}

export function setExcelLinkPath(desk: DeskLocation, path: string | undefined): void {
  if (path === undefined) rmSync(settingFile(desk), { force: true });
  else writeWholeSync(settingFile(desk), JSON.stringify({ path }));
}

/** The system's own spelling follows symbolic links, and settles case where the file system ignores it. */
const canonical = (path: string): string => (existsSync(path) ? realpathSync.native(path) : resolve(path));

export const isSameFile = (one: string, other: string): boolean => canonical(one) === canonical(other);
