import { Fault } from '../../protocol/fault';
import { dismissAlert, showAlert } from '../alerts/alerts';
import { findDocument } from '../documents/documents';
import { editsEnded, isLongEditRunning } from './running';

const BUSY = 'An edit is still running. Wait for it, or cancel it under Jobs.';

/** Says why the document cannot be edited now, before the user has typed a value in vain. */
export function refuseEditing(document: string): boolean {
  const reason = findDocument(document)?.readOnly;
  if (reason) showAlert(new Fault(reason), document);
  if (reason || !isLongEditRunning(document)) return Boolean(reason);

  const alert = showAlert(new Fault(BUSY), document);
  void editsEnded(document).then(() => dismissAlert(alert));
  return true;
}
