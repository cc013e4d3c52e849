import { BrowserWindow, ipcMain } from 'electron';
import { z } from 'zod';
import { check, InputError } from '../../core/api/basics';
import { readOptionsSchema } from '../../core/api/files';
import { describeFailure, type Reply } from '../desk/shared/failure';
import type { DeskService } from '../runtime/service';
import { CHANNELS, PAGE_URL } from './channels';
import { chooseDestination, choosePath, openFile, restoreBackup, saveBackup, saveFile } from './dialogs';
import { setProxyLogin } from './proxy-login';
import { showWindow, windowTitle } from './window';

const screenSchema = z.string().regex(/^[a-z]{1,20}$/);
const fileSchema = z.strictObject({ name: z.string().max(255), base64: z.string() });
const loginField = z.string().min(1).max(1000);
const loginSchema = z.strictObject({ proxy: loginField, user: loginField, password: loginField });

/** Answers only the top frame of our own page. An error loses all but its message over IPC, so replies are data. */
function handle(
  channel: string,
  handler: (window: BrowserWindow, ...args: unknown[]) => Promise<Reply<unknown>>,
): void {
  ipcMain.handle(channel, async (event, ...args: unknown[]): Promise<Reply<unknown>> => {
    const window = BrowserWindow.fromWebContents(event.sender);
    const frame = event.senderFrame;
    if (!window || frame?.url.split('#')[0] !== PAGE_URL || frame.parent !== null)
      return { ok: false, error: { kind: 'input', message: 'Caplet Desk answers only its own page.' } };
    return handler(window, ...args).catch((error: unknown) => ({ ok: false, error: describeFailure(error) }));
  });
}

const succeeded = <T>(value: T): Reply<T> => ({ ok: true, value });

export function connectIpc(service: DeskService): void {
  /** Another window may change desk while a file is being chosen. */
  const pinnedTo = (desk: unknown): DeskService => service.pinnedTo(typeof desk === 'string' ? desk : undefined);
  handle(CHANNELS.call, (_window, call) => service.call(call));
  handle(CHANNELS.cancel, (_window, job) =>
    Promise.resolve(succeeded(service.cancel(typeof job === 'string' ? job : ''))),
  );
  handle(CHANNELS.openFile, async (window) => succeeded(await openFile(window)));
  handle(CHANNELS.saveFile, async (window, file) => succeeded(await saveFile(window, check(fileSchema, file))));
  handle(CHANNELS.saveBackup, async (window, name) => succeeded(await saveBackup(window, service, String(name))));
  handle(CHANNELS.restoreBackup, (window, desk) => restoreBackup(window, pinnedTo(desk)));
  handle(CHANNELS.linkFile, async (window, args, desk) => {
    const pinned = pinnedTo(desk);
    const options = check(readOptionsSchema, args);
    const path = await choosePath(window);
    return path ? pinned.linkFile(path, options) : succeeded(null);
  });
  handle(CHANNELS.chooseExcelLink, async (window, format, desk) => {
    const pinned = pinnedTo(desk);
    const path = await chooseDestination(window, `Caplet Desk.${check(z.enum(['xlsx', 'csv']), format)}`);
    return path ? pinned.setExcelLink(path) : succeeded(null);
  });
  handle(CHANNELS.openWindow, async (_window, screen) => {
    await showWindow(service, check(screenSchema, screen));
    return succeeded(null);
  });
  handle(CHANNELS.reload, (window) => Promise.resolve(succeeded(window.webContents.reload())));
  handle(CHANNELS.proxyLogin, (_window, args) => {
    // A schema's own complaint might repeat the password.
    const login = loginSchema.safeParse(args).data;
    if (!login)
      return Promise.reject(new InputError('Give a user name and a password, each of at most 1,000 characters'));
    setProxyLogin(login);
    return Promise.resolve(succeeded(null));
  });
  service.listen((event) => {
    for (const window of BrowserWindow.getAllWindows()) {
      if (event.type === 'switched') window.setTitle(windowTitle(service));
      window.webContents.send(CHANNELS.event, event);
    }
  });
}
