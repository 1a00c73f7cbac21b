import { copyParts, type Move } from '../hdf5/copy-parts';
import { elementCount, packedCompound, type DataType } from '../hdf5/data-type';
import type { Elements } from '../hdf5/values/elements';

/** The type with no gaps between its fields, or the type itself where it has none. */
export function withoutPadding(type: DataType): DataType {
  if (type.class === 'array') {
    const base = withoutPadding(type.base);
    return base === type.base
      ? type
      : { ...type, base, size: base.size * elementCount(type.shape) };
  }
  if (type.class !== 'compound') return type;

  const fields = type.fields.toSorted((a, b) => a.offset - b.offset);
  const packed = packedCompound(
    fields.map(({ name, type: part }) => ({ name, type: withoutPadding(part) })),
  );
  if (packed.size === type.size) return type;
  return {
    ...packed,
    fields: type.fields.flatMap(({ name }) => packed.fields.filter((field) => field.name === name)),
  };
}

function movesBetween(old: DataType, fresh: DataType, from: number, to: number): Move[] {
  if (old.size === fresh.size) return [[from, to, old.size]];

  if (old.class === 'array' && fresh.class === 'array') {
    return Array.from({ length: elementCount(old.shape) }).flatMap((_, item) =>
      movesBetween(old.base, fresh.base, from + item * old.base.size, to + item * fresh.base.size),
    );
  }
  if (old.class !== 'compound' || fresh.class !== 'compound') return [];
  return old.fields.flatMap((field, at) => {
    const twin = fresh.fields[at] ?? field;
    return movesBetween(field.type, twin.type, from + field.offset, to + twin.offset);
  });
}

/** `type` is that of the elements, without its padding. */
export function packed(elements: Elements, type: DataType): Elements {
  const { size } = elements.type;
  const bytes = Buffer.alloc((elements.bytes.length / size) * type.size);
  copyParts(
    { bytes: elements.bytes, size },
    { bytes, size: type.size },
    movesBetween(elements.type, type, 0, 0),
  );
  return { ...elements, bytes, type };
}
