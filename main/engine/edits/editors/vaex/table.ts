import type { Vector } from '../../../../../protocol/column';
import { Fault } from '../../../../../protocol/fault';
import { baseName, childPath } from '../../../../../protocol/path';
import type { Input, Value } from '../../../../../protocol/value';
import type { Transaction } from '../../../document/transaction';
import { TEXT } from '../../../hdf5/data-type';
import type { Group, Hdf5Object } from '../../../hdf5/object';
import { encodeAll } from '../../../hdf5/values/encode';
import { tableOf } from '../../../tables/open-table';
import { columnNames, type Table } from '../../../tables/table';
import { batches } from '../../columns/new-values';
import { draftPath } from '../../datasets/rewrite';
import type { Splice } from '../../datasets/splice';
import { removeLink } from '../../objects/remove-link';
import type { Changes, NewTable, PlannedColumn, TableEditor } from '../editor';
import { addMask, createCodedColumn, createColumn, replaceStrings, spliceColumn } from './columns';
import { setText } from './streams';

const DESCRIPTIONS = ['ucd', 'unit', 'description'];

/** Moves a column to a member of its name. One that HDF5 cannot have as a name goes into `alias`. */
async function nameColumn(
  transaction: Transaction,
  folder: string,
  from: string,
  name: string,
): Promise<void> {
  const { writer } = transaction;
  if (name.includes(','))
    throw new Fault('vaex lists its columns with commas between them, so a name cannot hold one');

  let member = name === '.' ? '_' : name.replaceAll('/', '_');
  while (await writer.link(childPath(folder, member))) member += '_';

  const to = childPath(folder, member);
  await writer.change(from, { kind: 'move', to });
  if (member !== name) await setText(transaction, to, 'alias', name);
  else if ((await writer.attributeNames(to)).includes('alias'))
    await writer.change(to, { kind: 'deleteAttribute', name: 'alias' });
}

export class VaexEditor implements TableEditor {
  readonly hasGaps = true;

  /** `folder` is the group whose members are the columns. */
  constructor(
    private readonly transaction: Transaction,
    private readonly folder: Group,
  ) {}

  async spliceRows(splice: Splice): Promise<void> {
    const { transaction, folder } = this;
    for (const name of await folder.memberNames())
      await spliceColumn(transaction, await folder.member(name), splice);
  }

  async reshape(plan: PlannedColumn[]): Promise<void> {
    const { transaction } = this;
    const { writer } = transaction;
    const folder = this.folder.place.path;
    if (plan.some(({ width }) => width))
      throw new Fault('only text can be widened, and in a vaex table it can have any length');

    const [names, members] = [columnNames(await this.table()), await this.members()];
    const version = [...members.values()].some(({ kind }) => kind === 'group') ? 2 : 1;
    const pathOf = (at: number): string =>
      childPath(folder, baseName(this.memberNamed(members, names[at]).path));

    const moves: [from: string, name: string][] = [];
    for (const { name, from, values } of plan) {
      if (!values) {
        if (from !== undefined && name !== names[from]) moves.push([pathOf(from), name]);
        continue;
      }

      const draft = await draftPath(transaction, childPath(folder, 'column'));
      await createColumn(transaction, draft, values, version);
      moves.push([draft, name]);
      for (const note of from === undefined ? [] : DESCRIPTIONS) {
        const old = await writer.readAttribute(pathOf(from ?? 0), note);
        if (old)
          await writer.writeAttribute(draft, note, old.elements.type, old.shape, old.elements);
      }
    }

    for (const at of names.keys()) {
      if (!plan.some(({ from, values }) => from === at && !values))
        await removeLink(transaction, pathOf(at));
    }
    for (const [from, name] of moves) await nameColumn(transaction, folder, from, name);
    await setText(transaction, folder, 'column_order', plan.map(({ name }) => name).join(','));
  }

  async admit(position: number, value: Input): Promise<boolean> {
    const [table, column] = [await this.table(), await this.columnAt(position)];
    if (value !== null || column.kind !== 'group' || !(await column.link('data'))) return false;
    if ((await column.link('mask')) || (await column.dataset('data')).shape?.length !== 1)
      return false;

    await addMask(this.transaction, column.place.path, table.description.rowCount);
    return true;
  }

  async rewriteColumn(
    position: number,
    changes: Changes,
    blame: (error: unknown, row: number) => Fault,
  ): Promise<void> {
    const { transaction } = this;
    const table = await this.table();
    const { rowCount } = table.description;
    const { start, count } = changes.rows;

    async function* vectors(): AsyncGenerator<Vector> {
      for await (const rows of batches({ start: 0, count: rowCount }, transaction.job)) {
        const [old = { values: [] }] = await table.read(rows, [position]);
        if (old.error) throw Fault.revive(old.error);

        const [values, missing] = [
          old.values as Value[],
          old.missing ?? new Uint8Array(rows.count),
        ];
        const [first, end] = [
          Math.max(start, rows.start),
          Math.min(start + count, rows.start + rows.count),
        ];
        const inputs = first < end ? await changes.read({ start: first, count: end - first }) : [];

        inputs.forEach((value, offset) => {
          if (value === undefined) return;
          const at = first + offset - rows.start;
          try {
            values[at] = value === null ? '' : encodeAll(TEXT, [], value).heap.toString();
          } catch (error) {
            throw blame(error, first + offset);
          }
          missing[at] = Number(value === null);
        });
        yield { values, missing };
      }
    }
    await replaceStrings(transaction, (await this.columnAt(position)) as Group, rowCount, vectors);
  }

  private table(): Promise<Table> {
    return tableOf(this.folder);
  }

  private async members(): Promise<Map<string, Hdf5Object>> {
    const members = new Map<string, Hdf5Object>();
    for (const name of await this.folder.memberNames()) {
      const member = await this.folder.member(name);
      members.set((await member.textAttribute('alias')) ?? name, member);
    }
    return members;
  }

  private memberNamed(members: Map<string, Hdf5Object>, name = ''): Hdf5Object {
    const member = members.get(name);
    if (!member)
      throw new Fault(
        `the column ${JSON.stringify(name)} is part of a sparse matrix, and cannot be changed alone`,
      );
    return member;
  }

  private async columnAt(position: number): Promise<Hdf5Object> {
    return this.memberNamed(await this.members(), (await this.table()).column(position).name);
  }
}

/** vaex opens the one at `/table` by itself, and any other when it is given the group. */
export async function createVaexTable(
  transaction: Transaction,
  path: string,
  { columns: plan, storage }: NewTable,
): Promise<void> {
  const folder = childPath(path, 'columns');
  for (const group of [path, folder])
    await transaction.writer.change(group, { kind: 'createGroup', ordered: false });

  for (const { name, values, categories, unit } of plan) {
    const draft = await draftPath(transaction, childPath(folder, 'column'));
    if (categories) await createCodedColumn(transaction, draft, categories, values.count, storage);
    else await createColumn(transaction, draft, values, 2, storage);
    if (unit) await setText(transaction, draft, 'unit', unit);
    await nameColumn(transaction, folder, draft, name);
  }
  await setText(transaction, path, 'type', 'table');
  await setText(transaction, folder, 'column_order', plan.map(({ name }) => name).join(','));
}
