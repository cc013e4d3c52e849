/** Full revaluation of a book under many moves, on every core. */
import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { setImmediate } from 'node:timers/promises';
import { passesOver, type Pass } from '../../core/history/net-revalue';
import { outcomeOf, startRevaluation, type Move, type Outcome, type Revaluation } from '../../core/history/revalue';
import type { RevalueOptions } from '../../core/history/revaluer';
import type { ResolvedTrades } from '../../core/instruments/strip/resolve';
import type { Market } from '../../core/market/market';
import { builtScript } from './built-script';
import { startThreads, takeMove, type Job } from './revalue-threads';
import { threadsWaiting, warmThreads } from './thread-pool';

export interface ThreadedOptions extends RevalueOptions {
  /** The most to use, counting the caller's own. One per core by default. */
  threads?: number | undefined;
  /** The built `revalue-worker`. Without one, as when run from source, the caller's thread does all. */
  script?: string;
}

const usualScript = (): string => builtScript('revalue-worker.js');

/** Roughly what a thread takes to start, read the book and compile its code. Less work than this is not shared. */
const startingMs = (deals: number, waiting: boolean): number => (waiting ? 200 : 800) + 0.01 * deals;

/** This many deals times moves are sure to be shared, so the threads load while the book is netted. */
const SURELY_SHARED = 2_000_000;

/** The first moves are slow while code is compiled, so the pace is judged after this many, or this long. */
const TRIAL_MOVES = 5;
const TRIAL_MS = 300;

/** Each further thread copies the deals' terms. This many copies in all keep the process under 1 GB. */
const MOST_COPIED_DEALS = 300_000;

function spareThreads(deals: number, { threads = Infinity, script = usualScript() }: ThreadedOptions): number {
  const room = Math.max(1, Math.floor(MOST_COPIED_DEALS / deals));
  return existsSync(script) ? Math.min(threads - 1, availableParallelism() - 1, room) : 0;
}

/** Each move is valued whole on one thread, so the figures do not depend on how many there are. */
async function onThreads(
  { resolved, moves, breakdown, values }: Pass,
  market: Market,
  options: ThreadedOptions,
): Promise<Revaluation> {
  const { progress, script = usualScript() } = options;
  const { tally, gather } = startRevaluation(resolved, market, breakdown, values);
  const job: Job = { resolved, market, moves, tally, taken: new Int32Array(new SharedArrayBuffer(4)) };
  const deals = resolved.deals.length;
  const spare = spareThreads(deals, options);
  const waiting = threadsWaiting(script).length > 0;
  const outcomes: Outcome[] = [];
  const faults: Error[] = [];
  let wake: (() => void) | undefined;
  let endThreads: ReturnType<typeof startThreads> | undefined;
  const hear = (news: Outcome | Error): void => {
    if ('sums' in news) outcomes.push(news);
    else faults.push(news);
    wake?.();
  };
  const started = performance.now();
  let quickest = Infinity;
  try {
    while (outcomes.length < moves.length) {
      if (faults.length > 0) throw faults[0];
      progress?.(outcomes.length / moves.length);
      const position = takeMove(job);
      if (position === undefined) {
        await new Promise<void>((resolve) => (wake = resolve));
        continue;
      }
      const began = performance.now();
      hear(outcomeOf(resolved, market, tally, moves[position], position));
      const left = moves.length - outcomes.length;
      const now = performance.now();
      quickest = Math.min(quickest, now - began);
      const tried = waiting || outcomes.length >= TRIAL_MOVES || now - started > TRIAL_MS;
      if (endThreads) await setImmediate();
      else if (spare > 0 && left > 1 && tried && left * quickest > startingMs(deals, waiting))
        endThreads = startThreads(script, Math.min(spare, left - 1), job, hear);
    }
  } finally {
    await endThreads?.(outcomes.length === moves.length && faults.length === 0);
  }
  return gather(outcomes.sort((a, b) => a.move - b.move));
}

export async function revalueAll(
  resolved: ResolvedTrades,
  market: Market,
  moves: readonly Move[],
  options: ThreadedOptions = {},
): Promise<Revaluation> {
  const deals = resolved.deals.length;
  if (deals * moves.length >= SURELY_SHARED) warmThreads(options.script ?? usualScript(), spareThreads(deals, options));
  const passes = passesOver(resolved, market, moves, options);
  let step = passes.next();
  while (!step.done) step = passes.next(await onThreads(step.value, market, options));
  return step.value;
}
