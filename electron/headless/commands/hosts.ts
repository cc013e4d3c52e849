/** The commands that start the workstation. */
import { spawn } from 'node:child_process';
import { StorageError } from '../../../db/errors';
import { startService } from '../../runtime/service';
import { fail, print, printJson, warn } from '../io/terminal';
import { serveDesk } from '../server';
import { electronBinary, runWindow } from '../window';

interface HostOptions {
  db?: string;
  port?: number;
  json?: boolean;
  sample?: boolean;
}

/** Prints the address, and returns it. */
export async function serve(options: HostOptions): Promise<string> {
  const service = await startService({ ...options, warn });
  const server = await serveDesk(service, options.port ?? 0).catch(async (error: unknown) => {
    await service.close();
    throw error;
  });
  const started = await service.call({ method: 'start', input: null });
  if (!started.ok) {
    // The page can offer a backup for a corrupt file, or another login; for any other error there is nothing to serve.
    const shared = service.isShared();
    if (!shared && started.error.problem !== 'corrupt') {
      server.close();
      await service.close();
      throw new StorageError(started.error.problem ?? 'unreachable', started.error.message);
    }
    warn(`${started.error.message} The page offers ${shared ? 'to connect again' : 'its backups'}.`);
  }
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    process.once(signal, () => {
      server.close();
      void service.close();
    });
  }
  if (options.json) printJson({ address: server.address });
  else print(server.address);
  return server.address;
}

const BROWSER_OPENERS: Partial<Record<NodeJS.Platform, string[]>> = {
  darwin: ['open'],
  win32: ['rundll32', 'url.dll,FileProtocolHandler'],
};

async function serveInstead(reason: string, options: HostOptions): Promise<string> {
  warn(`${reason}, so Caplet Desk is served to your browser at this address:`);
  return serve(options);
}

export async function open(options: HostOptions): Promise<void> {
  const hasDisplay = process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);
  if (!hasDisplay) return void (await serveInstead('There is no display', options));
  const binary = electronBinary();
  const end = binary ? await runWindow(binary, options) : undefined;
  if (end?.outcome === 'closed') return;
  if (end?.outcome === 'died')
    return fail(
      `the window failed (${end.how}). Everything saved is safe, and “caplet serve” shows the same desk in a browser.`,
    );
  const address = await serveInstead(
    binary ? 'Electron would not start' : 'Electron’s binary is not installed',
    options,
  );
  const [opener, ...args] = BROWSER_OPENERS[process.platform] ?? ['xdg-open'];
  const env = { ...process.env, CAPLET_DB: undefined, PGPASSWORD: undefined };
  spawn(opener, [...args, address], { env, stdio: 'ignore', detached: true })
    .on('error', () => undefined)
    .unref();
}
