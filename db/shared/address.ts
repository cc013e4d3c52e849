/** A shared desk's address, read as PostgreSQL's own tools read one, with the same environment variables. */
import { userInfo } from 'node:os';
import { resolve } from 'node:path';
import { parse } from 'pg-connection-string';
import { InputError } from '../../core/api/basics';

const TLS_MODES = ['disable', 'require', 'verify-ca', 'verify-full'] as const;

export interface Address {
  host: string;
  port: number;
  database: string;
  user: string;
  /** Held in memory alone. */
  password: string | undefined;
  tls: {
    mode: (typeof TLS_MODES)[number];
    ca?: string | undefined;
    cert?: string | undefined;
    key?: string | undefined;
  };
  /** All but the password: fit to show, to keep, and to connect with again. */
  shown: string;
}

const FROM_ENVIRONMENT = {
  sslmode: 'PGSSLMODE',
  sslrootcert: 'PGSSLROOTCERT',
  sslcert: 'PGSSLCERT',
  sslkey: 'PGSSLKEY',
};
const KEPT_OPTIONS = Object.keys(FROM_ENVIRONMENT);
const OPTIONS = [...KEPT_OPTIONS, 'host', 'port', 'user', 'password'];

const isLocalHost = (host: string): boolean => /^(\/.*|localhost|127(\.\d{1,3}){3}|::1)$/i.test(host);

const addressError = (why: string): InputError => new InputError(`The shared desk’s address ${why}`, 'address');

/** It never repeats the text, in which a password that was not escaped could stand anywhere. */
const malformed = (): InputError =>
  addressError(
    'must read postgres://user@host:port/database. In a password there, write @ / ? # & % as %40 %2F %3F %23 %26 %25.',
  );

function tlsMode(given: string | null, host: string, hasFiles: boolean): Address['tls']['mode'] {
  if (!given || given === 'prefer' || given === 'allow')
    return isLocalHost(host) && !hasFiles ? 'disable' : 'verify-full';
  const mode = TLS_MODES.find((known) => known === given);
  if (!mode) throw addressError(`has an sslmode that is none of ${TLS_MODES.join(', ')}`);
  return mode;
}

const asQuery = (options: URLSearchParams): string => options.toString().replaceAll('+', '%20').replaceAll('%2F', '/');

function parseUrl(text: string): ReturnType<typeof parse> {
  try {
    return parse(text);
  } catch (error) {
    const { path } = error as NodeJS.ErrnoException;
    throw path ? addressError(`names a certificate file that cannot be read: ${path}`) : malformed();
  }
}

/** Refuses whatever could leave a password, or a piece of one, in a part that is shown. */
function split(text: string): { start: string; options: URLSearchParams } {
  const [, start = '', rest = ''] =
    /^(postgres(?:ql)?:\/\/[^/?#]*(?:\/[^?#@=:]*)?)(?:\?([^#]*))?$/i.exec(text.trim().replaceAll(' ', '%20')) ?? [];
  // As in libpq, a plus sign is itself.
  const options = new URLSearchParams(rest.replaceAll('+', '%2B'));
  const isStray = ([name, value]: string[]): boolean =>
    !/^\w+$/.test(name) || (name !== 'password' && /password\s*=/i.test(value));
  const server = start.slice(start.lastIndexOf('@') + 1);
  if (!start || /%(?![\da-f]{2})/i.test(text) || server.includes('=') || [...options].some(isStray)) throw malformed();
  if ([...options.keys()].some((name) => !OPTIONS.includes(name)))
    throw addressError(`takes only the options ${OPTIONS.join(', ')}`);
  return { start, options };
}

/** A kept address must find its certificates from any working folder. */
const withAbsolutePath = ([name, value]: [string, string]): [string, string] => [
  name,
  name === 'sslmode' || value === '' ? value : resolve(value),
];

export function readAddress(text: string, password?: string, env: NodeJS.ProcessEnv = process.env): Address {
  const { start, options } = split(text);
  const kept = new URLSearchParams([...options].filter(([name]) => KEPT_OPTIONS.includes(name)).map(withAbsolutePath));
  for (const [name, variable] of Object.entries(FROM_ENVIRONMENT))
    if (!options.has(name) && env[variable]) options.set(name, env[variable]);
  const mode = options.get('sslmode');
  options.delete('sslmode');

  const given = parseUrl(`${start}?${asQuery(options)}`);
  const host = given.host || env.PGHOST || 'localhost';
  const port = Number(given.port || env.PGPORT || 5432);
  if (!Number.isInteger(port) || port < 1 || port > 65535) throw malformed();
  const user = given.user || env.PGUSER || userInfo().username;
  const database = given.database || env.PGDATABASE || user;
  const files = typeof given.ssl === 'object' ? given.ssl : undefined;
  const server = host.includes(':') ? `[${host}]` : encodeURIComponent(host);
  const tls = {
    mode: tlsMode(mode, host, files !== undefined),
    ca: files?.ca,
    cert: files?.cert ?? undefined,
    key: files?.key,
  };
  if (tls.mode === 'verify-ca' && !tls.ca) throw addressError('needs an sslrootcert to go with sslmode=verify-ca');
  return {
    host,
    port,
    database,
    user,
    password: password || given.password || env.PGPASSWORD || undefined,
    tls,
    shown: `postgres://${encodeURIComponent(user)}@${server}:${port}/${encodeURI(database)}${kept.size > 0 ? `?${asQuery(kept)}` : ''}`,
  };
}
