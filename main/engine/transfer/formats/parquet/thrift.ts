/** Thrift's compact form, in which Parquet describes itself. */

/** A number is an `i32`, and a bigint an `i64`. A struct has its fields by their ids. */
export type Thrift = boolean | number | bigint | string | Int8Array | Thrift[] | Struct;
export interface Struct {
  [id: number]: Thrift | undefined;
}

export function varint(value: number | bigint): number[] {
  const bytes: number[] = [];
  for (let left = BigInt(value); bytes.length === 0 || left > 0n; left >>= 7n)
    bytes.push(Number(left & 127n) | (left > 127n ? 128 : 0));
  return bytes;
}

/** An `i8` is given as an array of one. */
function typeOf(value: Thrift): number {
  if (typeof value === 'boolean') return value ? 1 : 2;
  if (typeof value !== 'object')
    return typeof value === 'number' ? 5 : typeof value === 'bigint' ? 6 : 8;
  return value instanceof Int8Array ? 3 : Array.isArray(value) ? 9 : 12;
}

/** No number here is negative, and no id more than 15 past the one before. */
export function thrift(value: Thrift): Buffer {
  if (typeof value === 'boolean') return Buffer.alloc(0);
  if (typeof value === 'string')
    return Buffer.concat([Buffer.from(varint(Buffer.byteLength(value))), Buffer.from(value)]);
  if (typeof value !== 'object') return Buffer.from(varint(2n * BigInt(value)));
  if (value instanceof Int8Array) return Buffer.from(value);

  if (Array.isArray(value)) {
    const type = typeOf(value[0] ?? {});
    const head =
      value.length < 15 ? [(value.length << 4) | type] : [0xf0 | type, ...varint(value.length)];
    return Buffer.concat([Buffer.from(head), ...value.map(thrift)]);
  }

  let last = 0;
  const fields = Object.entries(value as Record<string, Thrift | undefined>).flatMap(
    ([id, field]) => {
      if (field === undefined) return [];
      const step = Number(id) - last;
      last = Number(id);
      return [Buffer.of((step << 4) | typeOf(field)), thrift(field)];
    },
  );
  return Buffer.concat([...fields, Buffer.of(0)]);
}
