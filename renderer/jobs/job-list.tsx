import type { ReactNode } from 'react';
import './jobs.css';

import { useJobs, type Job } from './jobs';
import { paceText } from './pace';

export function JobProgress({
  job: { title, progress },
}: {
  job: Pick<Job, 'title' | 'progress'>;
}): ReactNode {
  const fraction = progress?.total ? progress.done / progress.total : undefined;
  return <progress aria-label={title} value={fraction} />;
}

function JobRow({ job }: { job: Job }) {
  return (
    <li className="job">
      <span className="truncated">{job.title}</span>
      {job.outcome ? (
        <span className="soft">
          {job.outcome} · {job.elapsed.toFixed(2)} s
        </span>
      ) : (
        <>
          <JobProgress job={job} />
          <span className="soft">{job.progress && paceText(job.progress, job.elapsed)}</span>
          <button type="button" className="button small" onClick={job.cancel}>
            Cancel
          </button>
        </>
      )}
    </li>
  );
}

export function JobList(): ReactNode {
  const jobs = useJobs((state) => state.jobs);
  if (jobs.length === 0)
    return <p className="hint">Saves, long edits and long queries show their progress here.</p>;

  return (
    <ul className="jobs" aria-label="Jobs">
      {jobs.map((job) => (
        <JobRow key={job.id} job={job} />
      ))}
    </ul>
  );
}
