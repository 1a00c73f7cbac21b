import type { IncomingMessage } from 'node:http';

import type { Access } from '../access';
import { request } from '../request';
import { Status } from '../retry';
import { rangeHeader, type Store } from './store';

function versionIn({ headers }: IncomingMessage): string | undefined {
  return headers.etag ?? headers['last-modified'];
}

export function webStore({ scheme, path, url: signed, user, password }: Access): Store {
  const url = new URL(signed ?? `${scheme}://${path}`);
  return {
    async stat({ signal }) {
      // A signed address is signed for GET alone.
      const head = await request(url, { method: 'HEAD', signal, user, password }).catch(
        (error: unknown) => {
          if (!(error instanceof Status) || error.status >= 502) throw error;
        },
      );
      head?.resume();
      const answer = head?.headers['content-length']
        ? head
        : await request(url, { headers: { range: 'bytes=0-0' }, signal, user, password });
      if (answer !== head) answer.destroy();

      const { 'content-range': range, 'content-length': length } = answer.headers;
      return { size: Number(range?.split('/')[1] ?? length), version: versionIn(answer) };
    },

    async get({ signal }, range, version) {
      const headers = {
        ...(range && { range: rangeHeader(range) }),
        ...(version?.startsWith('"') && { 'if-match': version }),
      };
      const body = await request(url, { headers, signal, user, password });
      return { body, range: body.headers['content-range'], version: versionIn(body) };
    },
  };
}
