import { INT64, type DataType } from '../../../hdf5/data-type';
import type { Form } from '../../columns/form';
import { FLAG } from '../../pytables/attributes';

export function storedType(form: Exclude<Form, { kind: 'text' }>): DataType {
  if ('type' in form) return { ...form.type, order: 'little' };
  return form.kind === 'boolean' ? FLAG : INT64;
}
