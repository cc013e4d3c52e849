/** Decides when a host rewrites its Excel link, and keeps the link's status on its desk. */
import { basename } from 'node:path';
import { contentsVersion, EXPIRY_MS } from '../desk/excel-link/write';
import type { Desk } from '../desk/shared/desk';
import { excelLinkPath } from '../desk/shared/excel-link-path';
import { describeFailure, type Reply } from '../desk/shared/failure';

/** Changes are written once they have paused for this long, or have gone on for the longer time. */
const DEBOUNCE_MS = 700;
const MAX_WAIT_MS = 5000;
const RETRY_MS = 3000;
/** An unchanged file is rewritten well before it expires. */
const HEARTBEAT_MS = EXPIRY_MS / 3;

/** Call the result often. It does nothing while a write is under way, and never throws. */
export function excelLinkWriter(desk: Desk, write: () => Promise<Reply<unknown>>): () => Promise<void> {
  let writing = false;
  let written: { version: string; at: number } | undefined;
  let change: { version: string; first: number; last: number } | undefined;
  let notBefore = 0;
  const now = (): number => desk.now().getTime();

  function isDue(version: string): boolean {
    const time = now();
    if (written?.version === version) return time - written.at >= HEARTBEAT_MS;
    if (change?.version !== version) change = { version, first: change?.first ?? time, last: time };
    return time >= notBefore && (time - change.last >= DEBOUNCE_MS || time - change.first >= MAX_WAIT_MS);
  }

  async function check(): Promise<void> {
    const path = excelLinkPath(desk);
    if (path === undefined) return void (desk.excelLink = written = undefined);
    const name = basename(path);
    if (desk.excelLink?.name !== name) desk.excelLink = { name, writtenAt: null, error: null };
    const version = [path, desk.serverStatus?.()?.outage?.problem, contentsVersion(desk)].join();
    if (!isDue(version)) return;
    const started = now();
    change = undefined;
    const reply = await write();
    // A large book leaves its worker free for at least half of the time.
    notBefore = now() + Math.max(now() - started, reply.ok ? 0 : RETRY_MS);
    written = reply.ok ? { version, at: started } : undefined;
    if (reply.ok) desk.excelLink = { name, writtenAt: reply.value as string | null, error: null };
    else if (reply.error.kind !== 'cancelled') desk.excelLink = { ...desk.excelLink, error: reply.error.message };
  }

  return async () => {
    if (writing) return;
    writing = true;
    await check().catch((error: unknown) => {
      written = undefined;
      desk.excelLink = { name: 'The file', writtenAt: null, ...desk.excelLink, error: describeFailure(error).message };
    });
    writing = false;
  };
}
