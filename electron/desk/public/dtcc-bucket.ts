/** DTCC keeps its reports in an Amazon S3 bucket, and names the current one at an address of its own. */
import type { Desk } from '../shared/desk';
import { download, DownloadError, type DownloadLimits, type Transport } from './download';

const LOOKUP = 'https://pddata.dtcc.com/ppd/api/general/bucketname';
const KEY = 'public-dtcc-bucket';

/**
 * One label of a host name, so that it cannot lead out of S3. Anyone may register a bucket, so it must also be of
 * DTCC's pattern: a reply such as "not-found" is a valid name too.
 */
const isBucket = (name: unknown): name is string =>
  typeof name === 'string' && name.length <= 63 && /^[a-z\d]+-tdw(-[a-z\d]+)+$/.test(name);

export const bucketOrigin = (bucket: string): string => `https://${bucket}.s3.amazonaws.com`;

/** The last that gave reports. */
export function knownBucket(desk: Desk): string | undefined {
  const kept = desk.store.settings.read(KEY);
  return isBucket(kept) ? kept : undefined;
}

export const saveBucket = (desk: Desk, bucket: string): void => desk.store.settings.write(KEY, bucket);

/** It is tried once, since the known bucket will usually do. */
export async function lookUpBucket(transport: Transport, signal: AbortSignal, limits: DownloadLimits): Promise<string> {
  const url = new URL(LOOKUP);
  const bytes = await download(url, transport, signal, { ...limits, retryMs: [] });
  const name = new TextDecoder()
    .decode(bytes)
    .trim()
    .replace(/^"(.*)"$/, '$1');
  if (!isBucket(name)) throw new DownloadError(`${url.host} did not name one of DTCC’s buckets`, false);
  return name;
}
