import { Fault } from '../../../../protocol/fault';
import type { Group, Hdf5Object } from '../../hdf5/object';
import { coded } from '../arrays/coded';
import type { FrameColumn } from '../arrays/frame';
import type { LogicalArray } from '../arrays/logical-array';
import { sparseColumns } from './sparse-columns';
import { unitOf } from './unit';
import { groupValues, typedValues } from './values';

async function valuesOf(column: Hdf5Object): Promise<LogicalArray> {
  if (column.kind === 'dataset') return typedValues(column);
  if (column.kind !== 'group') throw new Fault(`${column.path} is a named type, not a column`);

  const type = await column.textAttribute('type');
  if (type === undefined) return groupValues(column);
  if (type !== 'dictionary_encoded') {
    throw new Fault(`${column.path} has the unknown type ${JSON.stringify(type)}`);
  }

  const codes = await groupValues(await column.group('indices'));
  if (codes.element.type.kind !== 'integer') throw new Fault('its codes are not integers');
  return coded(codes, await groupValues(await column.group('dictionary')));
}

async function columnsIn(member: Hdf5Object, name: string): Promise<FrameColumn[]> {
  const isSparse = member.kind === 'group' && (await member.textAttribute('type')) === 'csr_matrix';
  if (isSparse) return sparseColumns(member);

  const unit = await unitOf(member);
  const open = async (): Promise<LogicalArray> => {
    const values = await valuesOf(member);
    return unit === undefined ? values : { ...values, element: { ...values.element, unit } };
  };
  return [{ name: (await member.textAttribute('alias')) ?? name, open }];
}

/** In vaex's order: those that `column_order` names, then the rest as h5py lists them. */
export async function frameColumns(group: Group): Promise<FrameColumn[]> {
  const names = (await group.memberNames()).toSorted((a, b) =>
    Buffer.compare(Buffer.from(a), Buffer.from(b)),
  );

  const columns: FrameColumn[] = [];
  for (const name of names) {
    try {
      columns.push(...(await columnsIn(await group.member(name), name)));
    } catch (error) {
      columns.push({ name, open: () => Promise.reject(Fault.from(error)) });
    }
  }

  const order = (await group.textAttribute('column_order'))?.split(',') ?? [];
  const ranks = new Map(order.map((name, rank) => [name, rank]));
  const rankOf = ({ name }: FrameColumn): number => ranks.get(name) ?? order.length;
  return columns.sort((a, b) => rankOf(a) - rankOf(b));
}
