import { Lock } from 'lucide-react';

import type { ReactNode } from 'react';
import type { DocumentState } from '../../protocol/document';
import { bytesText, counted } from '../../protocol/quantities';
import { runCommand } from '../commands/run';
import { UnsavedMark } from '../controls/unsaved-mark';
import { useDocuments } from '../documents/documents';
import { refuseEditing } from '../editing/refusal';
import { useRunningEdits } from '../editing/running';
import { GridStatus } from '../grid/grid-status';
import { JobProgress } from '../jobs/job-list';
import { useJobs } from '../jobs/jobs';
import { splitFile } from '../text/file-name';
import { showPanelPage } from './bottom-panel';

export function StatusBar({
  state: { id, readOnly, unsaved, freed },
}: {
  state: DocumentState;
}): ReactNode {
  const job = useJobs(({ jobs }) => jobs.find(({ outcome }) => !outcome));
  const isEditing = useRunningEdits(({ edits }) => edits.length > 0);
  const opening = useDocuments((documents) => documents.opening);

  return (
    <footer className="status-bar" aria-label="Status" aria-busy={isEditing}>
      <GridStatus />
      <span className="status-gap" />

      {opening && <span role="status">Opening {splitFile(opening).name}…</span>}
      {job && (
        <button type="button" onClick={() => showPanelPage('Jobs')}>
          {job.title}
          <JobProgress job={job} />
        </button>
      )}
      {freed > 0 && !job && (
        <button type="button" className="link" onClick={() => runCommand('saveAndCompact')}>
          Compact to win back {bytesText(freed)}
        </button>
      )}
      {readOnly === null ? (
        <button type="button" onClick={() => showPanelPage('History')}>
          {unsaved > 0 && <UnsavedMark />}
          {unsaved > 0 ? counted(unsaved, 'unsaved edit') : 'No unsaved edits'}
        </button>
      ) : (
        <button type="button" title={readOnly} onClick={() => refuseEditing(id)}>
          <Lock />
          Read-only
        </button>
      )}
    </footer>
  );
}
