import type { Topic } from '../../electron/runtime/protocol';
import { bridge, failureOf, query, type Failure, type Input, type MethodName, type Output } from '../client/api';
import { session } from './session.svelte';

export interface Live<T> {
  readonly value: T | undefined;
  readonly error: Failure | undefined;
  /** True from a change of input or market until its answer is in, or while the server is away: `value` is then not current. */
  readonly pending: boolean;
  /** Resolves once `value` answers the input as it now stands. */
  settled(): Promise<void>;
}

/** Over HTTP a cancellation can overtake its call, so it is repeated until the call is answered. */
const CANCEL_RETRY_MS = 300;
/** The retry interval while the host or a shared desk's server is unreachable. */
const RETRY_MS = 2000;

let loadingCount = 0;

/** Whether any screen still waits for its data. Long work, which has a label and shows its progress, is not counted. */
export const isLoading = (): boolean => loadingCount > 0;

const inputOf = (request = '[]'): string => JSON.stringify((JSON.parse(request) as unknown[])[0]);
const subjectOf = (request = '[]'): string => JSON.stringify((JSON.parse(request) as unknown[])[1]);

/**
 * A reactive query, refetched whenever its input or one of `topics` changes. A superseded request is cancelled,
 * and its response dropped. An undefined input disables it. With a `label`, long work shows its progress.
 */
export const live = <K extends MethodName>(
  method: K,
  input: () => Input<K> | undefined,
  topics: readonly Topic[],
  label?: string,
): Live<Output<K>> => liveFrom((job, args) => query(method, args, job), input, topics, label);

/** As `live`, for a value that `fetch` makes from a query under the name `job`. A response is withheld once `subject` differs from when it was asked for. */
export function liveFrom<Args, Value>(
  fetch: (job: string, args: Args) => Promise<Value>,
  input: () => Args | undefined,
  topics: readonly Topic[],
  label?: string,
  subject?: () => unknown,
): Live<Value> {
  /** Each call has a name of its own, so that a late cancellation cannot stop the next. */
  let job = '';
  const request = $derived.by(() => {
    const args = input();
    const stamps = topics.map((topic) => session.stamps[topic]);
    // A deal's dates, and so any answer, may change with the market's definitions.
    return args === undefined ? undefined : JSON.stringify([args, subject?.(), stamps, session.catalogue.definitions]);
  });
  let response = $state.raw<{ request?: string; value?: Value; error?: Failure }>({});
  const shown = $derived(!subject || subjectOf(response.request) === subjectOf(request) ? response : {});
  let latestRequest: string | undefined;
  let inFlight: Promise<void> | undefined;
  /** Set when we, and not the user, cancelled the call under way. */
  let cancelTimer: ReturnType<typeof setInterval> | undefined;

  let retryTimer: ReturnType<typeof setTimeout> | undefined;

  async function fetchLatest(): Promise<void> {
    let retried = false;
    if (!label) loadingCount++;
    for (let sentRequest = latestRequest; sentRequest !== undefined; sentRequest = latestRequest) {
      const [args] = JSON.parse(sentRequest) as [Args];
      job = `${label ?? ''}#${Math.random()}`;
      const result = await fetch(job, args).then(
        (value) => ({ value, error: undefined }),
        (error: unknown) => ({ error: failureOf(error) }),
      );
      delete session.jobs[job];
      const superseded =
        sentRequest !== latestRequest || (cancelTimer !== undefined && result.error?.kind === 'cancelled');
      clearInterval(cancelTimer);
      cancelTimer = undefined;
      if (superseded) continue;
      // A worker that has died starts afresh with the next call.
      if (result.error?.kind === 'bug' && !retried) {
        retried = true;
        continue;
      }
      if (result.error?.problem === 'offline' || (result.error?.kind === 'storage' && result.error.outcomeUnknown)) {
        // What is on screen stays, marked as not current, and so does any dialog that was opened from it.
        const value = inputOf(response.request) === inputOf(sentRequest) ? response.value : undefined;
        response = { request: sentRequest, value, error: result.error };
        retryTimer = setTimeout(() => void (inFlight ??= fetchLatest()), RETRY_MS);
      } else response = { request: sentRequest, ...result };
      break;
    }
    inFlight = undefined;
    if (!label) loadingCount--;
  }

  function setRequest(next: string | undefined): void {
    if (next === latestRequest) return;
    latestRequest = next;
    clearTimeout(retryTimer);
    if (next === undefined) response = {};
    if (!inFlight && next !== undefined) inFlight = fetchLatest();
    else if (inFlight && cancelTimer === undefined) {
      cancelTimer = setInterval(() => bridge.cancel(job), CANCEL_RETRY_MS);
      bridge.cancel(job);
    }
  }

  $effect(() => setRequest(request));
  $effect(() => (): void => setRequest(undefined));

  return {
    get value() {
      return shown.value;
    },
    get error() {
      return shown.error;
    },
    get pending() {
      return response.request !== request || (response.error !== undefined && response.value !== undefined);
    },
    async settled() {
      setRequest(request);
      await inFlight;
    },
  };
}
