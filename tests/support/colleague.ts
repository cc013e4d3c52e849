// A person's desk in a process of its own, which answers calls from `colleagues` in team.ts.
import { invoke } from '../../electron/desk/api';
import { openDesk } from '../../electron/runtime/open-desk';

const { noon, ...options } = JSON.parse(process.argv[2]);
const desk = await openDesk({ ...options, now: () => new Date(noon) });
process.on('message', async ({ method, input }) => process.send(await invoke(desk, method, input)));
process.on('disconnect', () => process.exit());
process.send('ready');
