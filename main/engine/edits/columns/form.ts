import { timeUnitSchema, type ColumnType } from '../../../../protocol/column';
import { Fault } from '../../../../protocol/fault';
import { zoneOffset } from '../../../../protocol/time';
import {
  floatType,
  integerType,
  isBoolean,
  type DataType,
  type FloatType,
  type IntegerType,
} from '../../hdf5/data-type';
import { parseType, typeLabel } from '../../hdf5/type-name';
import { timeElement, type TimeType } from '../../tables/arrays/times';

/** What a new column is to hold. Each layout stores that in its own way. */
export type Form =
  | { kind: 'integer'; type: IntegerType }
  | { kind: 'float'; type: FloatType }
  | { kind: 'boolean' }
  | { kind: 'text'; width?: number }
  | TimeType;

export function formOfType(type: DataType): Form {
  if (type.class === 'integer') return { kind: 'integer', type };
  if (type.class === 'float') return { kind: 'float', type };
  if (type.class === 'string')
    return type.variable ? { kind: 'text' } : { kind: 'text', width: type.size };
  if (isBoolean(type)) return { kind: 'boolean' };
  throw new Fault(`values cannot be converted to ${typeLabel(type)}`);
}

/** A type as `parseType` takes it, or a time in NumPy's words: `datetime64[ns, UTC]`. */
export function parseForm(name: string): Form {
  const [, word, step = 'ns', zone] =
    /^(datetime64|timedelta64)(?:\[(\w+)(?:, *(.+))?\])?$/.exec(name) ?? [];
  if (!word) return formOfType(parseType(name));

  const unit = timeUnitSchema.exclude(['D']).safeParse(step).data;
  if (!unit) throw new Fault(`the unit of a time is s, ms, us or ns, not ${step}`);
  if (word === 'timedelta64') return { kind: 'duration', unit };

  try {
    if (zone !== undefined) zoneOffset(zone, 0n);
  } catch {
    throw new Fault(
      `${JSON.stringify(zone)} is not a time zone; use one such as UTC or Europe/Paris`,
    );
  }
  return { kind: 'time', unit, zone };
}

/** The form that suits the values of an expression. */
export function formFor(type: ColumnType, isSingle: boolean): Form {
  switch (type.kind) {
    case 'integer':
      return { kind: 'integer', type: integerType(8, type.signed || type.bits < 64) };
    case 'float':
      return { kind: 'float', type: floatType(isSingle ? 4 : 8) };
    case 'boolean':
      return type;
    case 'time':
    case 'duration':
      return type.unit === 'D' ? { ...type, unit: 's' } : type;
    default:
      return { kind: 'text' };
  }
}

export function formLabel(form: Form): string {
  if ('type' in form) return typeLabel(form.type);
  if (form.kind === 'text') return form.width ? `text(${form.width})` : 'text';
  return form.kind === 'boolean' ? 'bool' : timeElement(form).label;
}

/** NumPy's name for a form that is no text. */
export function dtypeOf(form: Exclude<Form, { kind: 'text' }>): string {
  if (form.kind === 'boolean') return 'bool';
  if ('unit' in form) return `${form.kind === 'time' ? 'datetime64' : 'timedelta64'}[${form.unit}]`;
  return `${form.kind === 'float' ? 'float' : form.type.signed ? 'int' : 'uint'}${8 * form.type.size}`;
}

/** The type of the vectors that hold a form. */
export function typeOfForm(form: Form): ColumnType {
  if (form.kind === 'integer')
    return { kind: 'integer', bits: 8 * form.type.size, signed: form.type.signed };
  return 'unit' in form ? form : { kind: form.kind };
}
