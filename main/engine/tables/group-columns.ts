import { Fault } from '../../../protocol/fault';
import { baseName } from '../../../protocol/path';
import type { Dataset } from '../hdf5/dataset';
import type { Hdf5Object } from '../hdf5/object';
import { ColumnTable } from './column-table';
import { datasetColumn } from './stored-column';
import type { Table } from './table';

export const GROUP_OF_COLUMNS = 'group of columns';
export const MAX_MEMBERS = 2000;

/** The group's 1-D datasets, which must be equally long. Other members are left out. */
async function columnDatasets(group: Hdf5Object): Promise<Dataset[]> {
  if (group.kind !== 'group') throw new Fault(`${group.path} is not a group`);
  if (group.description.members > MAX_MEMBERS) {
    throw new Fault(`${group.path} has more than ${MAX_MEMBERS} members, too many for a table`);
  }

  const datasets: Dataset[] = [];
  for (const name of await group.memberNames('creation')) {
    const member = await group.optionalMember(name);
    if (member?.kind !== 'dataset' || member.shape?.length !== 1) continue;

    const [first = member] = datasets;
    if (member.shape[0] !== first.shape?.[0]) {
      throw new Fault(
        `${first.path} has ${first.shape?.[0]} rows, but ${member.path} has ${member.shape[0]}`,
      );
    }
    datasets.push(member);
  }

  if (datasets.length === 0) throw new Fault(`${group.path} has no one-dimensional datasets`);
  return datasets;
}

export function offersColumns(group: Hdf5Object): Promise<boolean> {
  return columnDatasets(group).then(
    (datasets) => datasets.length > 1,
    () => false,
  );
}

export async function openGroupColumns(group: Hdf5Object): Promise<Table> {
  const datasets = await columnDatasets(group);
  return new ColumnTable({
    layout: GROUP_OF_COLUMNS,
    rowCount: datasets[0]?.shape?.[0] ?? 0,
    columns: datasets.map((dataset) => datasetColumn(baseName(dataset.path), dataset)),
    indexColumns: 0,
    datasets,
  });
}
