export const CHANNELS = {
  call: 'desk:call',
  cancel: 'desk:cancel',
  event: 'desk:event',
  openFile: 'file:open',
  saveFile: 'file:save',
  linkFile: 'file:link',
} as const;

export const SCHEME = 'app';
export const PAGE_URL = `${SCHEME}://desk/`;
