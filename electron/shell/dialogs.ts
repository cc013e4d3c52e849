/** Native file dialogs. A path comes only from one of these; the page sees names and bytes. */
import { readFile, stat, writeFile } from 'node:fs/promises';
import { basename, extname } from 'node:path';
import { dialog, type BrowserWindow } from 'electron';
import { checkSize } from '../../core/formats/unicode';
import type { FileData } from '../desk/protocol';

const FILTERS = [
  { name: 'Markets, trades and tables', extensions: ['json', 'csv', 'tsv', 'txt', 'xlsx', 'xml'] },
  { name: 'Backups', extensions: ['db'] },
  { name: 'All files', extensions: ['*'] },
];

export async function choosePath(window: BrowserWindow): Promise<string | undefined> {
  const { canceled, filePaths } = await dialog.showOpenDialog(window, { properties: ['openFile'], filters: FILTERS });
  return canceled ? undefined : filePaths[0];
}

export async function openFile(window: BrowserWindow): Promise<FileData | null> {
  const path = await choosePath(window);
  if (!path) return null;
  checkSize((await stat(path)).size);
  return { name: basename(path), base64: (await readFile(path)).toString('base64') };
}

export async function saveFile(window: BrowserWindow, { name, base64 }: FileData): Promise<string | null> {
  const extension = extname(name).slice(1);
  const filters = [{ name: extension.toUpperCase(), extensions: [extension] }];
  const { canceled, filePath } = await dialog.showSaveDialog(window, {
    defaultPath: basename(name),
    filters,
    properties: ['showOverwriteConfirmation'],
  });
  if (canceled) return null;
  await writeFile(filePath, Buffer.from(base64, 'base64'));
  return basename(filePath);
}
