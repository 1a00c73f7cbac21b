import { Fault } from '../../../../../protocol/fault';
import type { Span } from '../../../../../protocol/view';
import { fixedText, floatType, INT64, type DataType } from '../../../hdf5/data-type';
import { plainStored, type Stored } from '../../../hdf5/values/elements';
import { dtypeOf, formOfType } from '../../columns/form';
import type { NewValues } from '../../columns/new-values';
import { padTexts } from '../../columns/texts';
import { FLAG } from '../../pytables/attributes';
import type { NewColumn } from '../editor';
import { surveyText } from './new-text';

/** An index of one level, as both of pandas' formats store it. */
export interface NewIndex {
  name: string | null;
  /** pandas' word for the type. */
  kind: string;
  zone: string | undefined;
  type: DataType;
  read: (rows: Span) => Promise<Stored>;
}

async function storedAs(values: NewValues): Promise<Pick<NewIndex, 'kind' | 'type' | 'read'>> {
  const { form } = values;
  const numbers = (kind: string, type: DataType, from = values.as(formOfType(type))) => ({
    kind,
    type,
    read: (rows: Span) => from.packed(type, rows),
  });

  if (form.kind === 'integer') return numbers('integer', INT64);
  if (form.kind === 'float') return numbers('float', floatType(8));
  if (form.kind === 'boolean') return numbers('bool', FLAG, values);
  if (form.kind !== 'text')
    return numbers(dtypeOf(form).replace('delta64[ns]', 'delta64'), INT64, values);

  const survey = await surveyText(() => values.allTexts('UTF-8'), 'UTF-8', 'nan');
  const width = Math.max(survey.width, form.width ?? 0);
  return {
    kind: 'string',
    type: fixedText(width, 'terminated'),
    read: async (rows) =>
      plainStored(padTexts(await values.texts(rows, 'UTF-8'), width, Buffer.from('nan'))),
  };
}

export async function newIndex({ name, values }: NewColumn): Promise<NewIndex> {
  const { form } = values;
  const stored = await storedAs(values).catch((error: unknown) => {
    throw Fault.from(error).at(`the index ${JSON.stringify(name)}`);
  });
  return {
    ...stored,
    name: name === 'index' ? null : name,
    zone: form.kind === 'time' ? form.zone : undefined,
  };
}
