/** Goes to a value. The answer is right in any column; in a rising one, little is read. */

import { cellValue } from '../../../../protocol/cell';
import { Fault } from '../../../../protocol/fault';
import { conditionText } from '../../../../protocol/filter-text';
import type { Seek } from '../../../../protocol/query-requests';
import type { Value } from '../../../../protocol/value';
import type { Job } from '../../jobs/job';
import type { Table } from '../../tables/table';
import { Columns, readerOf } from '../columns';
import { areEqual, comparison, isBefore, type Present } from '../comparison';
import { Compiler } from '../compile';
import { parse, type Node } from '../parse';
import { BulkReader, flat } from '../scan/bulk-reader';
import { matches } from '../scan/matches';
import { rowAt, sizeOf, type Rows } from '../scan/rows';
import { isGap, isNumeric, type Datum, type Term } from '../term';
import type { ColumnRows } from './distinct';

const WHOLE = { at: 0, end: 0 };

interface Candidate {
  value: Present;
  row: number;
}

function hasDistances({ type: { kind } }: Term): boolean {
  return kind === 'integer' || kind === 'float' || kind === 'time' || kind === 'duration';
}

/** The column, and the text as a value of it. Categories that have an order stand for their place in it. */
async function sought(
  table: Table,
  position: number,
  text: string,
  seek: Seek,
): Promise<{ term: Term; target: Present }> {
  const { name } = table.column(position);
  const columns = await Columns.for(table, { kind: 'column', text: name, ...WHOLE });
  const term = columns.term(position);

  const categories = table.categories?.(position)?.type;
  const isNumber = isNumeric(categories ? { ...term, type: categories } : term);
  const node: Node = isNumber
    ? parse(text)
    : { kind: 'text', text: 'unit' in term.type ? text.trim() : text, ...WHOLE };
  const given = new Compiler(columns).beside(term, node);
  comparison(seek === 'exact' ? '==' : '<', term, given, WHOLE);

  const value = given.isConstant ? given.at(0) : null;
  if (value === null || isGap(value)) throw new Fault('give a value that is not missing');
  if (seek === 'nearest' && !hasDistances(term))
    throw new Fault('only numbers and times have a nearest value');
  return {
    term,
    target: term.isSingle && given.type.kind === 'float' ? Math.fround(Number(value)) : value,
  };
}

/** Conditions that leave out only rows that cannot be the answer. Halving makes them tight where the column rises. */
async function bounds(table: Table, position: number, target: Present): Promise<Node[]> {
  const column = table.column(position);
  const found = new Map<'<=' | '>=', { value: Present; shown: Value }>();

  for (let [low, high] = [0, table.description.rowCount]; low < high;) {
    const start = Math.floor((low + high) / 2);
    const [vector = { values: [] }] = await table.read({ start, count: 1 }, [position]);
    const value = readerOf(column, vector)(0);
    const op = value !== null && value < target ? '>=' : '<=';
    if (op === '>=') low = start + 1;
    else high = start;

    const old = found.get(op)?.value;
    if (
      value === null ||
      isGap(value) ||
      (old !== undefined && (op === '>=' ? value < old : value > old))
    )
      continue;
    found.set(op, { value, shown: cellValue(column.type, vector, 0) });
  }
  return [...found].map(([op, { shown }]) => parse(conditionText(column.name, op, shown)));
}

async function* rowsToTry(
  { table, position, only }: ColumnRows,
  term: Term,
  target: Present,
  size: number,
): AsyncGenerator<Rows> {
  if (only) return void (yield* only.batches(size));

  const canBound =
    hasDistances(term) && table.findColumns(table.column(position).name).length === 1;
  const conditions = canBound ? await bounds(table, position, target) : [];
  for await (const { rows } of matches(table, conditions, {
    start: 0,
    count: table.description.rowCount,
  })) {
    for (let at = 0; at < Math.max(1, rows.length); at += size) yield rows.subarray(at, at + size);
  }
}

/** A tie goes to the larger. */
function nearer(target: Present, below?: Candidate, above?: Candidate): Candidate | undefined {
  if (!below || !above) return below ?? above;

  const sizes = [below.value, target, above.value] as (number | bigint)[];
  const [low = 0, middle = 0, high = 0] = sizes;
  const areWhole = sizes.every((size) => typeof size === 'bigint' || Number.isInteger(size));
  const isLower = areWhole
    ? BigInt(middle) - BigInt(low) < BigInt(high) - BigInt(middle)
    : Number(middle) - Number(low) < Number(high) - Number(middle);
  return isLower ? below : above;
}

/** The first row that has the value, or else the neighbouring value that `seek` asks for. */
export async function findValue(
  column: ColumnRows,
  text: string,
  seek: Seek,
  job: Job,
): Promise<number> {
  const { table, position } = column;
  const { term, target: given } = await sought(table, position, text, seek);
  const ranks = seek === 'exact' ? undefined : term.ranks;
  const target = ranks?.get(given) ?? given;
  const reader = await BulkReader.of(table, [position]);

  let below: Candidate | undefined;
  let above: Candidate | undefined;
  for await (const rows of rowsToTry(column, term, target, reader.rowsABatch)) {
    const [strip] = sizeOf(rows) > 0 ? await reader.read(rows) : [];
    const read = strip ? readerOf(term, flat(strip)) : (): Datum => null;

    for (let at = 0; at < sizeOf(rows); at++) {
      const value = ranks ? (ranks.get(read(at)) ?? null) : read(at);
      if (value === null || isGap(value)) continue;
      if (areEqual(value, target)) return rowAt(rows, at);

      if (isBefore(value, target)) {
        if (!below || isBefore(below.value, value)) below = { value, row: rowAt(rows, at) };
      } else if (!above || isBefore(value, above.value)) above = { value, row: rowAt(rows, at) };
    }
    await job.pause();
  }

  const found = {
    exact: undefined,
    previous: below,
    next: above,
    nearest: seek === 'nearest' ? nearer(target, below, above) : undefined,
  }[seek];
  if (found) return found.row;

  const wanted = {
    exact: 'the value',
    previous: 'a value at or before',
    next: 'a value at or after',
    nearest: 'a value near',
  }[seek];
  throw new Fault(`no row has ${wanted} ${text}`, { code: 'notFound' });
}
