import { Fault } from '../../../../../protocol/fault';
import { childPath } from '../../../../../protocol/path';
import type { Input } from '../../../../../protocol/value';
import type { Transaction } from '../../../document/transaction';
import type { Dataset } from '../../../hdf5/dataset';
import type { Group } from '../../../hdf5/object';
import { tableOf } from '../../../tables/open-table';
import { fixedLabels } from '../../../tables/pandas/fixed-arrays';
import { columnNames } from '../../../tables/table';
import { batches } from '../../columns/new-values';
import type { Splice } from '../../datasets/splice';
import { setPython } from '../../pytables/attributes';
import type { Changes, PlannedColumn, TableEditor } from '../editor';
import { holdsObjects, spliceArray } from './fixed-arrays';
import {
  dropFrequency,
  extendLevel,
  levelsOf,
  makeRoom,
  widenIndex,
  type IndexLevel,
} from './fixed-index';
import { objectOf, readObjects, writeObjects } from './fixed-objects';
import { reshapeFrame, reshapeSeries } from './fixed-reshape';

export class PandasFixedEditor implements TableEditor {
  readonly hasGaps = true;

  constructor(
    private readonly transaction: Transaction,
    private readonly group: Group,
    private readonly isSeries: boolean,
  ) {}

  async spliceRows(splice: Splice): Promise<void> {
    const { transaction, group } = this;
    const levels = await this.levels();
    for (const key of [...levels.map(({ rows }) => rows), ...(await this.blocks())]) {
      await spliceArray(transaction, await group.dataset(key), splice);
    }
    for (const { rows } of levels) await dropFrequency(transaction, await group.dataset(rows));
  }

  async reshape(plan: PlannedColumn[]): Promise<void> {
    const { transaction, group } = this;
    const [levels, names] = [await this.levels(), columnNames(await tableOf(group))];

    for (const [at, { values: key }] of levels.entries()) {
      const { name, width } = plan[at] as PlannedColumn;
      if (width) await widenIndex(transaction, await group.dataset(key), width);
      if (name !== names[at])
        await setPython(transaction, childPath(group.place.path, key), { name });
    }

    const columns = plan
      .slice(levels.length)
      .map(({ from, ...column }): PlannedColumn =>
        from === undefined ? column : { ...column, from: from - levels.length },
      );
    if (columns.some(({ width }) => width))
      throw new Fault(
        'only text can be widened, and in a fixed frame it can already have any length',
      );

    const isSame =
      plan.length === names.length &&
      columns.every(
        ({ name, from, values }, at) =>
          from === at && name === names[at + levels.length] && !values,
      );
    if (isSame) return;
    await (this.isSeries
      ? reshapeSeries(transaction, group, columns, names.at(-1) ?? '')
      : reshapeFrame(transaction, group, columns));
  }

  async admit(position: number, value: Input, refusal: Fault): Promise<boolean> {
    const { transaction, group } = this;
    const level = (await this.levels())[position];
    if (!level) return false;
    if (level.rows !== level.values) return extendLevel(transaction, group, level, value, refusal);
    return makeRoom(transaction, await group.dataset(level.rows), value);
  }

  async rewriteColumn(
    position: number,
    changes: Changes,
    blame: (error: unknown, row: number) => Fault,
  ): Promise<void> {
    const { transaction, group } = this;
    const [dataset, item] = await this.blockOf(position);
    if (!holdsObjects(dataset)) throw new Fault('this column cannot be edited');

    const isText = (await tableOf(group)).column(position).type.kind === 'text';
    const block = await readObjects(dataset);
    const column = block.columns[item] ?? [];

    for await (const rows of batches(changes.rows, transaction.job)) {
      (await changes.read(rows)).forEach((value, at) => {
        try {
          if (value !== undefined) column[rows.start + at] = objectOf(value, isText);
        } catch (error) {
          throw blame(error, rows.start + at);
        }
      });
    }
    await writeObjects(transaction, dataset, block);
  }

  private levels(): Promise<IndexLevel[]> {
    return levelsOf(this.group, this.isSeries ? 'index' : 'axis1');
  }

  private async blocks(): Promise<string[]> {
    if (this.isSeries) return ['values'];
    return Array.from(
      { length: Number(await this.group.attribute('nblocks')) },
      (_, number) => `block${number}_values`,
    );
  }

  private async blockOf(position: number): Promise<[Dataset, item: number]> {
    const { group } = this;
    const level = (await this.levels())[position];
    if (level || this.isSeries) return [await group.dataset(level?.rows ?? 'values'), 0];

    const { name } = (await tableOf(group)).column(position);
    for (const key of await this.blocks()) {
      const item = (await fixedLabels(group, key.replace('values', 'items'))).indexOf(name);
      if (item >= 0) return [await group.dataset(key), item];
    }
    throw new Fault('no block holds its values');
  }
}
