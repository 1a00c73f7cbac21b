import { create } from 'zustand';

import type { Attribute } from '../../protocol/object';
import { displayName } from '../../protocol/path';
import { showForm } from '../dialogs/dialogs';
import { ChoiceField } from '../dialogs/fields';
import type { Place } from '../tabs/tabs';
import { applyEdit } from './apply-edit';
import { OTHER_TYPE, TYPES } from './choices';
import { askNewName } from './rename-dialog';

/** The attribute of the active tab whose menu was opened last. */
export const useChosenAttribute = create<{ attribute: Attribute | undefined }>(() => ({
  attribute: undefined,
}));

export function chooseAttribute(attribute: Attribute): void {
  useChosenAttribute.setState({ attribute });
}

export function renameAttribute({ document, path }: Place, { name }: Attribute): Promise<void> {
  return askNewName(document, `attribute ${name}`, name, (to) => ({
    op: 'renameAttribute',
    path,
    name,
    to,
  }));
}

export async function retypeAttribute(
  { document, path }: Place,
  { name, label }: Attribute,
): Promise<void> {
  await showForm({
    title: `Change the type of attribute ${displayName(name)}`,
    action: 'Change',
    document,
    content: (
      <ChoiceField name="type" label={`From ${label} to`} options={TYPES} other={OTHER_TYPE} />
    ),
    submit: (answers) =>
      applyEdit(document, { op: 'retypeAttribute', path, name, type: answers.text('type').trim() }),
  });
}

export function deleteAttribute({ document, path }: Place, { name }: Attribute): Promise<void> {
  return applyEdit(document, { op: 'deleteAttribute', path, name });
}
