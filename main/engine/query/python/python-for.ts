import { Fault } from '../../../../protocol/fault';
import type { SortKey } from '../../../../protocol/query-requests';
import type { Params } from '../../../../protocol/requests';
import type { Moment } from '../../document/working-copy';
import { JoinedTable } from '../../tables/joined-table';
import type { Table } from '../../tables/table';
import { Columns } from '../columns';
import { checkedFilter } from '../filter';
import type { Node } from '../parse';
import { pythonList, pythonText } from './literals';
import { Mask } from './mask';
import { reading } from './reading';

const IMPORTS: [RegExp, string][] = [
  [/\bh5py\.File/, 'import h5py'],
  [/\bnp\./, 'import numpy as np'],
  [/\bpd\./, 'import pandas as pd'],
  [/\bvaex\.open/, 'import vaex'],
];

/** A name that may stand for a number, a date or a tuple is no safe label, so its position serves. */
function labelOf(
  table: Table,
  position: number,
  indexColumns = table.description.indexColumns,
): string {
  const { name } = table.column(position);
  const isText = /^[\p{L}_][^.]*$/u.test(name) && !/^(True|False|nan)$/.test(name);
  return isText ? pythonText(name) : `df.columns[${position - indexColumns}]`;
}

function seriesOf(table: Table, position: number): string {
  const { indexColumns } = table.description;
  if (position >= indexColumns) return `df[${labelOf(table, position)}]`;
  return indexColumns === 1 ? 'df.index' : `df.index.get_level_values(${position})`;
}

function sorting(table: Table, keys: SortKey[]): string[] {
  if (keys.length === 0) return [];
  const options = `ascending=${pythonList(keys.map(({ descending }) => (descending ? 'False' : 'True')))}, kind="stable"`;
  if (keys.every(({ column }) => column >= table.description.indexColumns)) {
    return [
      `df = df.sort_values(${pythonList(keys.map(({ column }) => labelOf(table, column)))}, ${options})`,
    ];
  }
  return [
    `keys = df.reset_index().iloc[:, ${pythonList(keys.map(({ column }) => String(column)))}]`,
    `df = df.iloc[keys.sort_values(list(keys.columns), ${options}).index]`,
  ];
}

async function filtering(table: Table, operands: Node[]): Promise<string[]> {
  const [only, another] = operands;
  if (!only) return [];

  const node: Node = another ? { kind: 'and', operands, at: 0, end: 0 } : only;
  const mask = new Mask(await Columns.for(table, node), (position) => seriesOf(table, position));
  return [`df = df[${mask.of(node)}]`];
}

/** The pandas or h5py lines that give what a view shows. */
export async function pythonFor(
  { content, unsaved }: Moment,
  table: Table,
  { view, where, sort, columns }: Params<'pythonFor'>,
): Promise<string> {
  if (view.result !== undefined)
    throw new Fault("a query's result is in no file; save it as a table first");

  const filter = await checkedFilter(table, where);
  const chosen = (columns ?? filter.columns)?.filter(
    (position) => position >= table.description.indexColumns,
  );
  const steps = [
    ...(await filtering(table, filter.conditions)),
    ...sorting(table, sort),
    ...(chosen
      ? [`df = df[${pythonList(chosen.map((position) => labelOf(table, position)))}]`]
      : []),
  ];

  const parts = table instanceof JoinedTable ? table.parts : [{ path: view.path, table }];
  const lines = parts.flatMap((part, at) => {
    const { lines: read, toFrame } = reading(
      content.file,
      part,
      part.table,
      at === 0 ? 'df' : 'more',
    );
    if (steps.length === 0 && parts.length === 1) return read;
    if (!toFrame)
      throw new Fault(
        `neither pandas nor h5py decodes a ${part.table.description.layout}, so no lines can filter or sort it`,
      );
    return [
      ...read,
      ...toFrame,
      ...(at === 0 ? [] : ['df = pd.concat([df, more.set_axis(df.index)], axis=1)']),
    ];
  });

  const body = [...lines, ...steps].join('\n');
  const imports = IMPORTS.filter(([use]) => use.test(body)).map(([, line]) => line);
  const note = unsaved.length > 0 ? ['# This reads the file as it is saved.'] : [];
  return [...imports, '', ...note, body, ''].join('\n');
}
