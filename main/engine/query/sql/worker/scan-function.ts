/** The table function through which DuckDB takes rows from the engine's thread. */

import { receiveMessageOnPort } from 'node:worker_threads';

import * as api from '@duckdb/node-api';
import duckdb from '@duckdb/node-bindings';

import type { Batch, RelationShape, Want, WorkerStart } from '../messages';
import { fillerOf, type Filler } from './fill-vector';

export const SCAN_FUNCTION = 'h5desk_scan';

interface Pass {
  relation: RelationShape;
  want: Want;
  /** For each of DuckDB's vectors, its place among `want.positions`, or -1. */
  slots: number[];
  fillers: Filler[];
  done: number;
  count: number;
  hasEnded: boolean;
}

export class ScanFunction {
  readonly relations = new Map<number, RelationShape>();
  /** Batches that came for one pass while another was waiting. */
  private readonly arrived = new Map<number, { relation: number; batch?: Batch }>();
  private passes = 0;

  constructor(
    private readonly start: WorkerStart,
    private readonly ask: (want: Want) => void,
  ) {}

  define(): api.DuckDBTableFunction {
    return api.DuckDBTableFunction.create({
      name: SCAN_FUNCTION,
      parameterTypes: [api.INTEGER],
      supportsProjectionPushdown: true,
      bindFunction: (info) => {
        const relation = this.relations.get(Number(info.getParameter(0)));
        if (!relation) return info.setError('Cancelled');

        relation.columns.forEach(({ wire }, at) => info.addResultColumn(`c${at}`, api[wire]));
        info.setCardinality(relation.rowCount, false);
        info.setBindData(relation);
      },
      initFunction: (info) =>
        info.setInitData(this.begin(info.bindData as RelationShape, info.getColumnIndexes())),
      mainFunction: (info, { chunk }) => this.fill(info.initData as Pass, chunk),
    });
  }

  forget(relation: number): void {
    this.relations.delete(relation);
    for (const [pass, slot] of this.arrived)
      if (slot.relation === relation) this.arrived.delete(pass);
  }

  private begin(relation: RelationShape, indexes: number[]): Pass {
    const positions = [...new Set(indexes)].filter((index) => index < relation.columns.length);
    const want = { pass: ++this.passes, relation: relation.id, positions };
    const slots = indexes.map((index) => positions.indexOf(index));
    return { relation, want, slots, fillers: [], done: 0, count: 0, hasEnded: false };
  }

  private fill(pass: Pass, chunk: duckdb.DataChunk): void {
    if (pass.done === pass.count && !pass.hasEnded) this.nextBatch(pass);

    const count = Math.min(duckdb.vector_size(), pass.count - pass.done);
    pass.slots.forEach((slot, at) =>
      pass.fillers[slot]?.(duckdb.data_chunk_get_vector(chunk, at), pass.done, count),
    );
    duckdb.data_chunk_set_size(chunk, count);
    pass.done += count;
  }

  private nextBatch(pass: Pass): void {
    const { want, relation } = pass;
    if (!this.arrived.has(want.pass)) this.request(want);

    const batch = this.receive(want.pass);
    if ('error' in batch) throw new Error(batch.error);

    // The engine prepares the next batch while DuckDB works on this one.
    if (batch.count > 0) this.request(want);
    const fillers = batch.strips.map((strip, at) =>
      fillerOf(relation.columns[want.positions[at] ?? 0]?.wire ?? 'VARCHAR', strip),
    );
    Object.assign(pass, { fillers, done: 0, count: batch.count, hasEnded: batch.count === 0 });
  }

  private request(want: Want): void {
    this.arrived.set(want.pass, { relation: want.relation });
    this.ask(want);
  }

  private receive(pass: number): Batch {
    const { batches, sent } = this.start;
    for (;;) {
      const batch = this.arrived.get(pass)?.batch;
      if (batch) return batch;

      const seen = Atomics.load(sent, 0);
      const next = receiveMessageOnPort(batches)?.message as Batch | undefined;
      const slot = next && this.arrived.get(next.pass);
      if (slot) slot.batch = next;
      if (!next) Atomics.wait(sent, 0, seen);
    }
  }
}
