import { useRef, type ReactNode, type RefObject } from 'react';

import { Fault } from '../../protocol/fault';
import type { Attribute } from '../../protocol/object';
import { cancelDraft, confirmDraft, startDraft, useDraft } from '../editing/draft';
import { DraftEditor, onDraftKey } from '../editing/draft-editor';
import { refuseEditing } from '../editing/refusal';
import { useFocusReturn } from '../editing/use-focus-return';
import { applyEdit } from '../edits/apply-edit';
import type { Tab } from '../tabs/tabs';
import { NEW_TYPES, newValue } from './new-value';

interface NewAttribute {
  form: ReactNode;
  start: () => void;
  opener: RefObject<HTMLElement>;
}

/** The form that adds an attribute. `opener` is for the element around the button that starts it. */
export function useNewAttribute(tab: Tab, existing: Attribute[]): NewAttribute {
  const owner = `${tab.id} new attribute`;
  const draft = useDraft((state) => (state.draft?.owner === owner ? state.draft : undefined));
  const nameBox = useRef<HTMLInputElement>(null);
  const typeBox = useRef<HTMLSelectElement>(null);
  const opener = useRef<HTMLElement>(null);
  useFocusReturn(draft !== undefined, () => opener.current?.querySelector('button')?.focus());

  async function submit(text: string): Promise<void> {
    const name = nameBox.current?.value ?? '';
    if (name === '' && text === '') return;
    if (name === '') throw new Fault('Give the attribute a name');
    if (existing.some((attribute) => attribute.name === name)) {
      throw new Fault(`There is already an attribute "${name}". Edit it, or choose another name.`);
    }

    const value = newValue(text, typeBox.current?.value ?? 'automatic');
    await applyEdit(tab.document, { op: 'setAttribute', path: tab.path, name, ...value });
  }

  function start(): void {
    if (draft || refuseEditing(tab.document)) return;
    startDraft({ owner, text: '', original: undefined, submit });
  }

  const form: ReactNode = draft && (
    <div className="new-attribute" role="group" aria-label="New attribute" onKeyDown={onDraftKey}>
      <input ref={nameBox} className="field" aria-label="Name" placeholder="Name" autoFocus />
      <DraftEditor draft={draft} document={tab.document} label="Value" inForm />
      <footer>
        <select ref={typeBox} className="field" aria-label="Type">
          {NEW_TYPES.map((type) => (
            <option key={type}>{type}</option>
          ))}
        </select>
        <button type="button" className="button small primary" onClick={() => void confirmDraft()}>
          Add
        </button>
        <button type="button" className="button small" onClick={cancelDraft}>
          Cancel
        </button>
      </footer>
    </div>
  );

  return { form, start, opener };
}
