import { app, BrowserWindow, dialog } from 'electron';
import { describeFailure } from '../desk/failure';
import { startService } from '../desk/service';
import { connectIpc } from './ipc';
import { installMenu } from './menu';
import { lockDown, servePage } from './security';
import { createWindow } from './window';

async function start(): Promise<void> {
  const service = await startService({});
  servePage();
  connectIpc(service);
  installMenu();

  const bringForward = (): void => {
    const window = BrowserWindow.getAllWindows().at(0);
    if (!window) return void createWindow(service);
    if (window.isMinimized()) window.restore();
    window.focus();
  };
  app.on('second-instance', bringForward);
  app.on('activate', bringForward);
  app.on('window-all-closed', () => {
    if (process.platform !== 'darwin') app.quit();
  });
  app.once('will-quit', (event) => {
    event.preventDefault();
    void service.close().finally(() => app.exit(0));
  });
  await createWindow(service);
}

if (app.requestSingleInstanceLock()) {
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
