import type { ReactNode } from 'react';

import { useDialogs, type Dialog } from './dialogs';
import { FormDialog } from './form-dialog';
import { Modal } from './modal';

function QuestionDialog({ title, message, choices, close }: Dialog & { kind: 'question' }) {
  return (
    <Modal title={title} role="alertdialog" onCancel={() => close()}>
      <p>{message}</p>
      <footer>
        {Object.entries(choices).map(([answer, label], index) => (
          <button
            key={answer}
            type="button"
            className={index === 0 ? 'button primary' : 'button'}
            onClick={() => close(answer)}
          >
            {label}
          </button>
        ))}
        <button type="button" className="button" onClick={() => close()}>
          Cancel
        </button>
      </footer>
    </Modal>
  );
}

export function CurrentDialog(): ReactNode {
  return useDialogs(({ dialogs }) => dialogs).map((dialog) =>
    dialog.kind === 'question' ? (
      <QuestionDialog key={dialog.id} {...dialog} />
    ) : (
      <FormDialog key={dialog.id} {...dialog} />
    ),
  );
}
