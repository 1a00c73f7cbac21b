import { Worker } from 'node:worker_threads';

import { Fault, type FaultData } from '../../../protocol/fault';
import { builtFile } from '../hdf5/built-file';
import type { Calls } from './worker/calls';

export interface ToWorker {
  number: number;
  method: keyof Calls | 'cancel';
  params?: unknown;
}

export type FromWorker = { number: number } & (
  { result: unknown } | { fault: FaultData } | { done: number }
);

interface Control {
  signal?: AbortSignal | undefined;
  onProgress?: (done: number) => void;
}

const waiting = new Map<number, (message: FromWorker) => void>();
const running = new Set<Promise<unknown>>();
let worker: Worker | undefined;
let asked = 0;

function start(): Worker {
  const env = { ...process.env, AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED: 'true' };
  const fresh = new Worker(builtFile('remote.cjs'), { execArgv: ['--no-warnings'], env });
  const fail = (error: unknown): void => {
    worker = undefined;
    const fault = Fault.from(error).at('the thread that fetches has stopped').toData();
    for (const [number, hear] of waiting) hear({ number, fault });
  };
  return fresh
    .on('error', fail)
    .on('message', (message: FromWorker) => waiting.get(message.number)?.(message));
}

/** Resolves once the calls so far have ended, and so what was fetched is in the cache. */
export async function settled(): Promise<void> {
  await Promise.allSettled(running);
}

/** The thread starts at first use, and keeps the process alive only while it has work. */
export function call<M extends keyof Calls>(
  method: M,
  params: Parameters<Calls[M]>[0],
  { signal, onProgress }: Control = {},
): Promise<Awaited<ReturnType<Calls[M]>>> {
  const [number, own] = [++asked, (worker ??= start())];
  const send = (message: ToWorker): void => own.postMessage(message);
  const cancel = (): void => send({ number, method: 'cancel' });

  const answer = new Promise<Awaited<ReturnType<Calls[M]>>>((resolve, reject) => {
    signal?.throwIfAborted();
    signal?.addEventListener('abort', cancel);
    waiting.set(number, (message) => {
      if ('done' in message) return onProgress?.(message.done);

      signal?.removeEventListener('abort', cancel);
      if (waiting.delete(number) && waiting.size === 0) own.unref();
      if ('fault' in message) reject(Fault.revive(message.fault));
      else resolve(message.result as Awaited<ReturnType<Calls[M]>>);
    });
    own.ref();
    send({ number, method, params });
  });
  running.add(answer);
  return answer.finally(() => running.delete(answer));
}
