// Runs before each file of the second run of the storage tests.
import { beforeEach } from 'vitest';
import { hasPostgres } from './postgres';

beforeEach(({ skip }) => skip(!hasPostgres, 'PostgreSQL is not installed'));
