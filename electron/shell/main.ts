import { createHash } from 'node:crypto';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { app, dialog } from 'electron';
import { describeFailure } from '../desk/shared/failure';
import { dataFolder, locateDesk } from '../runtime/locate-desk';
import { startService } from '../runtime/service';
import { connectIpc } from './ipc';
import { installMenu } from './menu';
import { lockDown, servePage } from './security';
import { chromiumTransport } from './transport';
import { showWindow } from './window';

const asksForSample = (argv: string[]): boolean => argv.includes('--sample');

async function start(): Promise<void> {
  const service = await startService({ transport: chromiumTransport, sample: asksForSample(process.argv) });
  servePage();
  connectIpc(service);
  installMenu();

  const bringForward = (): void => void showWindow(service);
  app.on('second-instance', (_event, argv) => {
    if (asksForSample(argv)) void service.call({ method: 'useSampleDesk', input: true });
    bringForward();
  });
  app.on('activate', bringForward);
  app.on('window-all-closed', () => {
    if (process.platform !== 'darwin') app.quit();
  });
  app.once('will-quit', (event) => {
    event.preventDefault();
    void service.close().finally(() => app.exit(0));
  });
  await showWindow(service);
}

/** An address that cannot be read is reported by `start`, once there can be a box to say so. */
function claimedPath(): string {
  try {
    return locateDesk().path;
  } catch {
    return '';
  }
}

/** Electron allows one instance for each profile folder, so a folder for each database gives each its own window. */
function claimDatabase(): boolean {
  const key = createHash('sha256').update(claimedPath()).digest('hex').slice(0, 12);
  const profile = join(process.env.CAPLET_DATA ? dataFolder() : app.getPath('userData'), 'windows', key);
  mkdirSync(profile, { recursive: true });
  app.setPath('userData', profile);
  return app.requestSingleInstanceLock();
}

if (claimDatabase()) {
  lockDown();
  // A top-level await here would hang: the app is not ready until this module has finished loading.
  app
    .whenReady()
    .then(start)
    .catch((error: unknown) => {
      dialog.showErrorBox('Caplet Desk could not start', describeFailure(error).message);
      app.exit(1);
    });
} else {
  app.quit();
}
