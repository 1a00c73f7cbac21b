/** `format="fixed"`: an index an axis, and blocks of columns that have one type. */
import { Fault } from '../../../../protocol/fault';
import { elementCount } from '../../hdf5/data-type';
import type { Group } from '../../hdf5/object';
import { flattened, sliced } from '../arrays/axes';
import type { FrameColumn } from '../arrays/frame';
import { lengthOf, refusing, type LogicalArray } from '../arrays/logical-array';
import { lookUp } from '../arrays/look-up';
import { plainValue, pythonAttribute } from '../pytables/attributes';
import { positionsIn } from '../spans';
import { countAttribute, fixedArray, fixedIndex, fixedLabels, indexLength } from './fixed-arrays';
import { indexColumns, inOrder, labelText, type Level } from './labels';
import type { Frame } from './table-format';

const MAX_BLOCKS = 100_000;

export async function fixedSeries(group: Group): Promise<Frame> {
  const index = await fixedIndex(group, 'index');
  const name = labelText(plainValue(await pythonAttribute(group, 'name')) ?? 'values');
  const open = (): Promise<LogicalArray> => fixedArray(group, 'values', [indexLength(index)]);
  return { index: indexColumns(index), columns: [{ name, open }] };
}

/** `sides` are the lengths of the axes after the first, which runs along the columns. */
async function blockColumns(group: Group, sides: number[]): Promise<FrameColumn[]> {
  const columns: FrameColumn[][] = [];
  const count = await countAttribute(group, 'nblocks', MAX_BLOCKS);

  for (let number = 0; number < count; number++) {
    const names = await fixedLabels(group, `block${number}_items`);
    const shape = [names.length, ...sides];
    let opening: Promise<LogicalArray> | undefined;

    const open = async (item: number): Promise<LogicalArray> => {
      const block = await (opening ??= fixedArray(group, `block${number}_values`, shape));
      // Zoned times, periods and strings have a block each, without the first axis.
      if (names.length === 1 && block.shape.join() === sides.join()) return flattened(block);
      if (block.shape.join() === shape.join()) return flattened(sliced(block, 0, item));
      throw new Fault(
        `its block has the shape ${block.shape.join(' × ')}, not ${shape.join(' × ')}`,
      );
    };
    columns.push(names.map((name, item) => ({ name, open: () => open(item) })));
  }
  return inOrder(await fixedLabels(group, 'axis0'), columns.flat());
}

export async function fixedFrame(group: Group): Promise<Frame> {
  const index = await fixedIndex(group, 'axis1');
  return { index: indexColumns(index), columns: await blockColumns(group, [indexLength(index)]) };
}

/** Each label `each` times over, and the whole again until there are `rows`. */
function repeated({ name, values }: Level, each: number, rows: number): Level {
  const read: LogicalArray['read'] = ({ start: [start = 0], count: [count = 0] }) =>
    lookUp(
      values,
      positionsIn({ start, count }).map((row) => Math.floor(row / each) % lengthOf(values)),
    );
  const planWrite = refusing('many rows share this label of a Panel; edit it under Raw');
  return { name, values: { ...values, shape: [rows], read, planWrite } };
}

/** A Panel as a long table: a row for each pair of major and minor label, and a column an item. */
export async function fixedPanel(group: Group): Promise<Frame> {
  const [major, minor] = [await fixedIndex(group, 'axis1'), await fixedIndex(group, 'axis2')];
  const sides = [indexLength(major), indexLength(minor)];
  const along = (levels: Level[], each: number): Level[] =>
    levels.map((level) => repeated(level, each, elementCount(sides)));

  return {
    index: [
      ...indexColumns(along(major, indexLength(minor)), 'major_axis'),
      ...indexColumns(along(minor, 1), 'minor_axis'),
    ],
    columns: await blockColumns(group, sides),
  };
}
