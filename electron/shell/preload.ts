/** All that the sandboxed page can reach: a few named calls, never `ipcRenderer` or its events. */
import { contextBridge, ipcRenderer } from 'electron';
import type { Bridge, DeskEvent } from '../runtime/protocol';
import { CHANNELS, REGION_SWITCH } from './channels';

const bridge: Bridge = {
  call: (call) => ipcRenderer.invoke(CHANNELS.call, call),
  cancel: (job) => void ipcRenderer.invoke(CHANNELS.cancel, job),
  listen: (listener) => void ipcRenderer.on(CHANNELS.event, (_event, event: DeskEvent) => listener(event)),
  openFile: () => ipcRenderer.invoke(CHANNELS.openFile),
  saveFile: (file) => ipcRenderer.invoke(CHANNELS.saveFile, file),
  saveBackup: (name) => ipcRenderer.invoke(CHANNELS.saveBackup, name),
  restoreBackup: (desk) => ipcRenderer.invoke(CHANNELS.restoreBackup, desk),
  linkFile: (options, desk) => ipcRenderer.invoke(CHANNELS.linkFile, options, desk),
  chooseExcelLink: (format, desk) => ipcRenderer.invoke(CHANNELS.chooseExcelLink, format, desk),
  openWindow: (screen) => ipcRenderer.invoke(CHANNELS.openWindow, screen),
  reload: () => void ipcRenderer.invoke(CHANNELS.reload),
  setProxyLogin: (login) => ipcRenderer.invoke(CHANNELS.proxyLogin, login),
  region: process.argv.find((argument) => argument.startsWith(REGION_SWITCH))?.slice(REGION_SWITCH.length),
};

contextBridge.exposeInMainWorld('caplet', bridge);
