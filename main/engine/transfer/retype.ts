/** Typed columns in other forms: those that the user chose, and those that several files have in common. */
import { isDeepStrictEqual } from 'node:util';

import { NANOSECONDS } from '../query/term';
import { convertVector } from '../edits/columns/convert';
import { formOfType, typeOfForm, type Form } from '../edits/columns/form';
import { decodeTexts, encodeTexts } from '../edits/columns/texts';
import { floatType, integerType } from '../hdf5/data-type';
import { columnCalled, isTexts, type Batch, type BatchColumn } from './rows';

const TEXT: Form = { kind: 'text' };

export function isSameForm(a: Form, b: Form): boolean {
  if (a.kind === 'time' && b.kind === 'time') return a.unit === b.unit && a.zone === b.zone;
  return a.kind === 'text' ? b.kind === 'text' : isDeepStrictEqual(a, b);
}

/** The narrowest form that holds the values of both. */
export function commonForm(a: Form, b: Form): Form {
  if (isSameForm(a, b)) return a;
  if (a.kind === 'integer' && b.kind === 'integer') {
    const signed = a.type.signed || b.type.signed;
    const size = Math.max(
      ...[a, b].map(({ type }) => type.size * (type.signed === signed ? 1 : 2)),
    );
    return formOfType(integerType(Math.min(8, size), signed));
  }
  if ('type' in a && 'type' in b) return formOfType(floatType(8));
  if (!('unit' in a && 'unit' in b) || a.kind !== b.kind) return TEXT;

  const unit = NANOSECONDS[a.unit] < NANOSECONDS[b.unit] ? a.unit : b.unit;
  if (a.kind !== 'time' || b.kind !== 'time' || a.zone === b.zone) return { ...a, unit };
  return a.zone && b.zone ? { kind: 'time', unit, zone: 'UTC' } : TEXT;
}

export function retyped(column: BatchColumn, form: Form, place: Batch['place']): BatchColumn {
  const { heading, run } = column;
  if (isSameForm(heading.form, form)) return { ...column, heading: { ...heading, form } };

  const where = (row: number): string => `${place(row)}, ${columnCalled(heading.name)}`;
  const vector = convertVector(
    typeOfForm(heading.form),
    isTexts(run) ? decodeTexts(run) : run,
    form,
    where,
  );
  return {
    ...column,
    heading: { ...heading, form, categories: undefined },
    run: form.kind === 'text' ? encodeTexts(vector) : vector,
  };
}
