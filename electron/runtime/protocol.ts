/** What passes between a page and its host. This is the renderer's only view of the main process, and it is types alone, but for the screens and a ticket's defaults. */
import type * as api from '../desk/api';
import type { FileData } from '../desk/exports/file';
import type { Reply } from '../desk/shared/failure';
import type { PageStamps } from '../desk/shared/page-stamps';

export type { FileData };
export type { GradedWarning } from '../../core/api/basics';
export type { WarningLabel } from '../../core/api/positions';
export { NEW_TICKET, NO_HISTORY, USUAL_SIDE } from '../../core/api/ticket-defaults';
export { SCREENS, type Screen } from './screens';
export type { Failure, Reply } from '../desk/shared/failure';
export type Stamps = PageStamps;
export type Topic = keyof Stamps;

/** What the service answers itself, even while no desk will open. */
export interface HostMethods {
  /** `address` is that of the shared desk in use, or else of the last one, and has no password. */
  whichDesk: { input: null; output: { shared: boolean; address: string } };
  /** Null goes back to this computer's desk. */
  connectDesk: { input: { address: string; password: string } | null; output: null };
  /** Opens the sample desk, or goes back to the desk that was in use before it. */
  useSampleDesk: { input: boolean; output: null };
}

type Methods = HostMethods & { [K in api.MethodName]: { input: api.Input<K>; output: api.Output<K> } };
export type MethodName = keyof Methods;
export type Input<K extends MethodName> = Methods[K]['input'];
export type Output<K extends MethodName> = Methods[K]['output'];

export interface Call {
  method: string;
  input: unknown;
  /** Names long work, so that its progress can be shown. A later call under the same name cancels it. */
  job?: string | undefined;
  /** The desk that the page started on. The call is refused if another is now in use. */
  desk?: string | undefined;
  /** An idempotency key, which is a UUID. A repeat of the call saves nothing, and gets the first result. */
  key?: string | undefined;
}

export type DeskEvent =
  | { type: 'changed'; stamps: Stamps }
  | { type: 'progress'; job: string; share: number }
  | { type: 'switched'; desk: string }
  | { type: 'menu'; action: string };

export interface ProxyLogin {
  /** As host:port. No other is given the password. */
  proxy: string;
  user: string;
  password: string;
}

/** What the preload offers as `window.caplet`, and what the browser client builds over HTTP. */
export interface Bridge {
  call(call: Call): Promise<Reply<unknown>>;
  cancel(job: string): void;
  listen(listener: (event: DeskEvent) => void): void;
  /** Each gives null if the user closed the dialog. */
  openFile(): Promise<Reply<FileData | null>>;
  saveFile(file: FileData): Promise<Reply<string | null>>;
  /** Saves a copy of the listed backup of this name. */
  saveBackup(name: string): Promise<Reply<string | null>>;
  /** Chooses a backup of any size, and restores it if `desk` is still the one in use. */
  restoreBackup(desk?: string): Promise<Reply<{ kept: string | null } | null>>;
  /** Shows a screen in a window of its own, or brings that window forward. */
  openWindow(screen: string): Promise<Reply<null>>;
  /** Loads the page again. The desktop app cancels every navigation that a page starts, `location.reload()` too. */
  reload(): void;
  /** The system's regional format, which a browser does not tell. */
  region?: string | undefined;
  /** Holds it until the app closes. Only the desktop app has this; `caplet serve` reads HTTPS_PROXY. */
  setProxyLogin?(login: ProxyLogin): Promise<Reply<null>>;
  /** Chooses a file to read again whenever it is saved. Only the desktop app has this, as only it knows paths. */
  linkFile?(options: unknown, desk?: string): Promise<Reply<string | null>>;
  /** Chooses the file that the desk rewrites after each change. Only the desktop app has this too. */
  chooseExcelLink?(format: 'xlsx' | 'csv', desk?: string): Promise<Reply<string | null>>;
}
