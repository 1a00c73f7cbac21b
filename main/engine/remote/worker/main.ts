/** The thread that fetches. It stays free while HDF5 and the kernels wait for their bytes. */

import { parentPort } from 'node:worker_threads';

import { Fault } from '../../../../protocol/fault';
import { tryAddon, type Fetch } from '../../hdf5/native/addon';
import type { FromWorker, ToWorker } from '../thread';
import { calls, readers } from './calls';

const PROGRESS_MS = 100;

const running = new Map<number, AbortController>();
const send = (message: FromWorker): void => parentPort?.postMessage(message);

async function serve(fetch: Fetch): Promise<void> {
  const [reader, ranges] = [readers.get(fetch.object), fetch.ranges()];
  try {
    if (!reader) throw new Fault('the file is closed');
    if (fetch.isAwaited && ranges[0]) fetch.answer(await reader.read(ranges[0]));
    else reader.expect(ranges);
  } catch (error) {
    fetch.fail(Fault.from(error).message);
  }
}

async function answer({ number, method, params }: ToWorker): Promise<void> {
  if (method === 'cancel') return running.get(number)?.abort();

  const controller = new AbortController();
  let toldAt = 0;
  function onProgress(done: number): void {
    if (performance.now() - toldAt < PROGRESS_MS) return;
    toldAt = performance.now();
    send({ number, done });
  }

  running.set(number, controller);
  try {
    send({
      number,
      result: await calls[method](params as never, { signal: controller.signal, onProgress }),
    });
  } catch (error) {
    send({ number, fault: Fault.from(error).toData() });
  } finally {
    running.delete(number);
  }
}

// Were this thread to end, the readers that wait for it would never go on. Its calls time out instead.
process.on('uncaughtException', () => undefined);

const addon = tryAddon();
if (typeof addon !== 'string') addon.serveFetches((fetch) => void serve(fetch));
parentPort?.on('message', (message: ToWorker) => void answer(message));
