/** Staged rows at the end of a table that exists, and of those that share its rows. */
import { cellValue, inputFor } from '../../../protocol/cell';
import { Fault } from '../../../protocol/fault';
import type { Span } from '../../../protocol/view';
import type { Transaction } from '../document/transaction';
import { viewOf } from '../edits/cells/in-view';
import { writeColumn } from '../edits/cells/write-column';
import { formFor, formOfType, type Form } from '../edits/columns/form';
import { NewValues, rowNumbers } from '../edits/columns/new-values';
import { padTexts, surveyTexts } from '../edits/columns/texts';
import { Splice } from '../edits/datasets/splice';
import { editableTable, type EditableTable } from '../edits/editors/editor-of';
import { nextIndex } from '../edits/insert-rows';
import { widenColumn } from '../edits/widen-column';
import { rowsAtOnce } from '../hdf5/blocks';
import { copyParts } from '../hdf5/copy-parts';
import { elementCount } from '../hdf5/data-type';
import type { Dataset } from '../hdf5/dataset';
import { keyClassOf, type Line } from '../hdf5/kernel';
import { openTable } from '../tables/open-table';
import { slices } from '../tables/spans';
import { columnNames, type Table } from '../tables/table';
import type { Warn } from './importer';
import { packedPart, type RecordPart } from './matrix';
import { columnCalled, listText } from './rows';
import type { Stage, StagedColumn } from './stage';

type Incoming = Pick<StagedColumn, 'name' | 'values' | 'hasGaps' | 'width'>;

/** So that `007` stays text in a column of text, and a bad number is reported with its line. */
export function formsOf(tables: EditableTable[]): Map<string, Form> {
  return new Map(
    tables.flatMap(({ table }) =>
      columnNames(table).map((name, at): [string, Form] => [
        name,
        formFor(table.categories?.(at)?.type ?? table.column(at).type, false),
      ]),
    ),
  );
}

async function countingOn(
  table: Table,
  count: number,
  { job }: Transaction,
): Promise<Incoming | undefined> {
  const first = await nextIndex(table, job);
  if (first === undefined) return undefined;

  const numbers = rowNumbers(count, job);
  const read = async (rows: Span) => ({
    values: ((await numbers.read(rows)).values as BigInt64Array).map((row) => row + first),
  });
  return {
    name: table.column(0).name,
    values: { type: { kind: 'integer', bits: 64, signed: true }, read },
    hasGaps: false,
    width: 0,
  };
}

/** The stored bytes of a column, where those need nothing but a conversion. */
async function bulkPart(
  table: Table,
  position: number,
  column: Incoming,
  count: number,
  { job }: Transaction,
): Promise<RecordPart | undefined> {
  const { line, meaning } = table.direct?.(position) ?? {};
  if (!line || !meaning || line.axis !== 0 || (line.dataset.shape?.length ?? 0) > 2)
    return undefined;

  const [{ type }, shown] = [line, table.column(position).type];
  const valuesAs = (form: Form): NewValues =>
    new NewValues(form, column.values, count, job, column.name);
  if (meaning.kind === 'times' && 'unit' in shown && type.size === 8)
    return packedPart(valuesAs(shown), type);

  const hasNaN = type.class === 'float' && table.description.layout !== 'vaex table';
  if (
    meaning.kind === 'numbers' &&
    keyClassOf(type) &&
    (shown.kind === 'boolean' || type.class === shown.kind) &&
    (hasNaN || !column.hasGaps)
  )
    return packedPart(valuesAs(shown.kind === 'boolean' ? shown : formOfType(type)), type);
  if (meaning.kind !== 'text' || meaning.padding !== 'null') return undefined;

  const [values, gap] = [
    valuesAs({ kind: 'text' }),
    meaning.gap === undefined ? undefined : Buffer.from(meaning.gap),
  ];
  const { width, hasGaps, hasWord } = await surveyTexts(values.allTexts(), gap);
  if (width > type.size || hasWord || (hasGaps && (!gap || gap.length > type.size)))
    return undefined;
  return {
    size: type.size,
    read: async (rows) => padTexts(await values.texts(rows), type.size, gap),
  };
}

