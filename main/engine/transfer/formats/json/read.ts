import { Fault } from '../../../../../protocol/fault';
import { briefJson, printJson } from '../../../../../protocol/json';
import { isNumeral, type Input } from '../../../../../protocol/value';
import { bytesOf } from '../../bytes';
import type { Importer } from '../../importer';
import { columnCalled } from '../../rows';
import { asUtf8 } from '../../text/encoding';
import { SheetBuilder, Tag, type Cell, type NamedSheet } from '../../text/sheet';
import { rowsOfDocument } from './document';
import { jsonValues, type JsonValue } from './values';

const MOST_KEYS = 10_000;

function cellOf(value: Input): Cell | undefined {
  if (value === null) return undefined;
  if (typeof value === 'string') return [Tag.string, value];
  return [
    typeof value === 'boolean' || isNumeral(value) ? Tag.value : Tag.string,
    printJson(value),
  ];
}

/** A key is a column from the first record that has it. An inner object gives columns such as `pos.x`. */
class Records {
  readonly builder = new SheetBuilder();
  private readonly positions = new Map<string, number>();
  /** Keys that were null where others had an object, and so are no column. */
  private readonly parents = new Set<string>();
  private readonly valued = new Set<string>();
  private kind: string | undefined;

  add(record: Input, line: number): void {
    const kind =
      record instanceof Map ? 'an object' : Array.isArray(record) ? 'a list' : 'a plain value';
    if (kind !== (this.kind ??= kind))
      throw new Fault(
        `line ${line}: ${briefJson(record)} is ${kind}, but the first row is ${this.kind}`,
      );

    const cells: (Cell | undefined)[] = [];
    const fields = Array.isArray(record)
      ? record.map((item, at) => [`column_${at + 1}`, item] as const)
      : [['value', record] as const];
    this.put(record instanceof Map ? record : fields, '', cells, line);
    this.builder.add(cells, line);
  }

  take(): NamedSheet {
    const columns = [...this.positions]
      .filter(([name]) => this.valued.has(name) || !this.parents.has(name))
      .map(([name, at]) => ({ name, at }));
    return { kind: 'sheet', sheet: this.builder.take(), columns, unit: 'line' };
  }

  private put(
    fields: Iterable<readonly [string, Input]>,
    prefix: string,
    cells: (Cell | undefined)[],
    line: number,
  ): void {
    for (const [key, value] of fields) {
      const name = prefix + key || 'column';
      if (value instanceof Map) {
        this.parents.add(name);
        this.put(value, `${name}.`, cells, line);
        continue;
      }

      const at = this.positions.get(name) ?? this.positions.set(name, this.positions.size).size - 1;
      if (at >= MOST_KEYS)
        throw new Fault(`line ${line}: the records have more than ${MOST_KEYS} different keys`);
      if (cells[at]) throw new Fault(`line ${line}: two keys both give the ${columnCalled(name)}`);
      if ((cells[at] = cellOf(value))) this.valued.add(name);
    }
  }
}

export const readJson: Importer = async function* (file, reading) {
  const isLines = reading.options.format === 'jsonl';
  const records = new Records();
  // One object alone may hold the whole table, which is known only when nothing follows it.
  let [lone, count]: [JsonValue | undefined, number] = [undefined, 0];

  for await (const values of jsonValues(asUtf8(bytesOf(file, reading), reading), isLines)) {
    for (const found of values) {
      if (lone) records.add(lone.value, lone.line);
      lone = count++ === 0 && !isLines && !found.isItem ? found : undefined;
      if (!lone) records.add(found.value, found.line);
      if (records.builder.isFull) yield records.take();
    }
    await reading.job.pause();
  }

  if (count === 0) throw new Fault('it has no rows');
  for (const row of !lone
    ? []
    : lone.value instanceof Map
      ? rowsOfDocument(lone.value, reading)
      : [lone.value]) {
    records.add(row, lone?.line ?? 1);
    if (records.builder.isFull) yield records.take();
  }
  yield records.take();
};
