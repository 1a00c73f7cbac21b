import { createHash } from 'node:crypto';
import { open } from 'node:fs/promises';
import type { Readable } from 'node:stream';

import {
  AbortMultipartUploadCommand,
  CompleteMultipartUploadCommand,
  CreateMultipartUploadCommand,
  GetObjectCommand,
  HeadObjectCommand,
  ListBucketsCommand,
  ListObjectsV2Command,
  S3Client,
  UploadPartCommand,
  type S3ClientConfig,
} from '@aws-sdk/client-s3';
import {
  createCredentialChain,
  fromEnv,
  fromHttp,
  fromIni,
  fromInstanceMetadata,
  fromTokenFile,
} from '@aws-sdk/credential-providers';
import { LRUCache } from 'lru-cache';

import { ahead } from '../../jobs/ahead';
import type { Access } from '../access';
import { patiently, retrying } from '../retry';
import { bucketAndKey, PAGE_SIZE, rangeHeader, type Store, type Upload } from './store';

const SMALLEST_PART = 8 * 2 ** 20;
const MOST_PARTS = 10_000;
const PARTS_AT_ONCE = 4;
const SLOWEST_BYTES_A_MS = 20;
const USUAL_REGION = 'us-east-1';

const clients = new LRUCache<string, S3Client>({ max: 16 });

/** The usual chain, less the services of a cloud machine, which are asked only on request. */
function identityOf({
  user,
  password = '',
  options: { anon, profile, metadata },
}: Access): S3ClientConfig {
  if (anon)
    return {
      credentials: { accessKeyId: '', secretAccessKey: '' },
      signer: { sign: (request) => Promise.resolve(request) },
    };
  if (user) return { credentials: { accessKeyId: user, secretAccessKey: password } };
  if (profile) return { credentials: fromIni({ profile }) };

  const ofMachine = metadata ? [fromHttp({}), fromInstanceMetadata()] : [];
  return {
    credentials: createCredentialChain(fromEnv(), fromIni(), fromTokenFile(), ...ofMachine),
  };
}

async function clientFor(access: Access): Promise<S3Client> {
  const { options, user, password } = access;
  const key = JSON.stringify([options, user, password]);
  const known = clients.get(key);
  if (known) return known;

  const { endpoint, profile } = options;
  const common = { profile, defaultsMode: 'standard' } as const;
  const client = new S3Client({
    ...common,
    ...identityOf(access),
    region:
      options.region ?? (await new S3Client(common).config.region().catch(() => USUAL_REGION)),
    endpoint,
    forcePathStyle: Boolean(
      endpoint ?? process.env.AWS_ENDPOINT_URL_S3 ?? process.env.AWS_ENDPOINT_URL,
    ),
    followRegionRedirects: true,
    maxAttempts: 1,
    // Many stores that speak S3 know none of the newer checksums.
    requestChecksumCalculation: 'WHEN_REQUIRED',
    responseChecksumValidation: 'WHEN_REQUIRED',
  });
  clients.set(key, client);
  return client;
}

async function upload(
  client: S3Client,
  place: { Bucket: string; Key: string },
  request: Upload,
): Promise<string> {
  const { size, replaces, signal, onProgress, confirm } = request;
  const partSize = Math.max(SMALLEST_PART, Math.ceil(size / MOST_PARTS));
  const { UploadId } = await retrying(({ signal: abortSignal }) =>
    client.send(new CreateMultipartUploadCommand(place), { abortSignal }),
  );
  const [file, ending] = [await open(request.file), new AbortController()];

  async function send(at: number): Promise<{ PartNumber: number; ETag: string | undefined }> {
    const [PartNumber, Body] = [at + 1, Buffer.alloc(Math.min(partSize, size - at * partSize))];
    await file.read(Body, 0, Body.length, at * partSize);
    const { ETag } = await retrying(
      async ({ signal: abortSignal, alive }) => {
        const command = new UploadPartCommand({
          ...place,
          UploadId,
          PartNumber,
          Body,
          ContentMD5: createHash('md5').update(Body).digest('base64'),
        });
        // The client tells nothing of a part on its way, so a part gets the time of a slow line.
        const timer = setInterval(alive, 1000);
        setTimeout(() => clearInterval(timer), Body.length / SLOWEST_BYTES_A_MS).unref();
        return client.send(command, { abortSignal }).finally(() => clearInterval(timer));
      },
      AbortSignal.any([signal, ending.signal]),
    );
    return { PartNumber, ETag };
  }

  try {
    const Parts = [];
    onProgress(0);
    for await (const part of ahead(
      Array(Math.ceil(size / partSize) || 1).keys(),
      PARTS_AT_ONCE,
      send,
    ))
      onProgress(Math.min(size, Parts.push(part) * partSize));

    await confirm();
    signal.throwIfAborted();
    const condition = replaces === null ? { IfNoneMatch: '*' } : { IfMatch: replaces };
    const command = new CompleteMultipartUploadCommand({
      ...place,
      ...condition,
      UploadId,
      MultipartUpload: { Parts },
    });
    return (
      (await retrying(({ signal: abortSignal }) => client.send(command, { abortSignal }))).ETag ??
      ''
    );
  } catch (error) {
    ending.abort();
    await patiently(() =>
      client.send(new AbortMultipartUploadCommand({ ...place, UploadId })),
    ).catch(() => undefined);
    throw error;
  } finally {
    await file.close();
  }
}

export async function s3Store(access: Access): Promise<Store> {
  const [client, [Bucket, Key]] = [await clientFor(access), bucketAndKey(access)];
  return {
    async stat({ signal: abortSignal }) {
      const { ContentLength = NaN, ETag } = await client.send(
        new HeadObjectCommand({ Bucket, Key }),
        { abortSignal },
      );
      return { size: ContentLength, version: ETag };
    },

    async get({ signal: abortSignal }, range, IfMatch) {
      const command = new GetObjectCommand({ Bucket, Key, IfMatch, Range: rangeHeader(range) });
      const { Body, ContentRange, ETag } = await client.send(command, { abortSignal });
      return { body: Body as Readable, range: ContentRange, version: ETag };
    },

    async list({ signal: abortSignal }, ContinuationToken, isFlat) {
      if (Bucket === '') {
        const page = await client.send(new ListBucketsCommand({ ContinuationToken }), {
          abortSignal,
        });
        return {
          entries: (page.Buckets ?? []).map(({ Name }) => ({ key: `${Name}/` })),
          next: page.ContinuationToken,
        };
      }

      const wanted = {
        Bucket,
        Prefix: Key,
        ContinuationToken,
        MaxKeys: PAGE_SIZE,
        Delimiter: isFlat ? undefined : '/',
      };
      const {
        CommonPrefixes = [],
        Contents = [],
        NextContinuationToken: next,
      } = await client.send(new ListObjectsV2Command(wanted), { abortSignal });
      const folders = CommonPrefixes.map(({ Prefix: key = '' }) => ({ key }));
      return {
        entries: [...folders, ...Contents.map(({ Key: key = '', Size: size }) => ({ key, size }))],
        next,
      };
    },

    upload: (request) => upload(client, { Bucket, Key }, request),
  };
}
