/**
 * Puts planned columns into fields just as pandas would, since it appends only to a table whose
 * fields match those that it makes: a block for each dtype, named by its position, then the data
 * columns. Within a block, labels are in the frame's order, or sorted if there are data columns.
 */
import type { Span } from '../../../../../protocol/view';
import { Fault } from '../../../../../protocol/fault';
import { fixedText } from '../../../hdf5/data-type';
import { plainStored, type Stored } from '../../../hdf5/values/elements';
import { textEncoder } from '../../../tables/pandas/text';
import { entryOf, is, type Pickled } from '../../../tables/pickle/pickled';
import { zoneOf } from '../../../tables/pickle/time-zone';
import { dict } from '../../../tables/pickle/write';
import { dtypeOf } from '../../columns/form';
import type { NewValues } from '../../columns/new-values';
import { padTexts } from '../../columns/texts';
import { isFieldName } from '../../pytables/table';
import { compareLabels, nameOf } from './labels';
import { surveyText } from './new-text';
import { storedType } from './stored-type';
import type { Block, StoredColumn, TableModel } from './table-model';

/** A column in its block: the old `item` of that, or new values. */
export interface PlacedColumn extends StoredColumn {
  read?: (rows: Span) => Promise<Stored>;
}

export interface PlacedBlock {
  name: string;
  block: Block;
  columns: PlacedColumn[];
}

export type Surroundings = Pick<TableModel, 'columns' | 'index' | 'encoding' | 'ownNanReps'> & {
  nanRep: string;
};

async function textColumn(
  label: Pickled,
  values: NewValues,
  wanted: number | undefined,
  model: Surroundings,
): Promise<PlacedColumn> {
  const { encoding = 'UTF-8', ownNanReps } = model;
  const survey = await surveyText(
    () => values.allTexts(encoding),
    encoding,
    ownNanReps ? undefined : model.nanRep,
  );
  const { width: needed, hasGaps, nanRep } = survey;
  if (wanted && needed > wanted)
    throw new Fault(`its longest text takes ${needed} bytes and does not fit text(${wanted})`);

  const width = wanted ?? needed;
  const notes = {
    dtype: `bytes${8 * width}`,
    meta: null,
    nan_rep: ownNanReps && hasGaps ? nanRep : undefined,
  };
  return {
    label,
    item: 0,
    block: {
      type: fixedText(width, 'terminated'),
      isData: !is('tuple', label) && (typeof label !== 'string' || isFieldName(label)),
      notes,
      info: dict([]),
    },
    read: async (rows) =>
      plainStored(
        padTexts(await values.texts(rows, encoding), width, textEncoder(encoding)(nanRep)),
      ),
  };
}

/** pandas compares zones as it stored them, so one that the table has is used again. */
function zoneEntry(zone: string, { columns, index }: Surroundings): Pickled {
  const known = [index, ...columns.map(({ block }) => block)].map(
    ({ info }) => entryOf(info, 'tz') ?? null,
  );
  return known.find((other) => other !== null && zoneOf(other) === zone) ?? zone;
}

/**
 * Versions of pandas differ in how they put text into blocks, so new text is a data column,
 * where its label allows that.
 * `others` are the columns placed so far, whose blocks this one may join.
 */
export async function newColumn(
  label: Pickled,
  values: NewValues,
  isData: boolean,
  others: PlacedColumn[],
  model: Surroundings,
): Promise<PlacedColumn> {
  const { form } = values;
  if (form.kind === 'text') return textColumn(label, values, form.width, model);

  const [type, dtype] = [storedType(form), dtypeOf(form)];
  const zone = form.kind === 'time' ? form.zone : undefined;
  const isAlike = ({ block }: PlacedColumn): boolean =>
    !block.isData &&
    !block.notes.meta &&
    !entryOf(block.info, 'tz') &&
    [dtype, dtype.replace('[ns]', '')].includes(block.notes.dtype as string);

  const info = dict(zone === undefined ? [] : [['tz', zoneEntry(zone, model)]]);
  const shared = isData || zone !== undefined ? undefined : others.find(isAlike)?.block;
  const block = shared ?? { type, isData, notes: { dtype, meta: null }, info };
  return { label, item: 0, block, read: (rows) => values.packed(block.type, rows) };
}

export function placeBlocks(columns: PlacedColumn[]): PlacedBlock[] {
  const byBlock = new Map<Block, PlacedColumn[]>();
  for (const column of columns)
    if (!byBlock.get(column.block)?.push(column)) byBlock.set(column.block, [column]);

  const rank = ({ isData, field }: Block): number =>
    (isData ? 2 ** 41 : 0) + (field?.offset ?? 2 ** 40);
  const blocks = [...byBlock].sort(([a], [b]) => rank(a) - rank(b));
  const hasData = blocks.some(([block]) => block.isData);

  return blocks.map(([block, members], position) => {
    if (hasData) members.sort((a, b) => compareLabels(a.label, b.label));
    if (!block.isData) return { name: `values_block_${position}`, block, columns: members };

    const label = members[0]?.label;
    if (typeof label === 'string' && !/^(index|values_block_\d+)$/.test(label))
      return { name: label, block, columns: members };
    throw new Fault(
      `pandas cannot have a column of text, or one that can be queried, named ${nameOf(label)}`,
    );
  });
}
