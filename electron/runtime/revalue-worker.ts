/** A thread of the revaluation pool. It takes a job's moves until none is left. */
import workerpool from 'workerpool';
import { outcomeOf, presentValues, type Outcome } from '../../core/api/revaluation';
import { jobFrom, takeMove, type SharedJob } from './revalue-threads';

function revalueMoves(shared: SharedJob): Outcome[] {
  const job = jobFrom(shared);
  const { resolved, market, tally, moves } = job;
  // A market that is not simply built from its data, such as a reshaped one, is left to the thread that holds it.
  const sameMarket = presentValues(resolved, market).every((value, deal) =>
    Object.is(typeof value === 'number' ? value : NaN, tally.before[deal]),
  );
  if (!sameMarket) return [];
  const results: Outcome[] = [];
  for (let n = takeMove(job); n !== undefined; n = takeMove(job))
    results.push(outcomeOf(resolved, market, tally, moves[n], n));
  return results;
}

workerpool.worker({ revalueMoves });
