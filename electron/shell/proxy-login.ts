/** The user names and passwords of proxies. They are held in this process's memory, and nowhere else. */
import type { ClientRequest } from 'electron';
import { ProxyLoginError } from '../desk/public/download';
import type { ProxyLogin } from '../runtime/protocol';

const logins = new Map<string, ProxyLogin | 'refused'>();

/** Requests take turns to offer a login, so that a wrong password is tried once, and cannot lock the account. */
let queue: Promise<unknown> = Promise.resolve();

export const setProxyLogin = (login: ProxyLogin): void => void logins.set(login.proxy, login);

/** `answered` settles once the request has a reply or has failed; `fail` makes it fail. */
export function answerProxy(request: ClientRequest, answered: Promise<unknown>, fail: (error: Error) => void): void {
  let offered = false;
  let finished = false;
  const settled = answered.catch(() => undefined).then(() => (finished = true));

  request.on('login', ({ isProxy, host, port }, callback) => {
    if (!isProxy) return callback();
    const proxy = `${host}:${port}`;
    function giveUp(): void {
      const reason = logins.has(proxy) ? 'refused the user name and password' : 'wants a user name and password';
      fail(new ProxyLoginError(`the proxy ${proxy} ${reason}`, proxy));
      callback();
    }
    if (offered) {
      logins.set(proxy, 'refused');
      return giveUp();
    }
    offered = true;
    queue = queue.then(() => {
      const login = logins.get(proxy);
      if (finished) return undefined;
      if (typeof login === 'object') callback(login.user, login.password);
      else giveUp();
      return settled;
    });
  });
}
