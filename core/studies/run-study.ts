import { z } from 'zod';
import { InputError } from '../basics/errors';
import { check } from '../checks/check';
import { averageRate, averageRateSchema } from './average-rate';
import { replication, replicationSchema } from './replication';
import { swapHedge, swapHedgeSchema } from './swap-hedge';

const studySchema = z.discriminatedUnion('study', [averageRateSchema, replicationSchema, swapHedgeSchema]);

export function runStudy(value: unknown): Record<string, number> {
  const inputs = check(studySchema, value);
  let result;
  if (inputs.study === 'average-rate') result = averageRate(inputs);
  else if (inputs.study === 'replication') result = replication(inputs);
  else result = swapHedge(inputs);
  const nonFinite = Object.entries(result).find(([, output]) => !Number.isFinite(output));
  if (nonFinite)
    throw new InputError(`${nonFinite[0]} has no finite value on these inputs; lower the vol or shorten the term`);
  return result;
}
