import type { ReactNode } from 'react';

import { valueText } from '../../protocol/cell';
import { displayName } from '../../protocol/path';
import type { Reference } from '../../protocol/value';
import { openLinkedFile } from '../alerts/remedies';
import { openObject } from '../tabs/navigation';
import { objectTab, changeTab } from '../tabs/tabs';

export function followReference(document: string, { file, path, selection }: Reference): void {
  // The target must not replace the preview that the reference stands in.
  const origin = objectTab();
  if (origin) changeTab(origin.id, { kept: true });

  if (file === undefined) openObject({ document, path }, { region: selection });
  else openLinkedFile(document, file, path);
}

interface Props {
  document: string;
  reference: Reference;
  /** In a grid or a list, which is one stop for the Tab key and follows the link on Enter. */
  inList?: boolean;
  children?: ReactNode;
}

export function ReferenceLink({ document, reference, inList = false, children }: Props): ReactNode {
  return (
    <button
      type="button"
      role="link"
      className="link"
      tabIndex={inList ? -1 : 0}
      onClick={(event) => {
        event.stopPropagation();
        followReference(document, reference);
      }}
    >
      {children ?? displayName(valueText(reference))}
    </button>
  );
}
