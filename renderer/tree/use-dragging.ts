import { useState, type DragEvent } from 'react';

import { baseName, childPath, isWithin } from '../../protocol/path';
import { attempt } from '../alerts/alerts';
import { confirmDraft } from '../editing/draft';
import { refuseEditing } from '../editing/refusal';
import { copyInto, moveTo } from '../edits/objects';
import type { RowProps } from '../scrolling/virtual-list';
import { openObject } from '../tabs/navigation';
import { samePlace, type Place } from '../tabs/tabs';
import type { TreeRow } from './use-tree-rows';

/** A drag that began elsewhere, or in another window, lacks this window's own type. */
const OWN_TYPE = `application/x-h5desk-${crypto.randomUUID()}`;

let dragged: Place | undefined;

/** A group takes what is dropped on it, and also what is dropped on its other members. */
function groupOf({ document, path, parent, entry }: TreeRow): Place | undefined {
  const group = parent === null || entry?.kind === 'group' ? path : parent;
  return group === undefined ? undefined : { document, path: group };
}

async function drop(object: Place, group: Place, copies: boolean): Promise<void> {
  if (!(await confirmDraft()) || refuseEditing(group.document)) return;
  if (copies) return copyInto(group, object);

  const to = childPath(group.path, baseName(object.path));
  await moveTo(object, to);
  openObject({ document: group.document, path: to });
}

/** Dragging moves an object. To another file, or with Ctrl or Option held, it copies. */
export function useDragging(): (row: TreeRow, onNear: () => void) => RowProps {
  const [target, setTarget] = useState<Place>();

  return (row, onNear) => {
    const { document, path, entry } = row;

    function plan({ dataTransfer, ctrlKey, altKey }: DragEvent) {
      const [object, group] = [dragged, groupOf(row)];
      if (!object || !group || !dataTransfer.types.includes(OWN_TYPE)) return undefined;

      const isSameFile = object.document === document;
      if (isSameFile && isWithin(group.path, object.path)) return undefined;
      return { object, group, copies: !isSameFile || ctrlKey || altKey };
    }

    return {
      draggable: entry !== undefined,
      className: path !== undefined && samePlace(target, { document, path }) ? 'drop-target' : '',

      onDragStart({ dataTransfer }) {
        dragged = entry && { document, path: entry.path };
        dataTransfer.setData(OWN_TYPE, 'object');
        dataTransfer.effectAllowed = 'copyMove';
      },
      onDragOver(event) {
        const planned = plan(event);
        if (event.dataTransfer.types.includes(OWN_TYPE)) onNear();
        if (!planned) return;

        event.preventDefault();
        event.dataTransfer.dropEffect = planned.copies ? 'copy' : 'move';
        if (!samePlace(target, planned.group)) setTarget(planned.group);
      },
      onDragLeave: () => setTarget(undefined),
      onDrop(event) {
        const planned = plan(event);
        setTarget(undefined);
        if (planned)
          void attempt(document, () => drop(planned.object, planned.group, planned.copies));
      },
    };
  };
}
