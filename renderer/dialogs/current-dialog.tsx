import { useState, type FormEvent, type ReactNode } from 'react';

import { Fault } from '../../protocol/fault';
import { FaultMessage } from '../alerts/message';
import { useDialogs, type Dialog } from './dialogs';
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

function PromptDialog({
  title,
  label,
  initial,
  action,
  submit,
  close,
}: Dialog & { kind: 'prompt' }) {
  const [text, setText] = useState(initial ?? '');
  const [fault, setFault] = useState<Fault>();

  async function onSubmit(event: FormEvent): Promise<void> {
    event.preventDefault();
    try {
      await submit(text);
      close();
    } catch (error) {
      setFault(Fault.from(error));
    }
  }

  return (
    <Modal title={title} onCancel={() => close()}>
      <form onSubmit={(event) => void onSubmit(event)}>
        <label className="labelled">
          {label}
          <input
            className="field"
            value={text}
            aria-invalid={fault !== undefined}
            onFocus={(event) => event.target.select()}
            onChange={(event) => setText(event.target.value)}
          />
        </label>
        {fault && <FaultMessage fault={fault} />}
        <footer>
          <button className="button primary">{action}</button>
          <button type="button" className="button" onClick={() => close()}>
            Cancel
          </button>
        </footer>
      </form>
    </Modal>
  );
}

export function CurrentDialog(): ReactNode {
  const dialog = useDialogs(({ dialogs }) => dialogs.at(-1));
  if (!dialog) return null;

  return dialog.kind === 'question' ? (
    <QuestionDialog key={dialog.id} {...dialog} />
  ) : (
    <PromptDialog key={dialog.id} {...dialog} />
  );
}
