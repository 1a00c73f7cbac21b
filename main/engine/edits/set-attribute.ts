import type { EditOf } from '../../../protocol/edit';
import { briefJson } from '../../../protocol/json';
import type { Input } from '../../../protocol/value';
import type { Outcome } from '../document/history';
import type { Transaction } from '../document/transaction';
import { elementCount, type DataType } from '../hdf5/data-type';
import type { Shape, StoredAttribute } from '../hdf5/source';
import { parseType } from '../hdf5/type-name';
import { decodeAll } from '../hdf5/values/decode';
import { encodeAll } from '../hdf5/values/encode';
import { stringCapacity } from '../hdf5/values/text';
import { attributeEdit } from './attributes/attribute-edit';
import { inferType, shapeOfLists } from './attributes/infer-type';
import { writeAttribute } from './attributes/write-attribute';

function longestText(input: Input): number {
  if (!Array.isArray(input)) return typeof input === 'string' ? Buffer.byteLength(input) : 0;
  return input.reduce<number>((longest, item) => Math.max(longest, longestText(item)), 0);
}

/** Writers size a text attribute to its content, so longer text widens it. Nothing else changes. */
function widened(type: DataType, value: Input): DataType {
  if (type.class !== 'string' || type.variable) return type;

  const lacking = longestText(value) - stringCapacity(type);
  return lacking > 0 ? { ...type, size: type.size + lacking } : type;
}

/** How many levels of lists one element of the type takes. */
function listDepth(type: DataType): number {
  if (type.class === 'array') return type.shape.length + listDepth(type.base);
  return type.class === 'sequence' ? 1 + listDepth(type.base) : 0;
}

function shaped(
  value: Input,
  type: DataType,
  old: StoredAttribute | undefined,
): { shape: Shape; value: Input } {
  if (value === null && old?.shape === null) return { shape: null, value };

  const lists = shapeOfLists(value);
  const shape = lists.slice(0, Math.max(0, lists.length - listDepth(type)));

  // netCDF keeps a single number as an array of one, and expects it to stay so.
  if (shape.length === 0 && old?.shape && elementCount(old.shape) === 1) {
    return { shape: old.shape, value: old.shape.reduce<Input>((inner) => [inner], value) };
  }
  return { shape, value };
}

export function setAttribute(
  edit: EditOf<'setAttribute'>,
  transaction: Transaction,
): Promise<Outcome> {
  const { name } = edit;

  return attributeEdit(transaction, edit, async (path, old) => {
    const kept = old && widened(old.elements.type, edit.value);
    const type = edit.type === undefined ? (kept ?? inferType(edit.value)) : parseType(edit.type);

    const { shape, value } = shaped(edit.value, type, old);
    const values = encodeAll(type, shape, value);
    await writeAttribute(transaction, path, name, type, shape, values, type === old?.elements.type);

    const after = briefJson(decodeAll({ ...values, type }, shape));
    if (!old) return `Add attribute ${name}: ${after}`;
    return `Set attribute ${name}: ${briefJson(decodeAll(old.elements, old.shape))} → ${after}`;
  });
}
