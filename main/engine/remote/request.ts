import http, { type IncomingMessage, type OutgoingHttpHeaders } from 'node:http';
import https from 'node:https';

import { Fault } from '../../../protocol/fault';
import type { Access } from './access';
import { Status } from './retry';

const MOST_REDIRECTS = 10;

interface Request extends Pick<Access, 'user' | 'password'> {
  method?: string;
  headers?: OutgoingHttpHeaders;
  signal: AbortSignal;
}

/** A successful answer, whose body the caller reads or destroys. The password stays with the first server. */
export async function request(
  first: URL,
  { method = 'GET', headers, signal, user, password = '' }: Request,
): Promise<IncomingMessage> {
  for (let [url, left] = [first, MOST_REDIRECTS]; left >= 0; left--) {
    const auth = user && url.origin === first.origin ? `${user}:${password}` : undefined;
    const options = {
      method,
      auth,
      signal,
      headers: { 'accept-encoding': 'identity', ...headers },
    };
    const answer = await new Promise<IncomingMessage>((resolve, reject) => {
      (url.protocol === 'https:' ? https : http)
        .request(url, options, resolve)
        .on('error', reject)
        .end();
    });

    const {
      statusCode: status = 0,
      headers: { location },
    } = answer;
    if (status < 300) return answer;
    answer.on('error', () => undefined).resume();
    if (status >= 400 || location === undefined) throw new Status(status);

    const next = new URL(location, url);
    if (next.protocol !== 'https:' && next.protocol !== url.protocol)
      throw new Fault('the server redirects to an address that is not secure');
    url = next;
  }
  throw new Fault(`the server redirects more than ${MOST_REDIRECTS} times`);
}
