import { useState, type ReactNode } from 'react';

import type { DocumentState, Notice } from '../../protocol/document';
import { runCommand } from '../commands/run';
import { useCurrentDocument, useDocuments } from '../documents/documents';
import { useEngine } from '../engine/connection';
import { dismissAlert, useAlerts, useNews } from './alerts';
import { FaultMessage } from './fault-message';
import { Message, type Remedy } from './message';
import { reloadRemedy, saveAsRemedy } from './remedies';

const MOST_WARNINGS = 3;

function noticeActions({ kind }: Notice, { id, unsaved }: DocumentState): Remedy[] {
  if (kind === 'changedOnDisk' && unsaved > 0) return [reloadRemedy(id), saveAsRemedy(id)];
  const clearMark = { label: 'Clear the mark…', run: () => runCommand('clearWriterMark') };
  if (kind === 'marked') return [reloadRemedy(id), clearMark];
  if (kind === 'following') return [clearMark];
  return kind === 'changedOnDisk' || kind === 'inUse' ? [reloadRemedy(id)] : [];
}

function EngineBanner() {
  const status = useEngine((state) => state.status);
  if (status === 'running') return null;
  if (status === 'restarting') {
    return <Message tone="warning" text="The engine stopped unexpectedly. Restarting it…" />;
  }
  return (
    <Message
      tone="warning"
      text="The engine stopped unexpectedly and was restarted."
      onDismiss={() => useEngine.setState({ status: 'running' })}
    />
  );
}

function NewsBanner() {
  const { news } = useNews();
  if (!news) return null;
  return (
    <Message
      tone={news.warnings.length > 0 ? 'warning' : 'info'}
      text={[news.text, ...news.warnings.slice(0, MOST_WARNINGS)].join(' ')}
      details={news.warnings.slice(MOST_WARNINGS).join('\n')}
      onDismiss={() => useNews.setState({ news: undefined })}
    />
  );
}

export function Banners(): ReactNode {
  const documents = useDocuments((state) => state.documents);
  const current = useCurrentDocument();
  const [dismissed, setDismissed] = useState<string[]>([]);
  const alerts = useAlerts((state) => state.alerts).filter(
    ({ document }) => document === undefined || documents.some(({ id }) => id === document),
  );

  const noticeBanner = (state: DocumentState, notice: Notice) => {
    const key = `${state.id} ${notice.message}`;
    const told = alerts.some((it) => it.document === state.id && it.fault.code === notice.kind);
    if (told || dismissed.includes(key)) return null;

    const isNews = ['recovered', 'following', 'readOnly'].includes(notice.kind);
    return (
      <Message
        key={key}
        tone={isNews ? 'info' : 'warning'}
        text={notice.message}
        actions={noticeActions(notice, state)}
        onDismiss={isNews ? () => setDismissed([...dismissed, key]) : undefined}
      />
    );
  };

  return (
    <section className="banners" aria-label="Notices">
      {current && <EngineBanner />}
      <NewsBanner />
      {current?.notices.map((notice) => noticeBanner(current, notice))}
      {alerts.map(({ id, fault, document, retry }) => (
        <FaultMessage
          key={id}
          fault={fault}
          document={document}
          retry={() => {
            dismissAlert(id);
            retry?.();
          }}
          onDismiss={() => dismissAlert(id)}
        />
      ))}
    </section>
  );
}
