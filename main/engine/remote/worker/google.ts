import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { PassThrough } from 'node:stream';
import { pipeline } from 'node:stream/promises';

import { Storage, type File, type GetFilesOptions } from '@google-cloud/storage';
import { LRUCache } from 'lru-cache';

import { Fault } from '../../../../protocol/fault';
import type { Access } from '../access';
import { request } from '../request';
import { patiently, retrying, Status } from '../retry';
import { bucketAndKey, PAGE_SIZE, type Store, type Upload } from './store';

const PART = 8 * 2 ** 20;
/** The client sends no credentials to an endpoint that it takes for another's, as it does this spelling of its own. */
const WITHOUT_CREDENTIALS = 'https://storage.googleapis.com:443';

const clients = new LRUCache<string, Storage>({ max: 16 });

/** Only the client itself can resume an upload. All else is retried as for any store. */
function clientFor({ options }: Access, autoRetry = false): Storage {
  const { endpoint, anon, metadata } = options;
  process.env.METADATA_SERVER_DETECTION = metadata ? 'assume-present' : 'none';

  const key = JSON.stringify([options, autoRetry]);
  const client =
    clients.get(key) ??
    new Storage({
      apiEndpoint: endpoint ?? (anon ? WITHOUT_CREDENTIALS : undefined),
      // Objects need no project, and without one the client would go and look for it.
      projectId: 'unused',
      retryOptions: { autoRetry, maxRetries: 4, maxRetryDelay: 4 },
    });
  clients.set(key, client);
  return client;
}

async function upload(
  object: File,
  { file, size, replaces, signal, onProgress, confirm }: Upload,
): Promise<string> {
  const preconditionOpts = { ifGenerationMatch: replaces ?? 0 };
  const [uri] = await retrying(() => object.createResumableUpload({ preconditionOpts }));

  async function* parts(alive: () => void): AsyncGenerator<Buffer> {
    let done = 0;
    for await (const part of createReadStream(file, {
      highWaterMark: 2 ** 18,
    }) as AsyncIterable<Buffer>) {
      alive();
      onProgress(done);
      if ((done += part.length) === size) await confirm();
      yield part;
    }
  }

  try {
    await patiently(({ signal: stop, alive }) => {
      const options = { uri, offset: 0, preconditionOpts, chunkSize: PART, validation: 'md5' };
      const target = object.createWriteStream({ ...options, metadata: { contentLength: size } });
      return pipeline(parts(alive), target.on('progress', alive), { signal: stop });
    }, signal);
    return String(object.metadata.generation);
  } catch (error) {
    await patiently((attempt) => request(new URL(uri), { method: 'DELETE', ...attempt })).then(
      (answer) => answer.resume(),
      () => undefined,
    );
    throw error;
  }
}

export function googleStore(access: Access): Store {
  const [name, key] = bucketAndKey(access);
  if (name === '') throw new Fault('the address needs a bucket, as in gs://bucket/');
  const bucket = clientFor(access).bucket(name);

  const stat: Store['stat'] = async () => {
    const [{ size, generation }] = await bucket.file(key).getMetadata();
    return { size: Number(size), version: String(generation) };
  };
  return {
    stat,

    async get(attempt, range, version) {
      const wanted = range && { start: range[0], end: range[1] - 1 };
      const stream = bucket
        .file(key)
        .createReadStream({ ...wanted, validation: false, decompress: false });
      const body = new PassThrough();
      const answered = once(stream, 'response') as Promise<
        [{ statusCode: number; headers: Record<string, string | undefined> }]
      >;
      pipeline(stream, body, attempt).catch(() => undefined);

      const [{ statusCode, headers }] = await answered;
      if (statusCode >= 300) throw new Status(statusCode);
      // An emulator may not name the generation. It has then still been that one after the answer.
      const generation = headers['x-goog-generation'] ?? (version && (await stat(attempt)).version);
      return { body, range: headers['content-range'], version: generation };
    },

    async list(_, pageToken, isFlat) {
      const wanted: GetFilesOptions = { prefix: key, autoPaginate: false, maxResults: PAGE_SIZE };
      const [files, next, answer] = await bucket.getFiles({
        ...wanted,
        ...(pageToken && { pageToken }),
        ...(!isFlat && { delimiter: '/' }),
      });
      const folders = ((answer as { prefixes?: string[] }).prefixes ?? []).map((prefix) => ({
        key: prefix,
      }));
      return {
        entries: [
          ...folders,
          ...files.map((file) => ({ key: file.name, size: Number(file.metadata.size) })),
        ],
        next: (next as GetFilesOptions | null)?.pageToken,
      };
    },

    upload: (wanted) => upload(clientFor(access, true).bucket(name).file(key), wanted),
  };
}
