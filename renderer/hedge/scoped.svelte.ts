import type { Topic } from '../../electron/runtime/protocol';
import { query, type Input, type MethodName, type Output } from '../client/api';
import { liveFrom, type Live } from '../state/live.svelte';

/** As `live`, but an answer is withdrawn as soon as `subject` changes, so it never stands under another scope's label. */
export const liveFor = <K extends MethodName>(
  subject: () => unknown,
  method: K,
  input: () => Input<K> | undefined,
  topics: readonly Topic[],
  label?: string,
): Live<Output<K>> => liveFrom((job, args) => query(method, args, job), input, topics, label, subject);
