import type { ColumnType } from '../../../protocol/column';
import type { EditOf } from '../../../protocol/edit';
import { Fault } from '../../../protocol/fault';
import { briefJson } from '../../../protocol/json';
import type { Input, Value } from '../../../protocol/value';
import type { Outcome } from '../document/history';
import type { Transaction } from '../document/transaction';
import { floatType } from '../hdf5/data-type';
import { decodeAll } from '../hdf5/values/decode';
import { encodeAll } from '../hdf5/values/encode';
import { expression } from '../query/expression';
import { columnNames, type Table } from '../tables/table';
import { inferType } from './attributes/infer-type';
import { ColumnPlan } from './columns/column-plan';
import { formFor, formLabel, formOfType, parseForm, type Form } from './columns/form';
import { NewValues, type Values } from './columns/new-values';

const BLANKS: Partial<Record<Form['kind'], Input>> = {
  integer: { numeral: '0' },
  boolean: false,
  text: '',
};

function constant(value: Input, form: Form): Values {
  if (Array.isArray(value) || value instanceof Map)
    throw new Fault('the value must be a number, text, true, false or null');

  const type = value === null ? undefined : 'type' in form ? form.type : inferType(value);
  const stored: Value = type ? decodeAll({ ...encodeAll(type, [], value), type }, []) : null;
  return {
    type: { kind: 'mixed' },
    read: ({ count }) => Promise.resolve({ values: new Array<Value>(count).fill(stored) }),
  };
}

/** pandas 2 reads times of any unit as nanoseconds, so no other is brought into a table unasked. */
function inUsualUnit(type: ColumnType, table: Table): ColumnType {
  if (!('unit' in type)) return type;

  const types = columnNames(table).map((_, at) => table.column(at).type);
  return types.some((other) => 'unit' in other && other.unit === type.unit)
    ? type
    : { ...type, unit: 'ns' };
}

export async function addColumn(
  edit: EditOf<'addColumn'>,
  transaction: Transaction,
): Promise<Outcome> {
  const { name, value, type } = edit;
  if (edit.expression !== undefined && value !== undefined)
    throw new Fault('give "expression" or "value", not both');

  const plan = await ColumnPlan.of(transaction, edit.path);
  plan.requireFree(name);

  const computed =
    edit.expression === undefined ? undefined : await expression(plan.table, edit.expression);
  const natural = (): Form =>
    computed
      ? formFor(inUsualUnit(computed.type, plan.table), computed.isSingle)
      : formOfType((value ?? null) === null ? floatType(8) : inferType(value ?? null));
  const form = type === undefined ? natural() : parseForm(type);
  const source =
    computed ?? constant(value === undefined ? (BLANKS[form.kind] ?? null) : value, form);

  plan.columns.push({
    name,
    values: new NewValues(form, source, plan.table.description.rowCount, transaction.job),
  });
  const content = edit.expression ?? (value === undefined ? undefined : briefJson(value));
  return plan.apply(
    `Add column ${name} (${formLabel(form)})${content === undefined ? '' : ` = ${content}`}`,
  );
}
