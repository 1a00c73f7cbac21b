import { useRef, useState, type FormEvent, type ReactNode } from 'react';

import { Fault } from '../../protocol/fault';
import { attempt } from '../alerts/alerts';
import { FaultMessage } from '../alerts/fault-message';
import { Answers } from './answers';
import type { Dialog } from './dialogs';
import { Modal } from './modal';

/** A mistake shows in the form. Work that outlasts this goes on as a job, with the window free. */
const PATIENCE_MS = 1000;

export function FormDialog({
  title,
  content,
  action,
  alternative,
  document,
  submit,
  close,
}: Dialog & { kind: 'form' }): ReactNode {
  const form = useRef<HTMLFormElement>(null);
  const isBusy = useRef(false);
  const [fault, setFault] = useState<Fault>();

  async function onSubmit(event: FormEvent<HTMLFormElement>): Promise<void> {
    event.preventDefault();
    if (isBusy.current) return;

    isBusy.current = true;
    const answers = new Answers(event.currentTarget);
    const work = new Promise((resolve) => resolve(submit?.(answers)));
    const late = new Promise((resolve) => setTimeout(resolve, PATIENCE_MS));
    try {
      await Promise.race([work, late]);
      close('action');
      void attempt(document, () => work);
    } catch (error) {
      setFault(Fault.from(error));
    }
    isBusy.current = false;
  }

  function leave(outcome?: 'alternative'): void {
    if (!isBusy.current) close(outcome);
  }

  return (
    <Modal title={title} onCancel={() => leave()}>
      <form
        ref={form}
        onSubmit={(event) => void onSubmit(event)}
        onChange={() => setFault(undefined)}
      >
        {content}
        {fault && (
          <FaultMessage
            fault={fault}
            document={document}
            retry={() => form.current?.requestSubmit()}
          />
        )}
        <footer>
          <button className="button primary">{action ?? 'Close'}</button>
          {alternative && (
            <button type="button" className="button" onClick={() => leave('alternative')}>
              {alternative}
            </button>
          )}
          {action && (
            <button type="button" className="button" onClick={() => leave()}>
              Cancel
            </button>
          )}
        </footer>
      </form>
    </Modal>
  );
}
