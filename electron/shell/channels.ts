export const CHANNELS = {
  call: 'desk:call',
  cancel: 'desk:cancel',
  event: 'desk:event',
  openFile: 'file:open',
  saveFile: 'file:save',
  saveBackup: 'backup:save',
  restoreBackup: 'backup:restore',
  linkFile: 'file:link',
  chooseExcelLink: 'file:excel-link',
  openWindow: 'window:open',
  reload: 'window:reload',
  proxyLogin: 'proxy:login',
} as const;

/** The argument by which the preload learns the system's regional format. */
export const REGION_SWITCH = '--caplet-region=';

export const SCHEME = 'app';
export const PAGE_URL = `${SCHEME}://desk/`;
