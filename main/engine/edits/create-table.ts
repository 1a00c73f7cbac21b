import type { EditOf } from '../../../protocol/edit';
import { Fault } from '../../../protocol/fault';
import { baseName, normalPath } from '../../../protocol/path';
import type { Outcome } from '../document/history';
import type { Transaction } from '../document/transaction';
import { packedCompound } from '../hdf5/data-type';
import { parseForm, type Form } from './columns/form';
import { NewValues } from './columns/new-values';
import { plainDataset, withStorage } from './datasets/storage';
import { fieldType } from './editors/compound';
import { createFixedFrame } from './editors/pandas/fixed';
import { createPandasTable } from './editors/pandas/table';
import { createVaexTable } from './editors/vaex/table';
import { freeLink } from './objects/places';

/** For text of no stated width, where the layout needs one. */
const USUAL_WIDTH = 32;

async function createCompound(
  { writer }: Transaction,
  path: string,
  plan: { name: string; values: NewValues }[],
): Promise<void> {
  const type = packedCompound(
    plan.map(({ name, values }) => ({ name, type: fieldType(values.form) })),
  );
  await writer.change(path, {
    kind: 'createDataset',
    ...withStorage({ ...plainDataset(type, [0]), maxShape: [null] }, type, {}, true),
  });
}

const MAKERS = {
  pandas: createPandasTable,
  'pandas-fixed': createFixedFrame,
  vaex: createVaexTable,
  compound: createCompound,
};

export async function createTable(
  { path, layout = 'pandas', columns }: EditOf<'createTable'>,
  transaction: Transaction,
): Promise<Outcome> {
  const twice = columns.find(
    ({ name }, at) => columns.findIndex((other) => other.name === name) < at,
  );
  if (twice) throw new Fault(`two columns are named ${JSON.stringify(twice.name)}`);
  if (columns.some(({ name }) => name.includes('\0'))) {
    throw new Fault('a name cannot hold a NUL character');
  }

  const plan = columns.map(({ name, type }) => {
    const given = parseForm(type);
    const form: Form =
      given.kind === 'text' && layout === 'pandas' ? { width: USUAL_WIDTH, ...given } : given;
    const none = { type: { kind: 'mixed' }, read: () => Promise.resolve({ values: [] }) } as const;
    return { name, values: new NewValues(form, none, 0, transaction.job) };
  });

  await MAKERS[layout](transaction, await freeLink(transaction, path), plan);
  return {
    description: `Add table ${baseName(path)}: ${columns.map(({ name }) => name).join(', ')}`,
    paths: [normalPath(path)],
  };
}
