/** The bridge that the preload gives the desktop app, built for a browser over `caplet serve`. */
import type { Bridge, DeskEvent, FileData, Reply } from '../../electron/runtime/protocol';
import { fileData } from './files';

const token = new URLSearchParams(location.search).get('token') ?? '';

const failed = (message: string): Reply<never> => ({ ok: false, error: { kind: 'storage', message } });

async function post<T>(path: string, body: string | File, options?: RequestInit): Promise<Reply<T>> {
  try {
    // keepalive lets a last small save outlive the page.
    const response = await fetch(path, {
      method: 'POST',
      headers: { Authorization: `Bearer ${token}` },
      body,
      keepalive: document.hidden && typeof body === 'string' && body.length < 30_000,
      ...options,
    });
    return response.ok ? ((await response.json()) as Reply<T>) : failed(await response.text());
  } catch {
    const message = 'Caplet Desk is not answering. Start it again, and open the address that it prints.';
    return { ok: false, error: { kind: 'storage', message, outcomeUnknown: true } };
  }
}

function withChosenFile<T>(use: (file: File) => Promise<Reply<T>>, accept = ''): Promise<Reply<T | null>> {
  const input = Object.assign(document.createElement('input'), { type: 'file', accept });
  return new Promise((resolve) => {
    input.oncancel = (): void => resolve({ ok: true, value: null });
    input.onchange = (): void => resolve(input.files?.[0] ? use(input.files[0]) : { ok: true, value: null });
    input.click();
  });
}

function download(href: string, name: string): Promise<Reply<string>> {
  Object.assign(document.createElement('a'), { href, download: name }).click();
  return Promise.resolve({ ok: true, value: name });
}

function saveFile({ name, base64 }: FileData): Promise<Reply<string>> {
  const href = URL.createObjectURL(new Blob([Uint8Array.from(atob(base64), (char) => char.charCodeAt(0))]));
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
  return download(href, name);
}

/** A browser allows a host six connections, so one window listens for them all, and another takes over when it closes. */
function listen(listener: (event: DeskEvent) => void): void {
  const others = new BroadcastChannel(token);
  others.onmessage = ({ data }: MessageEvent<string>): void => listener(JSON.parse(data) as DeskEvent);
  void navigator.locks.request(`events ${token}`, () => {
    new EventSource(`/events?token=${encodeURIComponent(token)}`).onmessage = ({
      data,
    }: MessageEvent<string>): void => {
      listener(JSON.parse(data) as DeskEvent);
      others.postMessage(data);
    };
    return new Promise(() => undefined);
  });
}

function openWindow(screen: string): Promise<Reply<null>> {
  const opened = open(`/${location.search}#${screen}`, `caplet-${screen}`, 'popup,width=1366,height=768');
  opened?.focus();
  return Promise.resolve(
    opened ? { ok: true, value: null } : failed('The browser blocked the window. Allow pop-ups for this page.'),
  );
}

export const httpBridge: Bridge = {
  call: (call) => post('/call', JSON.stringify(call)),
  // Requests without cookies have their own pool of connections, so this never queues behind the call that it would stop.
  cancel: (job) => void post('/cancel', JSON.stringify(job), { credentials: 'omit' }),
  listen,
  openWindow,
  reload: () => location.reload(),
  openFile: () => withChosenFile(fileData),
  saveFile,
  saveBackup: (name) => download(`/backup?${new URLSearchParams({ name, token })}`, `Caplet Desk ${name}`),
  restoreBackup: (desk = '') =>
    withChosenFile((file) => post(`/restore?${new URLSearchParams({ desk })}`, file), '.db'),
};
