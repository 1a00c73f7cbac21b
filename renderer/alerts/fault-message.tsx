import type { ReactNode } from 'react';

import type { FaultData } from '../../protocol/fault';
import { Message } from './message';
import { remedies } from './remedies';

interface FaultProps {
  fault: FaultData;
  document?: string;
  /** Does again what failed, once a remedy has removed the cause. */
  retry?: () => unknown;
  onDismiss?: () => void;
}

export function FaultMessage({ fault, document, retry, onDismiss }: FaultProps): ReactNode {
  return (
    <Message
      tone="error"
      text={fault.message}
      details={fault.details}
      actions={document === undefined ? [] : remedies(fault, document, retry)}
      onDismiss={onDismiss}
    />
  );
}
