/** The pool of revaluation threads. It may be kept between jobs, since a new thread takes half a second to compile its code. */
import { availableParallelism } from 'node:os';
import workerpool, { type Pool } from 'workerpool';
import { HEAP_LIMITS } from './heap-limits';

let idle: { pool: Pool; expiry: NodeJS.Timeout } | undefined;

export const hasIdlePool = (script: string): boolean => idle?.pool.script === script;

function takeIdlePool(): Pool | undefined {
  const pool = idle?.pool;
  clearTimeout(idle?.expiry);
  idle = undefined;
  return pool;
}

/** The caller has the pool to itself until it calls `releasePool`. A new pool starts `threads` loading at once. */
export function acquirePool(script: string, threads: number): Pool {
  const kept = hasIdlePool(script) ? takeIdlePool() : undefined;
  return (
    kept ??
    workerpool.pool(script, {
      minWorkers: threads,
      maxWorkers: Math.max(threads, availableParallelism() - 1),
      workerType: 'thread',
      workerThreadOpts: { resourceLimits: HEAP_LIMITS },
      // The threads hold nothing that needs an orderly exit.
      workerTerminateTimeout: 1,
    })
  );
}

/** Terminates the pool's threads, at once or after `keepAliveMs` without another job. */
export function releasePool(pool: Pool, keepAliveMs: number): void {
  if (keepAliveMs === 0 || idle) void pool.terminate(true);
  else idle = { pool, expiry: setTimeout(() => void takeIdlePool()?.terminate(true), keepAliveMs).unref() };
}
