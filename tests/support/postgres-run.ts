// One server for the second run of the storage tests, with an empty desk that each of them copies.
import { openDesk } from '../../electron/runtime/open-desk';
import { hasPostgres, SERVER_THREAD, startPostgres } from './postgres';
import { scratch } from './scratch';

export default async function setup(project) {
  if (!hasPostgres) return undefined;
  const server = await startPostgres(['fsync = off']);
  const template = await server.newDatabase();
  const desk = await openDesk({ db: template.owner, script: SERVER_THREAD, folder: scratch().folder });
  desk.store.books.list();
  desk.close();
  await template.login('desk', 'manage');
  project.provide('postgres', { port: server.port, template: template.name });
  return () => server.stop();
}
