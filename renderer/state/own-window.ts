/** A screen in a window of its own. Such a window is a whole workstation, and remembers its own tickets and layout. */
import { call } from '../client/api';

/** The screen that this window was opened for; undefined in the main window. */
export const ownWindowFor: string | undefined = /^#([a-z]{1,20})$/.exec(location.hash)?.[1];

export const VIEW_KEY = ownWindowFor ? `view:${ownWindowFor}` : 'view';

/** A window opened for the first time starts from the main one's view. The theme is always the main one's. */
export async function storedView(): Promise<object | null> {
  const main = (await call('recall', { key: 'view' })) as { theme?: string } | null;
  if (!ownWindowFor) return main;
  const own = (await call('recall', { key: VIEW_KEY })) as object | null;
  return { ...(own ?? main), ...(main?.theme && { theme: main.theme }), screen: ownWindowFor };
}