async function writeLines(
  { writer, job }: Transaction,
  dataset: Dataset,
  lines: [Line, RecordPart][],
  added: Span,
): Promise<void> {
  const inner = dataset.shape?.slice(1) ?? [];
  const size = elementCount(inner) * dataset.type.size;

  for (const rows of slices({ start: 0, count: added.count }, rowsAtOnce(size))) {
    const block = {
      start: [added.start + rows.start, ...inner.map(() => 0)],
      count: [rows.count, ...inner],
    };
    const elements = await dataset.read(block);
    for (const [{ at, offset }, part] of lines) {
      const to = offset + (at[1] ?? 0) * dataset.type.size;
      copyParts(
        { bytes: await part.read(rows), size: part.size },
        { bytes: elements.bytes, size },
        [[0, to, part.size]],
      );
    }
    await writer.write(dataset.place.path, block, [], elements);
    await job.pause(() => ({ done: rows.start, total: added.count, unit: 'rows' }));
  }
}

async function makeRoom(
  transaction: Transaction,
  { object, table }: EditableTable,
  columns: Incoming[],
  warn: Warn,
): Promise<void> {
  for (const [position, { name, width: longest, hasGaps }] of columns.entries()) {
    const { line, meaning } = table.direct?.(position) ?? {};
    const width = Math.max(
      longest,
      hasGaps && meaning?.kind === 'text' ? (meaning.gap?.length ?? 0) : 0,
    );
    if (line?.type.class !== 'string' || line.type.variable || width <= line.type.size) continue;

    // Columns of one block are widened together.
    const now =
      (await openTable(transaction.content, viewOf(object))).direct?.(position)?.line.type.size ??
      0;
    if (width > now)
      await widenColumn({ op: 'widenColumn', path: object.path, column: name, width }, transaction);
    warn(
      `The ${columnCalled(name)} was widened from ${line.type.size} to ${Math.max(now, width)} bytes.`,
    );
  }
}

async function appendTo(
  transaction: Transaction,
  target: EditableTable,
  stage: Stage,
  warn: Warn,
): Promise<void> {
  const [count, start, view] = [
    stage.rowCount,
    target.table.description.rowCount,
    viewOf(target.object),
  ];
  const columns: Incoming[] = [];
  for (const [position, name] of columnNames(target.table).entries()) {
    const column =
      stage.columns.find((one) => one.name === name) ??
      (position === 0 ? await countingOn(target.table, count, transaction) : undefined);
    if (!column)
      throw new Fault(
        `the source lacks the ${columnCalled(name)}; it has ${listText(stage.columns.map((one) => one.name))}`,
      );
    columns.push(column);
  }
  if (count === 0) return;

  await makeRoom(transaction, target, columns, warn);
  await (
    await editableTable(transaction, view.path)
  ).editor.spliceRows(Splice.inserting(start, { start, count }));

  const table = await openTable(transaction.content, view);
  const bulk = new Map<Dataset, [Line, RecordPart][]>();
  const rest: [number, Incoming][] = [];
  for (const [position, column] of columns.entries()) {
    const [line, part] = [
      table.direct?.(position)?.line,
      await bulkPart(table, position, column, count, transaction),
    ];
    if (line && part) bulk.set(line.dataset, [...(bulk.get(line.dataset) ?? []), [line, part]]);
    else rest.push([position, column]);
  }
  for (const [dataset, lines] of bulk)
    await writeLines(transaction, dataset, lines, { start, count });

  for (const [position, { values, name, hasGaps }] of rest) {
    const { kind } = table.categories?.(position)?.type ?? table.column(position).type;
    const gap = kind === 'text' && !target.editor.hasGaps ? '' : null;
    if (hasGaps && gap === '') warn(`The ${columnCalled(name)} has gaps, which become empty text.`);

    async function read(rows: Span) {
      const vector = await values.read({ start: rows.start - start, count: rows.count });
      return Array.from(
        { length: rows.count },
        (_, row) => inputFor(kind, cellValue(values.type, vector, row)) ?? gap,
      );
    }
    await writeColumn(transaction, view, position, { rows: { start, count }, read });
  }
}

export async function appendRows(
  transaction: Transaction,
  tables: EditableTable[],
  stage: Stage,
  warn: Warn,
): Promise<void> {
  const known = tables.flatMap(({ table }) => columnNames(table));
  const extra = stage.columns.find(({ name }) => !known.includes(name));
  if (extra)
    throw new Fault(
      `the table has no ${columnCalled(extra.name)}; its columns are ${listText(known)}`,
    );

  for (const target of tables) await appendTo(transaction, target, stage, warn);
}
