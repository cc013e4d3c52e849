// Both runners and the benchmark load this first, and every process that a test starts inherits its settings.
import { randomUUID } from 'node:crypto';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { removeAtExit } from './scratch';

// The product makes the folder when it first needs it, which most tests never do.
const folder = join(tmpdir(), `caplet-test-${randomUUID()}`);
removeAtExit(folder);

// No test may reach the real data folder, the desk or mirror that the developer's shell names, or a publisher.
process.env.CAPLET_DATA = folder;
delete process.env.CAPLET_DB;
delete process.env.CAPLET_MIRROR;
process.env.CAPLET_MIRRORS_ONLY = '1';
