import './editing.css';

import {
  useEffect,
  useLayoutEffect,
  useRef,
  type FocusEvent,
  type KeyboardEvent,
  type ReactNode,
} from 'react';

import { FaultMessage } from '../alerts/fault-message';
import { cancelDraft, confirmDraft, currentDraft, typeInDraft, type Draft } from './draft';

interface Props {
  draft: Draft;
  document: string;
  label: string;
  /** The editor is one field of a form, which takes the focus and confirms as a whole. */
  inForm?: boolean;
}

/** Enter and Escape, for the element around an editor. Shift+Enter makes a new line. */
export function onDraftKey(event: KeyboardEvent): void {
  if (event.nativeEvent.isComposing) return;

  if (event.key === 'Escape') cancelDraft();
  else if (event.key === 'Enter' && !event.shiftKey && !isControl(event.target))
    void confirmDraft();
  else return;

  event.preventDefault();
}

export function isControl(target: EventTarget): boolean {
  return target instanceof Element && target.matches('button, summary, select');
}

export function DraftEditor({ draft, document, label, inForm = false }: Props): ReactNode {
  const box = useRef<HTMLTextAreaElement>(null);
  const { owner, fault } = draft;

  useLayoutEffect(() => {
    if (inForm) return;
    box.current?.focus({ preventScroll: true });
    box.current?.setSelectionRange(box.current.value.length, box.current.value.length);
  }, [inForm, owner]);

  useEffect(() => {
    if (fault) box.current?.focus({ preventScroll: true });
  }, [fault]);

  // A draft without its editor would block Save for a reason that nobody can see.
  useEffect(
    () => () => {
      if (currentDraft()?.owner === owner) cancelDraft();
    },
    [owner],
  );

  function onBlur({ currentTarget, relatedTarget }: FocusEvent): void {
    const leftEditor = window.document.hasFocus() && !currentTarget.contains(relatedTarget);
    const isOpen = currentDraft()?.owner === owner;
    if (leftEditor && isOpen && !inForm && !fault) void confirmDraft();
  }

  return (
    <div className="draft-editor" tabIndex={-1} onBlur={onBlur}>
      <textarea
        ref={box}
        className="field"
        rows={1}
        aria-label={label}
        aria-invalid={fault !== undefined}
        placeholder={inForm ? 'Value' : undefined}
        value={draft.text}
        onChange={(event) => typeInDraft(event.target.value)}
      />
      {fault && <FaultMessage fault={fault} document={document} retry={confirmDraft} />}
    </div>
  );
}
