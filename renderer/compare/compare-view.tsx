import './compare.css';

import type { ReactNode } from 'react';
import { useStore } from 'zustand';

import type { Difference } from '../../protocol/compare';
import { displayName, normalPath } from '../../protocol/path';
import { counted } from '../../protocol/quantities';
import type { Params, Reply } from '../../protocol/requests';
import { Message } from '../alerts/message';
import { useDocument } from '../documents/documents';
import { ask } from '../engine/connection';
import { TabJob } from '../jobs/tab-job';
import { openObject } from '../tabs/navigation';
import type { Tab } from '../tabs/tabs';
import { comparisons } from './compare-commands';
import { Differences } from './differences';

function verdict(real: Difference[], complete: boolean): string {
  const unread = real.filter(({ change }) => change === 'unknown').length;
  const found =
    real.length === unread ? 'No differences' : counted(real.length - unread, 'difference');
  return `${found}${unread > 0 ? `, but ${counted(unread, 'part')} could not be read` : ''}${complete ? '' : '; the list is cut short'}`;
}

function Comparison({ tab, params }: { tab: Tab; params: Params<'compare'> }) {
  const { other, saved, tolerance } = params;
  const [a, b] = [useDocument(params.document), useDocument(other.document)];
  if (!a || !b) return <Message tone="info" text="One of the two files has been closed." />;

  const [top, otherTop] = [normalPath(params.path), normalPath(other.path)];
  const title = (name: string, path: string): string =>
    displayName(path === '/' ? name : `${name}::${path}`);
  const sides = [
    title(a.name, top) + (saved ? ', as saved' : ''),
    title(b.name, otherTop) + (b.unsaved > 0 ? ', with unsaved edits' : ''),
  ];

  function open({ path, change, what }: Difference): void {
    const isGone = change === 'removed' && (what === 'object' || what === 'link');
    const inB = normalPath(`${otherTop}/${path.slice(top.length)}`);
    openObject(
      isGone ? { document: params.document, path } : { document: other.document, path: inB },
    );
  }

  const drawn = ({ differences, complete }: Reply<'compare'>): ReactNode => {
    const real = differences.filter(({ isStorage }) => !isStorage);
    const storage = differences.filter(({ isStorage }) => isStorage);
    return (
      <>
        <div className="view-bar verdict">
          <span role="status">{verdict(real, complete)}</span>
          <span className="soft truncated">
            {sides.join(' against ')}
            {tolerance && `, within ${tolerance.absolute} + ${tolerance.relative} × |A|`}
          </span>
        </div>
        <div className="comparison">
          {real.length > 0 && (
            <Differences label="Differences" list={real} sides={sides} onOpen={open} />
          )}
          {storage.length > 0 && (
            <details open={real.length === 0}>
              <summary>
                {counted(storage.length, 'difference')} in storage, which{' '}
                {storage.length === 1 ? 'does' : 'do'} not count
              </summary>
              <Differences label="Storage" list={storage} sides={sides} onOpen={open} />
            </details>
          )}
          {differences.length === 0 && (
            <p className="hint">Objects, links, attributes, values and storage are the same.</p>
          )}
        </div>
      </>
    );
  };

  return (
    <TabJob
      tab={tab}
      version={a.revision + b.revision}
      work={(options) => ask('compare', params, options)}
    >
      {drawn}
    </TabJob>
  );
}

export function CompareView({ tab }: { tab: Tab }): ReactNode {
  const { params } = useStore(comparisons.get(tab.id));
  return (
    <div className="object-view" role="tabpanel" aria-label={tab.path}>
      {params && <Comparison tab={tab} params={params} />}
    </div>
  );
}
