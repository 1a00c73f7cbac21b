import { readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';

import { Fault } from '../../../../protocol/fault';
import type { Access } from '../access';
import { request } from '../request';
import { Passing, retrying } from '../retry';

type Query = Record<string, string | number | undefined>;

/** As h5pyd finds it: in the environment, or else in `~/.hscfg`. */
function setting(name: string): string | undefined {
  try {
    const pattern = new RegExp(`^\\s*${name}\\s*=\\s*(?!none\\s*$)(\\S.*?)\\s*$`, 'im');
    return process.env[name] ?? pattern.exec(readFileSync(join(homedir(), '.hscfg'), 'utf8'))?.[1];
  } catch {
    return undefined;
  }
}

export class HsdsClient {
  /** Lasts, for the reason that native/src/pages/remote.rs gives. */
  failure: string | null = null;
  private readonly endpoint: string;
  private readonly login: Pick<Access, 'user' | 'password'>;

  constructor(private readonly access: Access) {
    const { options, user, password } = access;
    const usual = setting('HS_ENDPOINT')?.replace(/\/$/, '');
    const endpoint = options.endpoint ?? usual;
    if (endpoint === undefined)
      throw new Fault('HSDS needs an endpoint, as in hdf5://home/a.h5?endpoint=https://host');

    this.endpoint = endpoint;
    // The usual password is for the usual server alone.
    const isUsual = usual === undefined || usual === endpoint;
    this.login = options.anon
      ? {}
      : user || !isUsual
        ? { user, password }
        : { user: setting('HS_USERNAME'), password: setting('HS_PASSWORD') };
  }

  async json<T>(path: string, query: Query = {}): Promise<T> {
    const { bytes } = await this.get(path, query, 'application/json');
    try {
      // A fill value may be Python's NaN, and a member of an enum larger than a double can hold.
      const text = bytes
        .toString()
        .replace(
          /"(?:[^"\\]|\\.)*"|(NaN|-?Infinity|-?\d{16,}(?![.\deE]))|[-\d.eE+]+/g,
          (all, odd?: string) => (odd ? `"${odd}"` : all),
        );
      return JSON.parse(text) as T;
    } catch {
      throw new Fault('the server does not answer as HSDS does');
    }
  }

  /** Where HSDS has no binary form, it answers in JSON. */
  async get(
    path: string,
    query: Query,
    accept = 'application/octet-stream',
  ): Promise<{ bytes: Buffer; isJson: boolean }> {
    if (this.failure) throw new Fault(this.failure);
    const { path: domain, options } = this.access;
    const url = new URL(this.endpoint + path);
    for (const [name, value] of Object.entries<Query[string]>({
      domain: `/${domain}`,
      bucket: options.bucket ?? setting('HS_BUCKET'),
      ...query,
    }))
      if (value !== undefined) url.searchParams.set(name, String(value));

    return retrying(async ({ signal, alive }) => {
      const answer = await request(url, { headers: { accept }, signal, ...this.login });
      const parts = [];
      for await (const part of answer as AsyncIterable<Buffer>) {
        alive();
        parts.push(part);
      }
      return {
        bytes: Buffer.concat(parts),
        isJson: /json/.test(answer.headers['content-type'] ?? ''),
      };
    }).catch((error: unknown) => {
      if (error instanceof Passing) this.failure = error.message;
      throw error;
    });
  }
}
