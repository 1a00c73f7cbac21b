import type { EditOf } from '../../protocol/edit';
import { ask } from '../engine/connection';
import { changeTab, type Tab } from '../tabs/tabs';

export async function setAttribute(
  { id, document, path }: Tab,
  attribute: Pick<EditOf<'setAttribute'>, 'name' | 'value' | 'type'>,
): Promise<void> {
  await ask('edit', { document, edit: { op: 'setAttribute', path, ...attribute } });
  changeTab(id, { kept: true });
}
