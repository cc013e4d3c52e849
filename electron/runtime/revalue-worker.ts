/** One more core for revaluations: it takes each job's moves until none is left. */
import { parentPort } from 'node:worker_threads';
import { outcomeOf } from '../../core/history/revalue';
import { presentValues } from '../../core/instruments/strip/kernel';
import { jobFrom, takeMove, type SharedJob } from './revalue-threads';

parentPort?.on('message', (shared: SharedJob) => {
  const job = jobFrom(shared);
  const { resolved, market, tally, moves } = job;
  // A market that is not simply built from its data, such as a reshaped one, is left to the thread that holds it.
  const sameMarket = presentValues(resolved, market).every((value, deal) =>
    Object.is(typeof value === 'number' ? value : NaN, tally.before[deal]),
  );
  if (!sameMarket) return;
  for (let n = takeMove(job); n !== undefined; n = takeMove(job))
    parentPort?.postMessage(outcomeOf(resolved, market, tally, moves[n], n));
});
