/** Native file dialogs. A path comes only from one of these; the page sees names and bytes. */
import { createReadStream, existsSync } from 'node:fs';
import { readFile, stat } from 'node:fs/promises';
import { basename, dirname, extname, join } from 'node:path';
import { app, dialog, type BrowserWindow, type FileFilter } from 'electron';
import { checkSize } from '../../core/api/files';
import { backupFolder } from '../../db/backups';
import { writeWhole } from '../../db/whole-file';
import type { FileData } from '../desk/exports/file';
import { listedBackup, restoreChosen } from '../desk/frame/backup-files';
import type { Reply } from '../runtime/protocol';
import type { DeskService } from '../runtime/service';

const TABLES = {
  name: 'Markets, trades and tables',
  extensions: ['json', 'csv', 'tsv', 'txt', 'xlsx', 'xls', 'xml', 'zip'],
};
const BACKUPS = { name: 'Caplet Desk backups', extensions: ['db'] };
const ALL = { name: 'All files', extensions: ['*'] };

let lastFolder: string | undefined;

/** Left to itself, Electron opens every dialog in Downloads. */
const defaultFolder = (): string => (lastFolder && existsSync(lastFolder) ? lastFolder : app.getPath('documents'));

async function askToOpen(window: BrowserWindow, filter: FileFilter, defaultPath: string): Promise<string | undefined> {
  const { canceled, filePaths } = await dialog.showOpenDialog(window, {
    defaultPath,
    filters: [filter, ALL],
    properties: ['openFile'],
  });
  return canceled ? undefined : filePaths[0];
}

export async function choosePath(window: BrowserWindow): Promise<string | undefined> {
  const path = await askToOpen(window, TABLES, defaultFolder());
  if (path) lastFolder = dirname(path);
  return path;
}

export async function openFile(window: BrowserWindow): Promise<FileData | null> {
  const path = await choosePath(window);
  if (!path) return null;
  checkSize((await stat(path)).size);
  return { name: basename(path), base64: (await readFile(path)).toString('base64') };
}

export async function chooseDestination(window: BrowserWindow, name: string): Promise<string | undefined> {
  const extension = extname(name).slice(1);
  const { canceled, filePath } = await dialog.showSaveDialog(window, {
    defaultPath: join(defaultFolder(), basename(name)),
    filters: [extension === 'db' ? BACKUPS : { name: extension.toUpperCase(), extensions: [extension] }],
    properties: ['showOverwriteConfirmation', 'createDirectory'],
  });
  return canceled ? undefined : filePath;
}

async function askAndSave(
  window: BrowserWindow,
  name: string,
  contents: () => Iterable<Uint8Array> | AsyncIterable<Uint8Array>,
): Promise<string | null> {
  const filePath = await chooseDestination(window, name);
  if (filePath === undefined) return null;
  await writeWhole(filePath, contents);
  lastFolder = dirname(filePath);
  return basename(filePath);
}

export const saveFile = (window: BrowserWindow, { name, base64 }: FileData): Promise<string | null> =>
  askAndSave(window, name, () => [Buffer.from(base64, 'base64')]);

export function saveBackup(window: BrowserWindow, { desk }: DeskService, name: string): Promise<string | null> {
  const source = listedBackup(desk.path, name);
  return askAndSave(window, `Caplet Desk ${name}`, async function* () {
    yield* createReadStream(source);
  });
}

export async function restoreBackup(window: BrowserWindow, service: DeskService): Promise<Reply<unknown>> {
  const folder = backupFolder(service.desk.path);
  const path = await askToOpen(window, BACKUPS, existsSync(folder) ? folder : defaultFolder());
  return path ? restoreChosen(service, path) : { ok: true, value: null };
}
