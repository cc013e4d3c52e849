/** The page may show itself and call the desk, and nothing else. docs/architecture.md maps this to Electron's checklist. */
import { app, protocol, session } from 'electron';
import { pageAsset } from '../runtime/page-assets';
import { PAGE_URL, SCHEME } from './channels';

/** Asking for the sandbox overrides `--no-sandbox`, without which Chromium cannot start as root. */
export const sandboxed = (): boolean => !app.commandLine.hasSwitch('no-sandbox');

/** Must run before the app is ready. */
export function lockDown(): void {
  if (sandboxed()) app.enableSandbox();
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true, supportFetchAPI: true } },
  ]);
  app.on('web-contents-created', (_event, contents) => {
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
    contents.on('will-navigate', (event) => event.preventDefault());
    contents.on('will-frame-navigate', (event) => event.preventDefault());
    contents.on('will-attach-webview', (event) => event.preventDefault());
  });
}

/** Must run once it is. Copying goes through the `copy` event, which needs no permission. */
export function servePage(): void {
  session.defaultSession.setPermissionRequestHandler((_contents, _permission, decide) => decide(false));
  session.defaultSession.setPermissionCheckHandler(() => false);
  protocol.handle(SCHEME, async ({ url }) => {
    const asset = url.startsWith(PAGE_URL) ? await pageAsset(new URL(url).pathname) : undefined;
    return asset ? new Response(asset.body, { headers: asset.headers }) : new Response(null, { status: 404 });
  });
}
