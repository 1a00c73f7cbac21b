import { Fault } from '../../../../protocol/fault';
import type { Job } from '../../jobs/job';
import type { Batch, Calls, Want } from './messages';
import type { Relation, RelationBatch } from './relation';
import { Result } from './result';
import { Thread } from './thread';

interface Run {
  job: Job;
  passes: Map<number, AsyncGenerator<RelationBatch>>;
  done: number;
  total: number;
  /** Why a relation could not be read, in better words than DuckDB would pass on. */
  fault?: Fault;
}

/** Runs SQL over relations, in a thread that starts with the first query. */
export class Database {
  private started: Thread | undefined;
  private readonly lent = new Map<number, [Relation, Run]>();
  private ids = 0;

  private get thread(): Thread {
    if (!this.started || this.started.failure)
      this.started = new Thread((want) => this.serve(want));
    return this.started;
  }

  /** Starts the thread beside other work. */
  warmUp(): void {
    this.inspect('SELECT 1').catch(() => undefined);
  }

  inspect(sql: string): ReturnType<Calls['inspect']> {
    return this.thread.call('inspect', sql);
  }

  /** With `dry`, the result has its columns and no rows. */
  async run(
    sql: string,
    relations: Map<string, Relation>,
    job: Job,
    { dry = false } = {},
  ): Promise<Result> {
    job.signal?.throwIfAborted();
    const { thread } = this;
    const [id, run]: [number, Run] = [++this.ids, { job, passes: new Map(), done: 0, total: 0 }];
    const shapes = [...relations].map(([name, relation]) => {
      this.lent.set(++this.ids, [relation, run]);
      return { id: this.ids, name, columns: relation.columns, rowCount: relation.rowCount };
    });

    try {
      return new Result(
        thread,
        id,
        await job.unlessCancelled(thread.call('run', id, sql, shapes, dry)),
      );
    } catch (error) {
      thread.call('drop', id).catch(() => undefined);
      throw run.fault ?? error;
    } finally {
      for (const shape of shapes) this.lent.delete(shape.id);
      await Promise.allSettled([...run.passes.values()].map((pass) => pass.return(undefined)));
    }
  }

  async close(): Promise<void> {
    const { started } = this;
    this.started = undefined;
    await started?.close();
  }

  private async serve({ pass, relation: id, positions }: Want): Promise<Batch> {
    const [relation, run] = this.lent.get(id) ?? [];
    if (!relation || !run) return { pass, error: 'Cancelled' };

    try {
      if (!run.passes.has(pass)) run.total += relation.rowCount;
      const batches = run.passes.get(pass) ?? relation.batches(positions);
      run.passes.set(pass, batches);

      const next = await batches.next();
      const batch = next.done ? { count: 0, strips: [] } : next.value;
      run.done += batch.count;
      await run.job.pause(() => ({ done: run.done, total: run.total, unit: 'rows' }));
      return { pass, ...batch };
    } catch (error) {
      run.fault ??= Fault.from(error);
      return { pass, error: run.fault.message };
    }
  }
}
