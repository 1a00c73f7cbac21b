import {
  MessageChannelMain,
  utilityProcess,
  type MessagePortMain,
  type UtilityProcess,
} from 'electron';

import { EngineClient } from '../../../protocol/client';
import type { EngineMessage } from '../../../protocol/messages';
import { bundlePath } from '../page';
import type { Engine, EngineListener } from './supervisor';

/** One life of a window's engine, as a utility process. */
export class EngineProcess implements Engine {
  readonly client: EngineClient;
  private readonly child: UtilityProcess;

  constructor(recoveryFolder: string, listener: EngineListener) {
    this.child = utilityProcess.fork(bundlePath('engine.cjs'), [recoveryFolder], {
      serviceName: 'H5Desk engine',
    });
    this.client = new EngineClient((message) => this.child.postMessage(message), listener.onEvent);

    this.child.on('message', (message: EngineMessage) => this.client.receive(message));
    this.child.once('exit', () => {
      listener.onExit();
      this.client.stop();
    });
  }

  /** A port for the page, over which the engine takes only window requests. */
  connect(): MessagePortMain {
    const { port1, port2 } = new MessageChannelMain();
    this.child.postMessage({ kind: 'connect' }, [port1]);
    return port2;
  }

  kill(): void {
    if (!this.child.kill()) this.child.once('spawn', () => this.child.kill());
  }
}
