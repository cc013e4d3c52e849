/** Downloads a plan. It reads nothing, so it may run on the main thread. */
import { download, DownloadError, LIMITS, ProxyLoginError, type DownloadLimits, type Transport } from './download';
import { bucketOrigin, lookUpBucket } from './dtcc-bucket';
import type { SourceRequest, SourcePlan } from './plan';
import type { SourceName } from './sources';

export interface DownloadedFile extends SourceRequest {
  bytes: Uint8Array;
}

export interface MissingYear {
  year: number;
  why: string;
}

export interface Collected {
  source: SourceName;
  files: DownloadedFile[];
  failure?: string;
  missing?: MissingYear[];
  /** The proxy, as host:port, whose login the window can ask for. */
  proxy?: string | undefined;
  /** DTCC's, as it was looked up; or else why it was not. */
  bucket?: string;
  note?: string;
}

interface Network {
  transport: Transport;
  signal: AbortSignal;
  onProgress?: (share: number) => void;
  limits?: DownloadLimits;
}

/** The share of the progress bar that downloading fills. */
export const DOWNLOAD_SHARE = 0.7;

/** After this many years in a row with no reply, the host is taken to be down: each may have cost minutes. */
const MAX_UNANSWERED = 2;

/** DTCC's store answers 403 for a day that it lacks, and the ECB 404 for a currency. */
const unpublished = (request: SourceRequest, { status }: DownloadError): boolean =>
  (request.day !== undefined && (status === 403 || status === 404)) ||
  (request.currency !== undefined && status === 404);

function asDownloadError(error: unknown): DownloadError {
  if (error instanceof DownloadError) return error;
  throw error;
}

/** Sources go side by side, and each one's requests in turn. Only cancelling makes it throw. */
export function collect(
  plans: readonly SourcePlan[],
  { transport, signal, onProgress, limits = LIMITS }: Network,
): Promise<Collected[]> {
  const total = plans.flatMap(({ requests }) => requests).length;
  let done = 0;

  const failed = (source: SourceName, error: DownloadError): Collected => ({
    source,
    files: [],
    failure: error.message,
    proxy: error instanceof ProxyLoginError ? error.proxy : undefined,
  });

  async function fromAddress({ source, requests }: SourcePlan, address: string): Promise<Collected> {
    const files: DownloadedFile[] = [];
    const missing: MissingYear[] = [];
    let error: DownloadError | undefined;
    let unanswered = 0;
    for (const request of requests) {
      const reply: Uint8Array | DownloadError =
        error && unanswered >= MAX_UNANSWERED
          ? error
          : await download(new URL(address + request.path), transport, signal, limits).catch(asDownloadError);
      onProgress?.(++done / total);
      if (!(reply instanceof DownloadError)) {
        files.push({ ...request, bytes: reply });
        unanswered = 0;
        continue;
      }
      error = reply;
      if (unpublished(request, error)) continue;
      if (request.year === undefined || error instanceof ProxyLoginError) return failed(source, error);
      missing.push({ year: request.year, why: error.message });
      unanswered = error.retryable && error.status === undefined ? unanswered + 1 : 0;
    }
    return error && files.length === 0 ? failed(source, error) : { source, files, missing };
  }

  async function fromSource(plan: SourcePlan): Promise<Collected> {
    const { source, address } = plan;
    if (!address) return { source, files: [], failure: 'it has no mirror, and CAPLET_MIRRORS_ONLY is set' };
    if (!plan.looksUpBucket) return fromAddress(plan, address);
    const bucket = await lookUpBucket(transport, signal, limits).catch(asDownloadError);
    if (typeof bucket === 'string') return { ...(await fromAddress(plan, bucketOrigin(bucket))), bucket };
    if (bucket instanceof ProxyLoginError) return failed(source, bucket);
    const note = `DTCC’s bucket could not be looked up: ${bucket.message}. The last one known, ${new URL(address).host}, was tried.`;
    return { ...(await fromAddress(plan, address)), note };
  }

  return Promise.all(plans.map(fromSource));
}
