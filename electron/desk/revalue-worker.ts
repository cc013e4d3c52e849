/** One more core for a revaluation: it takes moves until none is left. */
import { parentPort, workerData } from 'node:worker_threads';
import { outcomeOf } from '../../core/history/revalue';
import { bookValues } from '../../core/risk/ladders';
import { jobFrom, takeMove, type SharedJob } from './shared/revalue-threads';

const job = jobFrom(workerData as SharedJob);
const { resolved, market, tally, moves } = job;

// A market that is not simply built from its data, such as a reshaped one, is left to the thread that holds it.
const sameMarket = bookValues(resolved, market).every((value, deal) =>
  Object.is(typeof value === 'number' ? value : NaN, tally.before[deal]),
);

if (sameMarket)
  for (let n = takeMove(job); n !== undefined; n = takeMove(job))
    parentPort?.postMessage(outcomeOf(resolved, market, tally, moves[n], n));
