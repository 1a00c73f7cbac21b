/** Time-outs, retries, and what went wrong in plain words. A client's own message may quote a secret. */

import { setTimeout as sleep } from 'node:timers/promises';

import { Fault } from '../../../protocol/fault';

const ATTEMPTS = 5;
const FIRST_PAUSE_MS = 100;
const USUAL_PATIENCE_S = 30;

const NETWORK_CAUSES: Partial<Record<string, string>> = {
  ENOTFOUND: 'the name of the server is not known',
  EAI_AGAIN: 'the name of the server could not be looked up',
  ECONNREFUSED: 'the server takes no connections',
  ENETUNREACH: 'there is no network',
  EHOSTUNREACH: 'the server cannot be reached',
};

/** An answer that is no success. */
export class Status extends Error {
  constructor(readonly status: number) {
    super(`status ${status}`);
  }
}

/** A fault that another attempt may not meet. */
export class Passing extends Fault {}

export function changedFault(): Fault {
  return new Fault('the object has changed on the server since it was opened', {
    code: 'changedOnDisk',
  });
}

interface ClientError {
  name?: string;
  status?: unknown;
  code?: unknown;
  $metadata?: { httpStatusCode?: number };
  response?: { status?: number };
}

export function statusOf(error: unknown): number | undefined {
  const { status, code, $metadata, response } = error as ClientError;
  return [status, code, $metadata?.httpStatusCode, response?.status].find(
    (one): one is number => typeof one === 'number' && one >= 300,
  );
}

function faultOf(error: unknown): Fault {
  if (error instanceof Fault) return error;
  const [status, { name = '', code }] = [statusOf(error), error as ClientError];

  if (name === 'NoSuchBucket')
    return new Fault('there is no such bucket (404)', { code: 'notFound' });
  if (status === 404 || status === 410)
    return new Fault(`there is nothing at this address (${status})`, { code: 'notFound' });
  if (status === 401)
    return new Fault('the server wants credentials, or does not accept these (401)');
  if (status === 403)
    return new Fault('access is denied (403); the credentials or the permissions do not allow it');
  if (status === 412 || status === 416) return changedFault();
  if (status && (status >= 500 || status === 408 || status === 429))
    return new Passing(`the server is busy or failing (${status})`);
  if (status) return new Fault(`the server refuses the request (${status})`);

  if (/^(Credentials|Token)ProviderError$/.test(name))
    return new Fault(
      'no credentials were found; choose a profile, or anonymous access for public data',
    );
  if (/CERT|SSL|TLS|^EPROTO$|UNABLE_TO/.test(String(code)))
    return new Fault(`the connection to the server cannot be trusted (${String(code)})`);
  return new Passing(NETWORK_CAUSES[String(code)] ?? 'the connection to the server broke');
}

export interface Attempt {
  signal: AbortSignal;
  /** Bytes have moved, so the time starts anew. */
  alive: () => void;
}

/** One attempt, which ends when nothing has moved for too long, even if its client hears no signal. */
export async function patiently<T>(
  work: (attempt: Attempt) => Promise<T>,
  outer?: AbortSignal,
): Promise<T> {
  const seconds = Number(process.env.H5DESK_TIMEOUT) || USUAL_PATIENCE_S;
  const own = new AbortController();
  const cancel = (): void => own.abort(new Fault('Cancelled', { code: 'cancelled' }));
  const timer = setTimeout(
    () => own.abort(new Passing(`the server did not answer for ${seconds} s`)),
    1000 * seconds,
  );
  const stopped = new Promise<never>((_, reject) =>
    own.signal.addEventListener('abort', () => reject(own.signal.reason as Fault)),
  );

  outer?.addEventListener('abort', cancel);
  if (outer?.aborted) cancel();
  try {
    return await Promise.race([
      stopped,
      work({ signal: own.signal, alive: () => void timer.refresh() }),
    ]);
  } catch (error) {
    throw faultOf(error);
  } finally {
    clearTimeout(timer);
    outer?.removeEventListener('abort', cancel);
  }
}

export async function retrying<T>(
  work: (attempt: Attempt) => Promise<T>,
  signal?: AbortSignal,
): Promise<T> {
  for (let number = 1; ; number++) {
    try {
      return await patiently(work, signal);
    } catch (error) {
      if (!(error instanceof Passing)) throw error;
      if (number === ATTEMPTS)
        throw new Passing(`${error.message}, in each of ${ATTEMPTS} attempts`);
      await sleep(FIRST_PAUSE_MS * 2 ** (number - 1) * (0.75 + Math.random() / 2));
    }
  }
}
