// A web server on loopback that serves a folder by ranges under /files/, and hands any other request
// on to a store. Its parent sets the rules by which it fails, and asks for its counts.

import { Buffer } from 'node:buffer';
import { once } from 'node:events';
import { createReadStream, statSync } from 'node:fs';
import { createServer, request } from 'node:http';
import { join } from 'node:path';
import process from 'node:process';
import { setTimeout as sleep } from 'node:timers/promises';
import { URL } from 'node:url';

const [folder] = process.argv.slice(2);
let [rules, counts, state, underWay] = [{}, {}, 1, 0];

function random() {
  state = (state * 48271) % 2147483647;
  return state / 2147483647;
}

function fromFolder({ method, headers }, name) {
  const file = join(folder, name);
  const stats = statSync(file, { throwIfNoEntry: false });
  if (!stats) return { status: 404 };

  const etag = `"${stats.size}-${stats.mtimeMs}"`;
  const [, first, last] = (!rules.ignoresRanges && /(\d+)-(\d+)/.exec(headers.range)) || [];
  const [start, end] = [Number(first ?? 0), Math.min(stats.size - 1, last ?? Infinity)];
  return {
    status: first ? 206 : 200,
    headers: {
      'content-length': end + 1 - start,
      ...(!rules.hasNoVersions && { etag }),
      ...(first && { 'content-range': `bytes ${start}-${end}/${stats.size}` }),
    },
    body: method === 'GET' && createReadStream(file, { start, end, highWaterMark: 2 ** 20 }),
  };
}

async function answerTo(asked) {
  const { pathname, search } = new URL(asked.url, 'http://here');
  const login = `Basic ${Buffer.from(rules.login ?? '').toString('base64')}`;
  if (rules.login && asked.headers.authorization !== login) return { status: 401 };
  if (rules.signature && (search !== rules.signature || asked.method === 'HEAD'))
    return { status: 403 };
  if (pathname === '/circle') return { status: 302, headers: { location: '/circle' } };
  if (pathname.startsWith('/moved/'))
    return { status: 307, headers: { location: pathname.replace('moved', 'files') } };
  if (pathname.startsWith('/files/'))
    return fromFolder(asked, decodeURIComponent(pathname.slice(7)));

  const { method, headers } = asked;
  const body = await new Promise((resolve, reject) =>
    asked.pipe(request(rules.store + asked.url, { method, headers }, resolve).on('error', reject)),
  );
  return { status: body.statusCode, headers: body.headers, body };
}

/** A request belongs to the counts of the time when it came, however late it is answered. */
async function serve(asked, answer, counts) {
  if (asked.url === '/last') return void answer.end();
  counts.requests++;
  counts.methods[asked.method] = (counts.methods[asked.method] ?? 0) + 1;
  counts.mostAtOnce = Math.max(counts.mostAtOnce, ++underWay);
  answer.on('close', () => underWay--);
  if (asked.url.includes('/query?')) counts.queries++;
  if (asked.headers.authorization) counts.logins.push(asked.headers.authorization);

  const { faults = [], rate = 1, after = 0, upTo = Infinity, delay, hangsFrom } = rules;
  const fault =
    counts.requests > after &&
    counts.requests <= upTo &&
    random() < rate &&
    faults[Math.floor(random() * faults.length)];
  if (fault) counts.faults++;
  if (delay) await sleep(delay);
  if (fault === 'hang' || Number(/\d+/.exec(asked.headers.range)) >= hangsFrom) return;
  if (fault === 'drop') return void answer.destroy();
  if (typeof fault === 'number') return void answer.writeHead(fault).end();

  const { status, headers = {}, body } = await answerTo(asked);
  answer.writeHead(status, headers);
  if (!body) return void answer.end();
  answer.on('close', () => body.destroy());
  if (fault === 'short' && headers['content-length'] > 1 && asked.method === 'GET')
    return void body.once('data', (part) =>
      answer.write(part.subarray(0, part.length >> 1), () => answer.destroy()),
    );
  body.on('data', ({ length }) => (counts.bytes += length)).pipe(answer);
}

function reset(fresh) {
  const old = counts;
  counts = { requests: 0, bytes: 0, faults: 0, queries: 0, mostAtOnce: 0, methods: {}, logins: [] };
  [rules, state] = [fresh, 7919 * (fresh.seed ?? 1)];
  return old;
}

reset({});
const server = createServer((asked, answer) =>
  serve(asked, answer, counts).catch(() => answer.destroy()),
);
await once(server.listen(0, '127.0.0.1'), 'listening');
const url = `http://127.0.0.1:${server.address().port}`;

process.on('disconnect', () => process.exit());
process.on('message', (fresh) => {
  // Requests that were sent and are not heard yet come before this one, and so before the new rules.
  request(`${url}/last`, { agent: false }, (answer) => {
    answer.resume();
    process.send(reset(fresh));
  }).end();
});
process.send(url);
