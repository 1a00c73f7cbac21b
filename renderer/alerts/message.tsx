import type { ReactNode } from 'react';
import './alerts.css';

import { CircleAlert, Info, TriangleAlert, X } from 'lucide-react';

import type { FaultData } from '../../protocol/fault';
import { displayName } from '../../protocol/path';
import { IconButton } from '../controls/icon-button';
import { remedies, type Remedy } from './remedies';

const ICONS = { error: CircleAlert, warning: TriangleAlert, info: Info };

interface Props {
  tone: keyof typeof ICONS;
  text: string;
  details?: string;
  actions?: Remedy[];
  onDismiss?: () => void;
}

export function Message({ tone, text, details, actions = [], onDismiss }: Props): ReactNode {
  const Icon = ICONS[tone];
  return (
    <div className={`message ${tone}`} role={tone === 'error' ? 'alert' : 'status'}>
      <Icon className="message-icon" />
      <div className="message-body">
        <div className="message-text selectable">
          {displayName(text)}
          {details && (
            <details>
              <summary>Details</summary>
              <pre>{details}</pre>
            </details>
          )}
        </div>
        {actions.map(({ label, run }) => (
          <button key={label} type="button" className="button small" onClick={() => void run()}>
            {label}
          </button>
        ))}
      </div>
      {onDismiss && <IconButton icon={X} label="Dismiss" onClick={onDismiss} />}
    </div>
  );
}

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
