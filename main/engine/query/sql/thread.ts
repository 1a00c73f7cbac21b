import { randomUUID } from 'node:crypto';
import { mkdirSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { MessageChannel, Worker } from 'node:worker_threads';

import { Fault } from '../../../../protocol/fault';
import { builtFile } from '../../hdf5/built-file';
import { spillFolder } from '../../jobs/spill';
import type { Batch, Call, Calls, FromWorker, Want, WorkerStart } from './messages';

const SPILL_PREFIX = 'h5desk-sql-';

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ESRCH';
  }
}

/** A private folder. Those of engines that crashed are removed on the way. */
function newSpillFolder(): string {
  const folder = join(spillFolder(), `${SPILL_PREFIX}${process.pid}-${randomUUID()}`);
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    for (const name of readdirSync(spillFolder())) {
      const pid = name.startsWith(SPILL_PREFIX) ? parseInt(name.slice(SPILL_PREFIX.length)) : 0;
      if (pid > 0 && !isRunning(pid)) rmSync(join(spillFolder(), name), { recursive: true });
    }
  } catch {
    // Most queries never spill, and one that must will name the folder in its error.
  }
  return folder;
}

/** The engine's end of a thread that runs DuckDB. While nothing is asked of it, it keeps no process alive. */
export class Thread {
  private readonly worker: Worker;
  private readonly folder = newSpillFolder();
  private readonly pending = new Map<number, [(result: never) => void, (fault: Fault) => void]>();
  private numbers = 0;
  failure: Fault | undefined;

  /** `serve` never fails. */
  constructor(serve: (want: Want) => Promise<Batch>) {
    const { port1, port2: batches } = new MessageChannel();
    const sent = new Int32Array(new SharedArrayBuffer(4));
    const workerData: WorkerStart = { spillFolder: this.folder, batches, sent };
    this.worker = new Worker(builtFile('sql.cjs'), {
      workerData,
      transferList: [batches],
      execArgv: [],
    });

    this.worker.on('error', (error) => this.fail(Fault.from(error).at('DuckDB cannot run')));
    this.worker.on('exit', () => this.fail(new Fault('DuckDB has stopped')));
    this.worker.on('message', (message: FromWorker) => {
      if ('number' in message) return this.settle(message);

      void serve(message).then((batch) => {
        port1.postMessage(batch);
        Atomics.add(sent, 0, 1);
        Atomics.notify(sent, 0);
      });
    });
  }

  call<M extends keyof Calls>(
    method: M,
    ...args: Parameters<Calls[M]>
  ): Promise<Awaited<ReturnType<Calls[M]>>> {
    if (this.failure) return Promise.reject(this.failure);

    const call: Call = { number: ++this.numbers, method, args };
    this.worker.ref();
    this.worker.postMessage(call);
    return new Promise((resolve, reject) => this.pending.set(call.number, [resolve, reject]));
  }

  /** Earlier calls are answered first, and later ones are refused. */
  async close(): Promise<void> {
    const closed = this.call('close');
    this.failure ??= new Fault('DuckDB has stopped');
    await closed.catch(() => undefined);
    await this.worker.terminate();
    rmSync(this.folder, { recursive: true, force: true });
  }

  private settle(message: Exclude<FromWorker, Want>): void {
    const [resolve, reject] = this.pending.get(message.number) ?? [];
    this.pending.delete(message.number);
    if (this.pending.size === 0) this.worker.unref();

    if ('fault' in message) reject?.(Fault.revive(message.fault));
    else resolve?.(message.result as never);
  }

  private fail(fault: Fault): void {
    this.failure ??= fault;
    for (const number of this.pending.keys()) this.settle({ number, fault: this.failure.toData() });
  }
}
