/** The addresses of data that is elsewhere. One that is shown or stored never holds a secret. */

import { z } from 'zod';

import { Fault } from './fault';

export const OPTION_NAMES = [
  'endpoint',
  'region',
  'profile',
  'anon',
  'metadata',
  'bucket',
] as const;

export type Scheme = 'http' | 'https' | 's3' | 'gs' | 'hdf5';
export type AddressOptions = Partial<Record<(typeof OPTION_NAMES)[number], string | undefined>>;

export interface Address {
  scheme: Scheme;
  /** All between `://` and the options: a bucket and a key, a domain, or the rest of a web address. */
  path: string;
  options: AddressOptions;
}

export const secretSchema = z.object({
  /** What it opens: one signed address, or else a server or a bucket. */
  scope: z.string(),
  /** Or an access key and its secret. */
  user: z.string().optional(),
  password: z.string().optional(),
  /** The address with its signature. */
  url: z.string().optional(),
});

export type Secret = z.infer<typeof secretSchema>;

export const listingSchema = z.object({
  entries: z.array(
    z.object({
      name: z.string(),
      url: z.string(),
      isFolder: z.boolean(),
      size: z.number().optional(),
    }),
  ),
  /** Asks for the next page. */
  next: z.string().optional(),
});

export type Listing = z.infer<typeof listingSchema>;

const START = /^(https?|s3|gs|gcs|hdf5):\/\/(.*)$/is;
const SECRET_PARAMETER = /sig|token|key|secret|cred|pass|auth|policy|jwt|^code$|^x-(amz|goog)-/i;

/** As vaex, s3fs and pyarrow name them. */
const SYNONYMS: Partial<Record<string, string>> = {
  anonymous: 'anon',
  endpoint_override: 'endpoint',
  endpoint_url: 'endpoint',
  profile_name: 'profile',
  region_name: 'region',
  access_key: 'user',
  key: 'user',
  username: 'user',
  secret_key: 'password',
  secret: 'password',
};

export function isUrl(text: string): boolean {
  return START.test(text);
}

export function isWeb({ scheme }: Address): boolean {
  return scheme === 'http' || scheme === 'https';
}

function webUrl(text: string, what: string): URL {
  if (!URL.canParse(text)) throw new Fault(`${what} is not a valid address`);
  return new URL(text);
}

function parse(text: string): Address & Omit<Secret, 'scope'> {
  const [, given = '', rest = ''] = START.exec(text) ?? [];
  const scheme = given.toLowerCase().replace('gcs', 'gs') as Scheme;
  if (given === '')
    throw new Fault('an address starts with https://, http://, s3://, gs:// or hdf5://');
  const [, before = '', query = ''] = /^([^?]*)\??(.*)$/s.exec(rest) ?? [];

  if (scheme.startsWith('http')) {
    const { username, password } = webUrl(
      `${scheme}://${before.replace(/\/.*/s, '')}`,
      'the server',
    );
    const open = query
      .split('&')
      .filter((pair) => !SECRET_PARAMETER.test(pair.split('=')[0] ?? ''));
    const [place, kept] = [before.replace(/^[^/]*@/, ''), open.join('&')];
    return {
      ...{ scheme, options: {}, path: place + (kept && `?${kept}`) },
      ...(username && {
        user: decodeURIComponent(username),
        password: decodeURIComponent(password),
      }),
      ...(kept !== query && { url: `${scheme}://${place}?${query}` }),
    };
  }

  const pairs = [...new URLSearchParams(query.replaceAll('+', '%2B'))];
  const {
    user,
    password,
    token,
    scheme: way = 'https',
    cache,
    ...options
  } = Object.fromEntries(pairs.map(([name, value]) => [SYNONYMS[name] ?? name, value]));
  const unknown = Object.keys(options).find((name) => !OPTION_NAMES.some((own) => own === name));
  if (unknown)
    throw new Fault(`an address has no option "${unknown}"; they are ${OPTION_NAMES.join(', ')}`);

  if (token === 'anon') options.anon = 'true';
  for (const name of ['anon', 'metadata'])
    options[name] = /^(true|1|yes)$/i.test(options[name] ?? '') ? 'true' : '';
  if (options.endpoint) {
    const url = webUrl(options.endpoint.replace(/^(?!https?:\/\/)/i, `${way}://`), 'the endpoint');
    options.endpoint = (url.origin + url.pathname).replace(/\/$/, '');
  }
  return { scheme, path: before, options, user, password };
}

export function parseAddress(text: string): Address {
  const { scheme, path, options } = parse(text);
  return { scheme, path, options };
}

export function addressText({ scheme, path, options }: Address): string {
  const pairs = OPTION_NAMES.filter((name) => options[name]).map(
    (name) => `${name}=${(options[name] ?? '').replace(/[%&#]/g, encodeURIComponent)}`,
  );
  return `${scheme}://${path}${pairs.length > 0 ? '?' : ''}${pairs.join('&')}`;
}

/** The server or the bucket. */
export function scopeOf(address: Address): string {
  const { scheme, path, options } = address;
  const first = scheme === 'hdf5' ? '' : path.replace(/[/?].*/s, '');
  return addressText({ scheme, path: first, options: { endpoint: options.endpoint } });
}

/** `more` fills in the options that the text leaves out. */
export function withoutSecrets(
  text: string,
  more: AddressOptions = {},
): { url: string; secrets: Secret[] } {
  const { user, password, url: signed, ...own } = parse(text);
  const given = Object.entries(own.options).filter(([, value]) => value);
  const address = isWeb(own)
    ? own
    : parseAddress(addressText({ ...own, options: { ...more, ...Object.fromEntries(given) } }));
  const url = addressText(address);
  return {
    url,
    secrets: [
      ...(user ? [{ scope: scopeOf(address), user, password }] : []),
      ...(signed ? [{ scope: url, url: signed }] : []),
    ],
  };
}

/** The last part of a path or an address. */
export function nameIn(file: string): string {
  const path = isUrl(file) ? file.replace(/\?.*/s, '') : file;
  return /([^/]*)\/*$/.exec(path)?.[1] ?? path;
}

/** The pattern that lists just these files or addresses. Addresses share their options. */
export function patternFor(files: string[]): string {
  const [first = ''] = files;
  const paths = files.map((file) => (isUrl(file) ? parseAddress(file).path : file));
  const folder = paths[0]?.replace(/[^/]*$/, '') ?? '';
  const common = paths.every((path) => path.startsWith(folder)) ? folder : '';

  const escaped = (text: string): string => text.replace(/[\\*?[\]{}(),!]/g, '\\$&');
  const path = `${escaped(common)}{${paths.map((own) => escaped(own.slice(common.length))).join()}}`;
  return isUrl(first) ? addressText({ ...parseAddress(first), path }) : path;
}

export function isFolderAddress(text: string): boolean {
  return /^(s3|gs):\/\/([^/?]*|[^?]*\/)(\?|$)|^hdf5:\/\/([^?]*\/)?(\?|$)/.test(text);
}
