/** Columns as `SchemaElement` of parquet.thrift, whose field ids and enum values these are. */
import type { Form } from '../../../edits/columns/form';
import type { Heading } from '../../rows';
import type { Struct } from './thrift';

const PHYSICAL = { boolean: 0, int32: 1, int64: 2, float: 4, double: 5, bytes: 6 };
const CONVERTED = { utf8: 0, date: 6, timestampMillis: 9, uint8: 11, int8: 15 };
const OPTIONAL = 1;
/** Parquet has no times in seconds, so those are written in milliseconds. */
const UNITS = { s: 1, ms: 1, us: 2, ns: 3 };

export function physicalType(form: Form): number {
  if (form.kind === 'integer') return form.type.size === 8 ? PHYSICAL.int64 : PHYSICAL.int32;
  if (form.kind === 'float') return form.type.size === 8 ? PHYSICAL.double : PHYSICAL.float;
  if ('unit' in form) return form.unit === 'D' ? PHYSICAL.int32 : PHYSICAL.int64;
  return form.kind === 'text' ? PHYSICAL.bytes : PHYSICAL.boolean;
}

/** `converted_type` for old readers, and `logicalType`. */
function meaningOf(form: Form): Struct {
  if (form.kind === 'text') return { 6: CONVERTED.utf8, 10: { 1: {} } };
  if (form.kind === 'integer') {
    const { size, signed } = form.type;
    if (signed && size >= 4) return {};
    return {
      6: (signed ? CONVERTED.int8 : CONVERTED.uint8) + Math.log2(size),
      10: { 10: { 1: Int8Array.of(8 * size), 2: signed } },
    };
  }
  if (form.kind !== 'time') return {};
  if (form.unit === 'D') return { 6: CONVERTED.date, 10: { 6: {} } };

  const [unit, isUtc] = [UNITS[form.unit], form.zone !== undefined];
  return {
    6: isUtc && form.unit !== 'ns' ? CONVERTED.timestampMillis + unit - 1 : undefined,
    10: { 8: { 1: isUtc, 2: { [unit]: {} } } },
  };
}

export function schemaElements(headings: Heading[]): Struct[] {
  const columns = headings.map(({ name, form }) => ({
    1: physicalType(form),
    3: OPTIONAL,
    4: name,
    ...meaningOf(form),
  }));
  return [{ 4: 'schema', 5: headings.length }, ...columns];
}
