// Runs before each file of the second run of the desk's tests.
import { beforeEach } from 'vitest';
import { hasPostgres } from './postgres';
import { scratch } from './scratch';

// Each person's own file goes here, for a desk in this process and for the commands that a test starts.
const { folder } = scratch();
Object.assign(process.env, { XDG_CONFIG_HOME: folder, APPDATA: folder });
if (process.platform === 'darwin') process.env.HOME = folder;

beforeEach(({ skip }) => skip(!hasPostgres, 'PostgreSQL is not installed'));
