/** Looks at a query through DuckDB's own parser, before anything is bound or run. */

import type { DuckDBConnection } from '@duckdb/node-api';
import { z } from 'zod';

import { Fault } from '../../../../../protocol/fault';
import type { Calls } from '../messages';

/** Other table functions read files or change settings, and some can end the process. */
const TABLE_FUNCTIONS = [
  'range',
  'generate_series',
  'unnest',
  'repeat',
  'json_each',
  'json_tree',
  'duckdb_functions',
  'duckdb_keywords',
];

const TOKEN = /^(?:"(?:[^"]|"")*"?|'(?:[^']|'')*'?|[\p{L}\p{N}_]+|[^])?/u;

const errorSchema = z.object({
  exception_type: z.string().optional(),
  exception_message: z.string().optional(),
  error_type: z.string().optional(),
  error_message: z.string().optional(),
  position: z.coerce.number().optional(),
});

const referenceSchema = z.union([
  z.object({ type: z.literal('BASE_TABLE'), table_name: z.string(), query_location: z.number() }),
  z.object({
    type: z.literal('TABLE_FUNCTION'),
    function: z.object({ function_name: z.string() }),
    query_location: z.number(),
  }),
]);

/** The parser counts characters, and all that comes after it counts bytes. */
function placeOf(
  sql: string,
  position: number,
  unit: 'characters' | 'bytes',
): { at: number; end: number } {
  const before =
    unit === 'bytes'
      ? Buffer.from(sql).subarray(0, position).toString()
      : [...sql].slice(0, position).join('');
  return {
    at: before.length,
    end: before.length + (TOKEN.exec(sql.slice(before.length))?.[0].length ?? 0),
  };
}

function faultOf(sql: string, data: unknown): Fault {
  const error = errorSchema.parse(data);
  const message = (error.exception_message ?? error.error_message ?? '').replace(/\s*\n\s*/g, ' ');
  const unit = /^parser$/i.test(error.exception_type ?? error.error_type ?? '')
    ? 'characters'
    : 'bytes';

  if (error.exception_type === 'Out of Memory') {
    return new Fault(
      'the query needs more memory than it may have, in a step that cannot go through the disk',
      { details: message },
    );
  }
  return new Fault(message, {
    place: error.position === undefined ? undefined : placeOf(sql, error.position, unit),
  });
}

/** DuckDB's errors hold JSON, at times after some words. */
export function sqlFault(sql: string, error: unknown): Fault {
  const fault = Fault.from(error);
  try {
    return error instanceof Fault
      ? fault
      : faultOf(sql, JSON.parse(fault.message.slice(fault.message.indexOf('{'))));
  } catch {
    return new Fault(fault.message);
  }
}

export async function inspect(
  connection: DuckDBConnection,
  sql: string,
): ReturnType<Calls['inspect']> {
  if (sql.includes('\0')) throw new Fault('a query cannot hold a NUL character');
  const reader = await connection.runAndReadAll('SELECT json_serialize_sql($1::VARCHAR)::VARCHAR', [
    sql,
  ]);

  const references: z.infer<typeof referenceSchema>[] = [];
  const tree: unknown = JSON.parse(
    String(reader.value(0, 0)),
    (_, node: { type?: unknown } | null) => {
      if (node?.type === 'BASE_TABLE' || node?.type === 'TABLE_FUNCTION')
        references.push(referenceSchema.parse(node));
      return node;
    },
  );

  const { statements, error_type: kind } = errorSchema
    .extend({ statements: z.array(z.unknown()).optional() })
    .parse(tree);
  if (kind === 'parser') throw faultOf(sql, tree);
  if (!statements) {
    const hint = /\bpivot\b/i.test(sql) ? ' A PIVOT must list its values: ON name IN (…).' : '';
    throw new Fault(`Only a query such as SELECT can run here. SQL changes no file.${hint}`);
  }
  if (statements.length !== 1)
    throw new Fault(
      statements.length === 0 ? 'there is no query' : 'only one query can run at a time',
    );

  return references.flatMap((reference) => {
    const place = placeOf(sql, reference.query_location, 'bytes');
    if (reference.type === 'BASE_TABLE') return [{ name: reference.table_name, ...place }];

    const name = reference.function.function_name;
    if (TABLE_FUNCTIONS.includes(name.toLowerCase())) return [];
    throw new Fault(`${name} cannot be used here: SQL reads only the tables of open files`, {
      place,
    });
  });
}
