import { Fragment, type ReactNode } from 'react';

import { displayName, pathParts } from '../../protocol/path';
import { useDocument } from '../documents/documents';
import { openObject } from '../tabs/navigation';
import type { Place } from '../tabs/tabs';

export function Breadcrumbs({ place: { document, path } }: { place: Place }): ReactNode {
  const parts = pathParts(path);
  const names = [useDocument(document)?.name ?? '', ...parts.map(displayName)];

  return (
    <nav className="breadcrumbs" aria-label="Path">
      {names.map((name, depth) => (
        <Fragment key={depth}>
          {depth > 0 && <span aria-hidden>/</span>}
          <button
            type="button"
            className="truncated"
            aria-current={depth === parts.length ? 'page' : undefined}
            onClick={() => openObject({ document, path: `/${parts.slice(0, depth).join('/')}` })}
          >
            {name}
          </button>
        </Fragment>
      ))}
    </nav>
  );
}
