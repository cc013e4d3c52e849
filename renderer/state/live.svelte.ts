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
const CANCEL_AGAIN_MS = 300;
/** A question that the host or a shared desk's server did not answer is put again this often. */
const ASK_AGAIN_MS = 2000;

let loadingCount = 0;

/** Whether any screen still waits for its data. Long work, which has a label and shows its progress, is not counted. */
export const isLoading = (): boolean => loadingCount > 0;

const inputOf = (question = '[]'): string => JSON.stringify((JSON.parse(question) as unknown[])[0]);

/**
 * A method's answer, asked again whenever its input or one of `topics` changes. An older question is cancelled,
 * and its answer dropped unseen. An undefined input asks nothing. With a `label`, long work shows its progress.
 */
export function live<K extends MethodName>(
  method: K,
  input: () => Input<K> | undefined,
  topics: readonly Topic[],
  label?: string,
): Live<Output<K>> {
  /** Each call has a name of its own, so that a late cancellation cannot stop the next. */
  let job = '';
  const question = $derived.by(() => {
    const given = input();
    const stamps = topics.map((topic) => session.stamps[topic]);
    // A deal's dates, and so any answer, may change with the market's definitions.
    return given === undefined ? undefined : JSON.stringify([given, stamps, session.catalogue.definitions]);
  });
  let answer = $state.raw<{ question?: string; value?: Output<K>; error?: Failure }>({});
  let wanted: string | undefined;
  let working: Promise<void> | undefined;
  /** Set when we, and not the user, cancelled the call under way. */
  let cancelling: ReturnType<typeof setInterval> | undefined;

  let askingAgain: ReturnType<typeof setTimeout> | undefined;

  async function work(): Promise<void> {
    let retried = false;
    if (!label) loadingCount++;
    for (let asked = wanted; asked !== undefined; asked = wanted) {
      const [given] = JSON.parse(asked) as [Input<K>];
      job = `${label ?? ''}#${Math.random()}`;
      const result = await query(method, given, job).then(
        (value) => ({ value, error: undefined }),
        (error: unknown) => ({ error: failureOf(error) }),
      );
      delete session.jobs[job];
      const outdated = asked !== wanted || (cancelling !== undefined && result.error?.kind === 'cancelled');
      clearInterval(cancelling);
      cancelling = undefined;
      if (outdated) continue;
      // A worker that has died starts afresh with the next call.
      if (result.error?.kind === 'bug' && !retried) {
        retried = true;
        continue;
      }
      if (result.error?.problem === 'offline' || (result.error?.kind === 'storage' && result.error.outcomeUnknown)) {
        // What is on screen stays, marked as not current, and so does any dialog that was opened from it.
        const value = inputOf(answer.question) === inputOf(asked) ? answer.value : undefined;
        answer = { question: asked, value, error: result.error };
        askingAgain = setTimeout(() => void (working ??= work()), ASK_AGAIN_MS);
      } else answer = { question: asked, ...result };
      break;
    }
    working = undefined;
    if (!label) loadingCount--;
  }

  function ask(next: string | undefined): void {
    if (next === wanted) return;
    wanted = next;
    clearTimeout(askingAgain);
    if (next === undefined) answer = {};
    if (!working && next !== undefined) working = work();
    else if (working && cancelling === undefined) {
      cancelling = setInterval(() => bridge.cancel(job), CANCEL_AGAIN_MS);
      bridge.cancel(job);
    }
  }

  $effect(() => ask(question));
  $effect(() => (): void => ask(undefined));

  return {
    get value() {
      return answer.value;
    },
    get error() {
      return answer.error;
    },
    get pending() {
      return answer.question !== question || (answer.error !== undefined && answer.value !== undefined);
    },
    async settled() {
      ask(question);
      await working;
    },
  };
}
