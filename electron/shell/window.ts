import { fileURLToPath } from 'node:url';
import { app, BrowserWindow, dialog, screen } from 'electron';
import { z } from 'zod';
import { locationName } from '../desk/shared/location';
import type { DeskService } from '../runtime/service';
import { PAGE_URL, REGION_SWITCH } from './channels';
import { sandboxed } from './security';

const windowStateSchema = z.object({ x: z.int(), y: z.int(), width: z.int(), height: z.int(), maximised: z.boolean() });
type WindowState = z.infer<typeof windowStateSchema>;

const MAX_CRASHES_A_MINUTE = 3;

/** Where the window last was, if that is still on a screen. */
async function lastWindowState(service: DeskService, key: string): Promise<WindowState | undefined> {
  const reply = await service.call({ method: 'recall', input: { key } });
  const state = windowStateSchema.safeParse(reply.ok ? reply.value : null).data;
  if (!state) return undefined;
  const showsTitleBar = ({ x, y, width, height }: Electron.Rectangle): boolean =>
    state.x + state.width > x + 100 && state.x < x + width - 100 && state.y >= y - 20 && state.y < y + height - 50;
  return screen.getAllDisplays().some(({ workArea }) => showsTitleBar(workArea)) ? state : undefined;
}

/** The page keeps nothing that the desk does not, so a crashed one is simply loaded again. */
function reloadOnCrash(window: BrowserWindow, service: DeskService): void {
  let crashes: number[] = [];
  window.webContents.on('render-process-gone', (_event, { reason }) => {
    if (reason === 'clean-exit') return;
    crashes = [...crashes.filter((at) => Date.now() - at < 60_000), Date.now()];
    if (crashes.length <= MAX_CRASHES_A_MINUTE) return window.webContents.reload();
    dialog.showErrorBox(
      'Caplet Desk',
      `The window keeps failing (${reason}). Everything saved is safe; start it again.`,
    );
    void service.close().finally(() => app.exit(1));
  });
}

export function windowTitle({ desk }: DeskService): string {
  if (desk.sample) return 'Caplet Desk – Sample desk (illustrative)';
  return process.env.CAPLET_DB || desk.address ? `Caplet Desk – ${locationName(desk)}` : 'Caplet Desk';
}

async function createWindow(service: DeskService, ownScreen: string): Promise<BrowserWindow> {
  const key = ownScreen ? `window:${ownScreen}` : 'window';
  const { maximised, ...bounds } = (await lastWindowState(service, key)) ?? {
    width: 1366,
    height: 768,
    maximised: false,
  };
  const window = new BrowserWindow({
    ...bounds,
    minWidth: 1100,
    minHeight: 640,
    show: false,
    title: windowTitle(service),
    webPreferences: {
      preload: fileURLToPath(new URL('../preload/index.cjs', import.meta.url)),
      additionalArguments: [`${REGION_SWITCH}${app.getSystemLocale()}`],
      sandbox: sandboxed(),
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
  window.once('ready-to-show', () => {
    if (maximised) window.maximize();
    window.show();
  });
  window.on('page-title-updated', (event) => event.preventDefault());
  window.on('close', () => {
    const value: WindowState = { ...window.getNormalBounds(), maximised: window.isMaximized() };
    void service.call({ method: 'remember', input: { key, value } });
  });
  reloadOnCrash(window, service);
  await window.loadURL(ownScreen ? `${PAGE_URL}#${ownScreen}` : PAGE_URL);
  return window;
}

const opened = new Map<string, Promise<BrowserWindow>>();

/** The main window, or the one that a screen has to itself. There is never more than one of each. */
export async function showWindow(service: DeskService, ownScreen = ''): Promise<void> {
  const existing = opened.get(ownScreen);
  const window = existing && (await existing.catch(() => undefined));
  if (window && BrowserWindow.getAllWindows().includes(window)) {
    if (window.isMinimized()) window.restore();
    return window.focus();
  }
  if (opened.get(ownScreen) === existing) opened.set(ownScreen, createWindow(service, ownScreen));
  await opened.get(ownScreen);
}
