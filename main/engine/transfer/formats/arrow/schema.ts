import * as arrow from 'apache-arrow';

import type { Form } from '../../../edits/columns/form';
import type { Heading } from '../../rows';
import { ARROW_UNITS } from './columns';

function typeOf(form: Form): arrow.DataType {
  switch (form.kind) {
    case 'integer':
      return new arrow.Int(form.type.signed, (8 * form.type.size) as 8 | 16 | 32 | 64);
    case 'float':
      return form.type.size === 8 ? new arrow.Float64() : new arrow.Float32();
    case 'boolean':
      return new arrow.Bool();
    case 'text':
      return new arrow.Utf8();
    case 'time':
      return form.unit === 'D'
        ? new arrow.DateDay()
        : new arrow.Timestamp(ARROW_UNITS.indexOf(form.unit), form.zone);
    case 'duration':
      return new arrow.Duration(ARROW_UNITS.findIndex((unit) => unit === form.unit));
  }
}

export function schemaOf(headings: Heading[]): arrow.Schema {
  const fields = headings.map(({ name, form, unit, categories }, at) => {
    const type = categories?.labels.length
      ? new arrow.Dictionary(new arrow.Utf8(), new arrow.Int32(), at, categories.isOrdered)
      : typeOf(form);
    return new arrow.Field(name, type, true, new Map(unit ? [['unit', unit]] : []));
  });
  return new arrow.Schema(fields);
}
