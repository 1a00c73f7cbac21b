import { elementCount, isComplex, type DataType } from '../hdf5/data-type';

/** An array field with more items than this stays one column. */
const MOST_ITEMS_TO_SPREAD = 4096;

/** A part of an element that gets a column of its own. */
export interface Leaf {
  /** `pos.x`, `v[2]`, or `value` for an element that has no parts. */
  name: string;
  type: DataType;
  /** From the start of the element. */
  offset: number;
  /** The innermost field around the leaf that HDF5 can write alone: it cannot reach into arrays. */
  holder: { field: string[]; type: DataType; offset: number };
}

/** Row-major: the position of item `flat` in an array of `shape`. */
export function unflatten(flat: number, shape: readonly number[]): number[] {
  const index = shape.map(() => 0);
  for (let axis = shape.length - 1; axis >= 0; axis--) {
    const side = shape[axis] ?? 1;
    index[axis] = flat % side;
    flat = Math.floor(flat / side);
  }
  return index;
}

function spread(leaf: Leaf, isTop: boolean): Leaf[] {
  const { name, type, offset, holder } = leaf;

  if (type.class === 'compound' && !isComplex(type)) {
    return type.fields.flatMap((field) => {
      const part = { type: field.type, offset: offset + field.offset };
      const own = holder.type === type ? { ...part, field: [...holder.field, field.name] } : holder;
      return spread(
        { ...part, name: isTop ? field.name : `${name}.${field.name}`, holder: own },
        false,
      );
    });
  }

  if (type.class === 'array' && type.size / type.base.size <= MOST_ITEMS_TO_SPREAD) {
    return Array.from({ length: elementCount(type.shape) }, (_, item) => ({
      name: `${name}[${unflatten(item, type.shape).join(',')}]`,
      type: type.base,
      offset: offset + item * type.base.size,
      holder,
    })).flatMap((item) => spread(item, false));
  }

  return [leaf];
}

/** The whole element, as one leaf. */
export function wholeLeaf(type: DataType): Leaf {
  return { name: 'value', type, offset: 0, holder: { field: [], type, offset: 0 } };
}

const known = new WeakMap<DataType, Leaf[]>();

export function leavesOf(type: DataType): Leaf[] {
  let leaves = known.get(type);
  if (!leaves) known.set(type, (leaves = spread(wholeLeaf(type), true)));
  return leaves;
}
