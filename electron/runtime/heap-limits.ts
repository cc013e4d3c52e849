import type { ResourceLimits } from 'node:worker_threads';

/**
 * Keeps a thread's garbage small. With room for 2 GB or more, V8 lets a heap grow to four times what is live between
 * collections, and below that to twice; its young generation alone would take up to 192 MB a thread.
 */
export const HEAP_LIMITS: ResourceLimits = { maxOldGenerationSizeMb: 2000, maxYoungGenerationSizeMb: 24 };
