/** Renaming, moving, copying and deleting objects. */

import { create } from 'zustand';

import { Fault } from '../../protocol/fault';
import {
  baseName,
  childPath,
  displayName,
  isWithin,
  normalPath,
  parentPath,
} from '../../protocol/path';
import { prompt } from '../dialogs/dialogs';
import { findDocument } from '../documents/documents';
import { ask } from '../engine/connection';
import { openObject } from '../tabs/navigation';
import { removeTabs, type Place } from '../tabs/tabs';
import { applyEdit } from './apply-edit';
import { askNewName } from './rename-dialog';

export const useCopiedObject = create<{ place: Place | undefined }>(() => ({ place: undefined }));

/** Where a new object goes: into this one if it is a group, and else beside it. */
export async function groupAround({ document, path }: Place): Promise<Place> {
  const { kind } = await ask('describe', { document, path });
  return { document, path: kind === 'group' || path === '/' ? path : parentPath(path) };
}

export function requireName(name: string): string {
  if (name.trim() === '') throw new Fault('Give a name');
  if (name.includes('/')) throw new Fault('A name cannot hold a slash');
  return name;
}

async function isFree(place: Place): Promise<boolean> {
  try {
    await ask('describe', place);
    return false;
  } catch (error) {
    if (Fault.from(error).code === 'notFound') return true;
    throw error;
  }
}

/** Copies under the first name that is free: `df`, `df_copy`, `df_copy2`. */
export async function copyInto({ document, path: group }: Place, original: Place): Promise<void> {
  const source = findDocument(original.document);
  if (!source) throw new Fault('The file that the object was copied from is no longer open');

  const stem = childPath(group, baseName(original.path));
  let to = stem;
  for (let number = 1; !(await isFree({ document, path: to })); number++) {
    to = `${stem}_copy${number > 1 ? number : ''}`;
  }

  const fromFile = source.id === document ? undefined : source.file;
  await applyEdit(document, { op: 'copy', path: original.path, to, fromFile });
  openObject({ document, path: to }, { keep: true });
}

export function duplicate({ document, path }: Place): Promise<void> {
  return copyInto({ document, path: parentPath(path) }, { document, path });
}

export async function pasteObject(place: Place): Promise<void> {
  const { place: copied } = useCopiedObject.getState();
  if (!copied) return;

  const isItself = copied.document === place.document && copied.path === place.path;
  await (isItself ? duplicate(copied) : copyInto(await groupAround(place), copied));
}

export async function moveTo({ document, path }: Place, to: string): Promise<void> {
  if (to !== path) await applyEdit(document, { op: 'move', path, to });
}

export function rename({ document, path }: Place): Promise<void> {
  return askNewName(document, path, baseName(path), (name) => ({
    op: 'move',
    path,
    to: childPath(parentPath(path), requireName(name)),
  }));
}

export function moveObject(place: Place): Promise<void> {
  const { document, path } = place;
  return prompt({
    title: `Move ${displayName(path)}`,
    label: 'Into the group',
    hint: 'A group that does not exist is created. You can also drag objects in the tree.',
    initial: parentPath(path),
    action: 'Move',
    document,
    submit: (group) => moveTo(place, childPath(normalPath(group), baseName(path))),
  });
}

export async function deleteObject({ document, path }: Place): Promise<void> {
  await applyEdit(document, { op: 'delete', path });
  removeTabs((tab) => tab.document === document && isWithin(tab.path, path));
  openObject({ document, path: parentPath(path) });
}
