import type { ReactNode } from 'react';
import type { Fault } from '../../protocol/fault';

/** Stands for a member that has not arrived, or whose page could not be read. */
export function PendingRow({ fault }: { fault: Fault | undefined }): ReactNode {
  if (!fault) return <span className="pending-row" role="img" aria-label="Loading" />;

  return (
    <span className="failed-row truncated" title={fault.message}>
      {fault.message}
    </span>
  );
}
