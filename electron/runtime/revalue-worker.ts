/** A thread of the revaluation pool. It takes a job's moves until none is left. */
import workerpool from 'workerpool';
import { revalueMove, presentValues, type MoveResult } from '../../core/api/revaluation';
import { jobFrom, takeMove, type SharedJob } from './revalue-threads';

function revalueMoves(shared: SharedJob): MoveResult[] {
  const job = jobFrom(shared);
  const { resolved, market, plan, moves } = job;
  // A market that is not simply built from its data, such as a reshaped one, is left to the thread that holds it.
  const sameMarket = presentValues(resolved, market).every((value, deal) =>
    Object.is(typeof value === 'number' ? value : NaN, plan.before[deal]),
  );
  if (!sameMarket) return [];
  const results: MoveResult[] = [];
  for (let n = takeMove(job); n !== undefined; n = takeMove(job))
    results.push(revalueMove(resolved, market, plan, moves[n], n));
  return results;
}

workerpool.worker({ revalueMoves });
