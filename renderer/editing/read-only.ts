import { Fault } from '../../protocol/fault';
import { showAlert } from '../alerts/alerts';
import { findDocument } from '../documents/documents';

/** Says why the document cannot be edited before the user has typed a value in vain. */
export function refuseIfReadOnly(document: string): boolean {
  const reason = findDocument(document)?.readOnly;
  if (reason) showAlert(new Fault(reason), document);
  return Boolean(reason);
}
