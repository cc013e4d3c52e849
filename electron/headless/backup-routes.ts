/** Backups to and from the browser, streamed through the disk and never held in memory. */
import { randomUUID } from 'node:crypto';
import { createReadStream, statSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { finished, pipeline } from 'node:stream/promises';
import { draftOf, removeDraft } from '../../db/whole-file';
import { listedBackup, restoreChosen } from '../desk/frame/backup-files';
import { describeFailure, type Reply } from '../desk/shared/failure';
import { SAFE_HEADERS } from '../runtime/page-assets';
import type { DeskService } from '../runtime/service';

/** The upload waits beside the database, since the temporary folder may be small or held in memory. */
export async function restoreUpload(service: DeskService, request: IncomingMessage): Promise<Reply<unknown>> {
  const upload = draftOf(`${service.desk.path}.upload-${randomUUID()}`);
  let reply: Reply<unknown>;
  try {
    await writeFile(upload, request.iterator({ destroyOnReturn: false }), { flag: 'wx', mode: 0o600 });
    reply = await restoreChosen(service, upload);
  } catch (error) {
    reply = { ok: false, error: describeFailure(error) };
  }
  removeDraft(upload);
  // A browser reads no answer until it has sent everything.
  await finished(request.resume()).catch(() => undefined);
  if (!reply.ok) reply.error.message = reply.error.message.replace(upload, 'That file');
  return reply;
}

/** With its length stated, a browser discards a download that is cut short. */
export async function sendBackup(service: DeskService, name: string, response: ServerResponse): Promise<void> {
  const path = listedBackup(service.desk.path, name);
  response.writeHead(200, {
    ...SAFE_HEADERS,
    'Content-Type': 'application/octet-stream',
    'Content-Length': statSync(path).size,
  });
  await pipeline(createReadStream(path), response).catch(() => response.destroy());
}
