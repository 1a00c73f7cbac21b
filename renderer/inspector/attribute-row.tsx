import { Ellipsis, Maximize2, Pencil } from 'lucide-react';
import { useRef, useState, type ReactNode } from 'react';

import { typedInput, valueText } from '../../protocol/cell';
import { contextMenus } from '../../protocol/menus';
import type { Attribute } from '../../protocol/object';
import { displayName } from '../../protocol/path';
import { shapeText } from '../../protocol/quantities';
import { FaultMessage } from '../alerts/fault-message';
import { showMenuBelow } from '../commands/context-menu';
import { IconButton } from '../controls/icon-button';
import { Modal } from '../dialogs/modal';
import { startDraft, useDraft } from '../editing/draft';
import { DraftEditor, onDraftKey } from '../editing/draft-editor';
import { refuseEditing } from '../editing/refusal';
import { useFocusReturn } from '../editing/use-focus-return';
import { applyEdit } from '../edits/apply-edit';
import { chooseAttribute } from '../edits/attributes';
import { ask } from '../engine/connection';
import type { Tab } from '../tabs/tabs';
import { isNested, previewText } from '../values/preview';
import { ValueLine, ValueView } from '../values/value-view';

const PREVIEW_LENGTH = 160;

export function AttributeRow({ tab, attribute }: { tab: Tab; attribute: Attribute }): ReactNode {
  const { document, path } = tab;
  const { name, unpickled, shape, inputKind, error } = attribute;
  const isPickle = unpickled !== undefined;
  const [value, label] = isPickle
    ? [unpickled ?? 'None', 'pickle']
    : [attribute.value, attribute.label];
  const title = displayName(name);

  const owner = `${tab.id} @${name}`;
  const draft = useDraft((state) => (state.draft?.owner === owner ? state.draft : undefined));
  const [enlarged, setEnlarged] = useState(false);
  const row = useRef<HTMLLIElement>(null);
  useFocusReturn(draft !== undefined, () => row.current?.querySelector('button')?.focus());

  async function submit(text: string): Promise<void> {
    await applyEdit(document, {
      op: 'setAttribute',
      path,
      name,
      value: typedInput(text, inputKind),
    });

    // This is answered after the inspector's own read, so the old value never shows again.
    await ask('readAttributes', { document, path }).catch(() => undefined);
  }

  function edit(): void {
    if (error || isPickle || draft || refuseEditing(document)) return;
    startDraft({ owner, text: valueText(value), original: valueText(value), submit });
  }

  const hasMore = isNested(value) || !previewText(value, PREVIEW_LENGTH).complete;
  const type = shape?.length === 0 ? label : `${shapeText(shape)}  ${label}`;

  return (
    <li ref={row} className="attribute" aria-label={title}>
      <div className="attribute-head">
        <span className="truncated" title={title}>
          {title}
        </span>
        <span className="entry-target truncated">{type}</span>
        {!error && !isPickle && <IconButton icon={Pencil} label={`Edit ${title}`} onClick={edit} />}
        {hasMore && (
          <IconButton
            icon={Maximize2}
            label={`Show all of ${title}`}
            onClick={() => setEnlarged(true)}
          />
        )}
        <IconButton
          icon={Ellipsis}
          label={`More for ${title}`}
          aria-haspopup="menu"
          onClick={(event) => {
            chooseAttribute(attribute);
            showMenuBelow(event, contextMenus.attribute);
          }}
        />
      </div>

      {error && <FaultMessage fault={error} document={document} />}
      {draft && (
        <div onKeyDown={onDraftKey}>
          <DraftEditor draft={draft} document={document} label={`Value of ${title}`} />
        </div>
      )}
      {!error && !draft && (
        <div className="attribute-value selectable" onDoubleClick={edit}>
          <ValueLine document={document} value={value} limit={PREVIEW_LENGTH} />
        </div>
      )}

      {enlarged && (
        <Modal title={title} className="attribute-dialog" onCancel={() => setEnlarged(false)}>
          <div className="attribute-whole">
            <ValueView document={document} value={value} />
          </div>
          <footer>
            <button type="button" className="button" onClick={() => setEnlarged(false)}>
              Close
            </button>
          </footer>
        </Modal>
      )}
    </li>
  );
}
