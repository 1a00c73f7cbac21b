import type { EditOf } from '../../../protocol/edit';
import { baseName, normalPath } from '../../../protocol/path';
import type { Outcome } from '../document/history';
import type { Transaction } from '../document/transaction';
import { parseForm, type Form } from './columns/form';
import { NewValues } from './columns/new-values';
import { newTable } from './editors/new-table';

/** For text of no stated width, where the layout needs one. */
const USUAL_WIDTH = 32;

export async function createTable(
  { path, layout = 'pandas', columns }: EditOf<'createTable'>,
  transaction: Transaction,
): Promise<Outcome> {
  const { job } = transaction;
  const plan = columns.map(({ name, type }) => {
    const given = parseForm(type);
    const form: Form =
      given.kind === 'text' && layout === 'pandas' ? { width: USUAL_WIDTH, ...given } : given;
    const none = { type: { kind: 'mixed' }, read: () => Promise.resolve({ values: [] }) } as const;
    return { name, values: new NewValues(form, none, 0, job) };
  });

  await newTable(transaction, path, layout, {
    rowCount: 0,
    columns: plan,
    index: [],
  });
  return {
    description: `Add table ${baseName(path)}: ${columns.map(({ name }) => name).join(', ')}`,
    paths: [normalPath(path)],
  };
}
