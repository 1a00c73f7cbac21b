import './usage.css';

import { useState, type ReactNode } from 'react';

import { baseName, displayName, isWithin } from '../../protocol/path';
import { bytesText } from '../../protocol/quantities';
import { totalOf, type DiskUsage, type Usage } from '../../protocol/repack';
import { runCommand } from '../commands/run';
import { useDocument } from '../documents/documents';
import { ask } from '../engine/connection';
import { TabJob } from '../jobs/tab-job';
import { openObject } from '../tabs/navigation';
import type { Tab } from '../tabs/tabs';
import { Treemap } from './treemap';

/** The groups from the root down to the one at `path`, as far as they still exist. */
function trailTo(usage: Usage, path: string): Usage[] {
  const next = usage.members.find((member) => isWithin(path, member.path));
  return next ? [usage, ...trailTo(next, path)] : [usage];
}

function Shares({ usage: { root, fileSize, reclaimable } }: { usage: DiskUsage }) {
  const shares = [
    ['values', 'Values', root.stored],
    ['index', 'Indexes', root.indexes],
    ['metadata', 'Metadata', root.metadata],
    ['unused', 'A repack would win back about', reclaimable],
  ] as const;

  return (
    <div className="shares">
      <div className="share-bar" aria-hidden>
        {shares.map(([kind, , bytes]) => (
          <span key={kind} className={kind} style={{ flexGrow: bytes }} />
        ))}
      </div>
      <ul aria-label="Shares of the file">
        {shares.map(([kind, label, bytes]) => (
          <li key={kind} className={kind}>
            {label} <b>{bytesText(bytes)}</b>{' '}
            <span className="soft">{((100 * bytes) / fileSize).toFixed(1)}%</span>
          </li>
        ))}
      </ul>
    </div>
  );
}

function Members({ top, onChoose }: { top: Usage; onChoose: (usage: Usage) => void }) {
  const bytes = (count: number): string => (count > 0 ? bytesText(count) : '');
  return (
    <table className="figures" aria-label="Members by size">
      <thead>
        <tr>
          <th>Name</th>
          {['On disk', 'Stored', 'Logical', 'Ratio', 'Indexes', 'Metadata'].map((name) => (
            <th key={name} className="number">
              {name}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {top.members.map((member) => {
          const { path, kind, stored, logical, indexes, metadata, filters, error } = member;
          return (
            <tr key={path}>
              <td className="name truncated">
                <button type="button" className="link" onClick={() => onChoose(member)}>
                  {displayName(baseName(path)) + (kind === 'group' ? '/' : '')}
                </button>{' '}
                <span className="soft">{error ?? filters}</span>
              </td>
              {[
                bytes(totalOf(member)),
                bytes(stored),
                bytes(logical),
                stored > 0 ? `${(logical / stored).toFixed(1)}×` : '',
                bytes(indexes),
                bytes(metadata),
              ].map((text, at) => (
                <td key={at} className="number">
                  {text}
                </td>
              ))}
            </tr>
          );
        })}
      </tbody>
    </table>
  );
}

export function UsageView({ tab }: { tab: Tab }): ReactNode {
  const { document } = tab;
  const { name = '', revision = '' } = useDocument(document) ?? {};
  const [zoom, setZoom] = useState('/');
  const choose = ({ kind, path, members }: Usage): void =>
    kind === 'group' && members.length > 0 ? setZoom(path) : openObject({ document, path });

  const drawn = (usage: DiskUsage): ReactNode => {
    const trail = trailTo(usage.root, zoom);
    const top = trail.at(-1) ?? usage.root;
    return (
      <>
        <div className="view-bar">
          <nav className="breadcrumbs" aria-label="Group shown">
            {trail.map(({ path }, depth) => (
              <button
                key={path}
                type="button"
                className="truncated"
                aria-current={path === top.path || undefined}
                onClick={() => setZoom(path)}
              >
                {depth === 0
                  ? `${name}, ${bytesText(usage.fileSize)}`
                  : `/ ${displayName(baseName(path))}`}
              </button>
            ))}
          </nav>
          <button type="button" className="button small" onClick={() => runCommand('repack')}>
            Repack…
          </button>
        </div>
        <Shares usage={usage} />
        {top.members.length === 0 ? (
          <p className="hint">The file holds no objects.</p>
        ) : (
          <Treemap top={top} onChoose={choose} />
        )}
        <div className="usage-members">
          <Members top={top} onChoose={choose} />
        </div>
      </>
    );
  };

  return (
    <div className="object-view" role="tabpanel" aria-label={tab.path}>
      <TabJob
        tab={tab}
        version={revision}
        work={(options) => ask('diskUsage', { document }, options)}
      >
        {drawn}
      </TabJob>
    </div>
  );
}
