// Nothing here connects to anything.
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { readAddress } from '../../db/shared/address';
import { isAddress } from '../../db/shared/is-address';
import { translateError } from '../../db/shared/server-errors';

const read = (text, env = {}) => readAddress(text, undefined, env);

test.each([
  ['db.example/desk', 'verify-full'],
  ['192.0.2.7/desk', 'verify-full'],
  ['[2001:db8::1]/desk', 'verify-full'],
  ['localhost.example/desk', 'verify-full'],
  ['127.0.0.1.example/desk', 'verify-full'],
  ['localhost/desk?host=db.example', 'verify-full'],
  ['db.example/desk?sslmode=prefer', 'verify-full'],
  ['db.example/desk?sslmode=disable', 'disable'],
  ['localhost/desk', 'disable'],
  ['127.0.0.1:5433/desk', 'disable'],
  ['[::1]/desk', 'disable'],
  ['%2Frun%2Fpostgresql/desk', 'disable'],
])('TLS for %s is %s, also when connecting again', (rest, mode) => {
  const { tls, shown } = read(`postgres://ana@${rest}`);
  expect([tls.mode, read(shown).tls.mode]).toEqual([mode, mode]);
});

test('a host from PGHOST is verified too', () => {
  expect(read('postgres:///desk', { PGHOST: 'db.example' })).toMatchObject({
    host: 'db.example',
    tls: { mode: 'verify-full' },
  });
});

test.each([
  ['postgres://ana:a%40%2F%3F%23%26%25b@localhost/desk', 'a@/?#&%b'],
  ['postgres://ana:a@b:c=d@localhost/desk', 'a@b:c=d'],
  ['postgres://ana:a b%2Fé@localhost/desk', 'a b/é'],
  ['postgresql://ana@localhost/desk?password=a+b%26c', 'a+b&c'],
])('the password in %s is read, and not shown', (text, password) => {
  expect(read(text)).toMatchObject({ password, shown: 'postgres://ana@localhost:5432/desk' });
});

test.each([
  'postgres://ana:12/SECRET@localhost/desk',
  'postgres://ana:12?SECRET@localhost/desk',
  'postgres://ana:12#SECRET@localhost/desk',
  'postgres://ana:SECRET%@localhost/desk',
  'postgres://ana:SECRET%ff@localhost/desk',
  'postgres://ana:SECRET/desk',
  'postgres:///ana:SECRET',
  'postgres://localhost/desk&password=SECRET',
  'postgres://localhost&password=SECRET',
  'postgres://localhost/desk?user=ana;password=SECRET',
  'postgres://localhost/desk?sslrootcert=a?password=SECRET',
  'postgres://localhost/desk?password=a&SECRET',
  'postgres:/ana:SECRET@localhost/desk',
  'postgres//ana:SECRET@localhost/desk',
  'postgress://ana:SECRET@localhost/desk',
  '"postgres://ana:SECRET@localhost/desk"',
  'jdbc:postgresql://localhost/desk?password=SECRET',
  'ana:SECRET@localhost/desk',
  'host=localhost password=SECRET',
])('%s is not taken for a file, and is refused without being repeated', (text) => {
  expect(isAddress(text)).toBe(true);
  expect(() => read(text)).toThrow(/^The shared desk’s address (?!.*SECRET)/);
});

test('a file’s path is no address', () => {
  const paths = [
    'desk.db',
    'postgres.db',
    'postgres/desk.db',
    'C:\\ana@firm\\desk.db',
    'C://desk.db',
    '/mnt/smb:user=ana@firm/desk.db',
  ];
  expect(paths.filter(isAddress)).toEqual([]);
});

test('a kept address finds its certificate from any folder', () => {
  const { shown } = read('postgres://ana@localhost/desk?sslrootcert=package.json');
  expect(new URL(shown).searchParams.get('sslrootcert')).toBe(resolve('package.json'));
});

test.each([
  ['', 'Client has encountered a connection error and is not queryable', 'the connection was lost'],
  ['ECONNRESET', 'read ECONNRESET', 'the connection was lost'],
  ['', 'timeout expired', 'it did not answer in time'],
  ['ENOTFOUND', 'getaddrinfo ENOTFOUND db.example', 'no computer of that name was found'],
  ['57P03', 'the database system is starting up', 'its server is starting or stopping'],
])('the driver’s %s “%s” is put plainly', (code, message, why) => {
  expect(
    translateError({ code, message, rejectedByServer: false }, read('postgres://ana@db.example/desk')),
  ).toMatchObject({ problem: 'offline', message: expect.stringContaining(`cannot be reached (${why})`) });
});
