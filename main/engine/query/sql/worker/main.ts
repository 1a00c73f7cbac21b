/** The entry point of a thread that holds one DuckDB instance. */

import { availableParallelism } from 'node:os';
import { parentPort, workerData } from 'node:worker_threads';

import { DuckDBInstance, type DuckDBConnection } from '@duckdb/node-api';

import { Fault } from '../../../../../protocol/fault';
import { quotedName, quotedText } from '../../../../../protocol/sql-text';
import type { Call, Calls, FromWorker, RelationShape, ResultShape, WorkerStart } from '../messages';
import { inspect, sqlFault } from './inspect';
import { resultColumn, vectorOf, type ResultColumn } from './result-columns';
import { SCAN_FUNCTION, ScanFunction } from './scan-function';

const THREADS = Math.min(8, availableParallelism());
/** DuckDB needs some room for each thread before it can spill. */
const MEMORY_MIB = Math.max(256, 96 * THREADS);
/** An interrupt reaches only a statement that is running, so it is repeated. */
const INTERRUPT_MS = 20;

/** A query has a connection of its own, whose views and result go when it is closed. */
interface Session {
  connection: Promise<DuckDBConnection>;
  columns: ResultColumn[];
  /** Its statements, one after another. */
  turn: Promise<unknown>;
}

const start = workerData as WorkerStart;
const send = (message: FromWorker): void => parentPort?.postMessage(message);
const scans = new ScanFunction(start, send);
const sessions = new Map<number, Session>();
/** The calls under way. A statement that outlives this thread would end the process. */
const running = new Set<Promise<void>>();

async function createInstance(): Promise<DuckDBInstance> {
  const instance = await DuckDBInstance.create(':memory:', {
    threads: String(THREADS),
    memory_limit: `${MEMORY_MIB}MiB`,
    temp_directory: start.spillFolder,
    autoinstall_known_extensions: 'false',
    autoload_known_extensions: 'false',
  });

  const connection = await instance.connect();
  connection.registerTableFunction(scans.define());
  await connection.run(`
    SET GLOBAL TimeZone = 'UTC';
    SET enable_external_access = false;
    SET allowed_configs = ['errors_as_json'];
    SET lock_configuration = true`);
  connection.closeSync();
  return instance;
}

const instance = createInstance();

async function connect(): Promise<DuckDBConnection> {
  const connection = await (await instance).connect();
  await connection.run('SET errors_as_json = true');
  return connection;
}

function inTurn<T>(
  id: number,
  work: (connection: DuckDBConnection, session: Session) => Promise<T>,
): Promise<T> {
  const session = sessions.get(id);
  if (!session) throw new Fault('the result is gone; run the query again', { code: 'notFound' });

  const outcome = session.turn.then(async () => work(await session.connection, session));
  session.turn = outcome.catch(() => undefined);
  return outcome;
}

function viewOf({ id, name, columns }: RelationShape): string {
  const parts = columns.map(
    ({ name: alias, wrap: [before, after] = ['', ''] }, at) =>
      `${before}c${at}${after} AS ${quotedName(alias)}`,
  );
  return `CREATE TEMP VIEW ${quotedName(name)} AS SELECT ${parts.join(', ')} FROM ${SCAN_FUNCTION}(${id})`;
}

async function columnsOf(connection: DuckDBConnection, sql: string): Promise<ResultColumn[]> {
  const statement = await connection.prepare(sql);
  try {
    if (statement.parameterCount > 0)
      throw new Fault('a query cannot have parameters such as ? or $1');
    return Array.from({ length: statement.columnCount }, (_, at) =>
      resultColumn(statement.columnName(at), statement.columnType(at)),
    );
  } finally {
    statement.destroySync();
  }
}

/** A table in DuckDB's memory goes to disk in blocks where it must, and is read by `rowid`. */
async function keep(
  connection: DuckDBConnection,
  sql: string,
  columns: ResultColumn[],
): Promise<number> {
  const names = columns.map((_, at) => `c${at}`);
  const kept = columns.map((column, at) => `${column.kept(`c${at}`)} AS c${at}`);
  const made = await connection.runAndReadAll(
    `CREATE TEMP TABLE "h5desk result" AS SELECT ${kept.join(', ')} FROM query(${quotedText(sql)}) AS q(${names.join(', ')})`,
  );
  return Number(made.value(0, 0));
}

async function end(session: Session): Promise<void> {
  const connection = await session.connection;
  const timer = setInterval(() => connection.interrupt(), INTERRUPT_MS);
  await session.turn;
  clearInterval(timer);
  connection.closeSync();
}

const calls: Calls = {
  async inspect(sql) {
    const connection = await connect();
    return inspect(connection, sql).finally(() => connection.closeSync());
  },

  run(id, sql, relations, dry) {
    sessions.set(id, { connection: connect(), columns: [], turn: Promise.resolve() });
    for (const relation of relations) scans.relations.set(relation.id, relation);

    return inTurn(id, async (connection, session): Promise<ResultShape> => {
      try {
        for (const relation of relations) await connection.run(viewOf(relation));
        session.columns = await columnsOf(connection, sql);
        const rowCount = dry ? 0 : await keep(connection, sql, session.columns);
        return { columns: session.columns.map(({ column }) => column), rowCount };
      } catch (error) {
        throw sqlFault(sql, error);
      } finally {
        for (const relation of relations) scans.forget(relation.id);
      }
    });
  },

  read: (id, { start: first, count }, positions) =>
    inTurn(id, async (connection, { columns }) => {
      const names = positions.map((position) => `c${position}`).join(', ');
      const result = await connection.run(
        `SELECT ${names} FROM "h5desk result" WHERE rowid >= ${first} AND rowid < ${first + count}`,
      );
      const chunks = Array.from({ length: result.chunkCount }, (_, at) => result.getChunk(at));
      return positions.map((position, at) =>
        vectorOf(columns[position] as ResultColumn, chunks, at),
      );
    }),

  async drop(id) {
    const session = sessions.get(id);
    if (!session) return;

    sessions.delete(id);
    await end(session);
  },

  async close() {
    await Promise.allSettled([...running, ...[...sessions.keys()].map((id) => calls.drop(id))]);
    (await instance).closeSync();
  },
};

parentPort?.on('message', ({ number, method, args }: Call) => {
  const answered = new Promise((resolve) =>
    resolve((calls[method] as (...args: unknown[]) => unknown)(...args)),
  ).then(
    (result) => send({ number, result }),
    (error: unknown) => send({ number, fault: Fault.from(error).toData() }),
  );
  running.add(answered);
  void answered.finally(() => running.delete(answered));
});
