import { ROWS, SCRATCH_BATCH } from '../loops/layout';
import { CapletBatch } from './batch';

/** The loops reach only their own memory, so any batch but the kernel's is copied here and back, `ROWS` at a time. */
export const SCRATCH = new CapletBatch(ROWS, SCRATCH_BATCH);
