import type { ReactNode } from 'react';
import './alerts.css';

import { CircleAlert, Info, TriangleAlert, X } from 'lucide-react';

import { displayName } from '../../protocol/path';
import { IconButton } from '../controls/icon-button';

const ICONS = { error: CircleAlert, warning: TriangleAlert, info: Info };

export interface Remedy {
  label: string;
  run: () => unknown;
}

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
