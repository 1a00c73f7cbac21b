import { Component, type ReactNode } from 'react';

import { Fault } from '../../protocol/fault';
import { FaultMessage } from '../alerts/fault-message';

interface State {
  fault?: Fault;
}

/** Keeps a pane that fails to draw from taking the window, and with it Save, along. */
export class Boundary extends Component<{ children: ReactNode }, State> {
  override state: State = {};

  static getDerivedStateFromError(error: unknown): State {
    return { fault: Fault.from(error).at('This pane could not be drawn') };
  }

  override render(): ReactNode {
    const { fault } = this.state;
    if (!fault) return this.props.children;

    return (
      <div className="failed-pane">
        <FaultMessage fault={fault} onDismiss={() => this.setState({ fault: undefined })} />
      </div>
    );
  }
}
