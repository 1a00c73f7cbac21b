import './review.css';

import type { ReactNode } from 'react';

import type { DocumentState } from '../../protocol/document';
import { displayName } from '../../protocol/path';
import { counted, grouped } from '../../protocol/quantities';
import type { Reply } from '../../protocol/requests';
import { Message } from '../alerts/message';
import { showForm } from '../dialogs/dialogs';
import { CheckField } from '../dialogs/fields';
import { ask } from '../engine/connection';

const MOST_LISTED = 500;

type Edits = Reply<'previewSave'>['edits'];

export function EditList({ edits }: { edits: Edits }): ReactNode {
  return (
    <ol className="review selectable" aria-label="Changes" tabIndex={0}>
      {edits.slice(0, MOST_LISTED).map(({ description, path }, at) => (
        <li key={at}>
          <span>{displayName(description)}</span>
          <span className="entry-target truncated">{displayName(path)}</span>
        </li>
      ))}
      {edits.length > MOST_LISTED && (
        <li className="soft">and {grouped(edits.length - MOST_LISTED)} more, listed in History</li>
      )}
    </ol>
  );
}

/** Shows what a save would write. Resolves to the user's decision, or to `undefined` for Cancel. */
export async function review(
  { id: document, name, unsaved }: DocumentState,
  occasion: 'save' | 'saveAs' | 'close',
): Promise<{ backup: boolean } | 'discard' | undefined> {
  // A file that has changed on disk has no preview, and must still be able to close.
  const preview = await ask('previewSave', { document }).catch(() => undefined);
  let backup = false;

  const outcome = await showForm({
    title:
      occasion === 'saveAs' ? `Save ${name} under another name?` : `Save the changes to ${name}?`,
    action: occasion === 'saveAs' ? 'Choose a Name…' : 'Save',
    alternative: occasion === 'close' ? 'Discard' : undefined,
    submit: (answers) => (backup = answers.checked('backup')),
    content: (
      <>
        {occasion === 'close' && (
          <p>{counted(unsaved, 'unsaved edit')} will be lost if you discard.</p>
        )}
        {preview && <EditList edits={preview.edits} />}
        {preview?.keepsUndo === false && occasion !== 'close' && (
          <Message
            tone="warning"
            text="These edits replace too much to keep. After saving, Undo cannot take all of them back."
          />
        )}
        <p>Deleted and replaced values can stay in the file’s free space until Save and Compact.</p>
        {occasion !== 'saveAs' && (
          <CheckField name="backup" label="Keep the old file beside it as a backup" />
        )}
      </>
    ),
  });

  if (outcome === 'alternative') return 'discard';
  return outcome && { backup };
}
