import { ipcMain, type IpcMainInvokeEvent } from 'electron';

import {
  operations,
  type Operation,
  type OperationParams,
  type Outcome,
} from '../../protocol/bridge';
import { Fault } from '../../protocol/fault';
import { channels } from './channels';
import type { Desktop } from './desktop';
import type { Caller } from './handler';
import { handlers } from './operations';

function isOperation(name: unknown): name is Operation {
  return typeof name === 'string' && Object.hasOwn(operations, name);
}

function identify(desktop: Desktop, event: IpcMainInvokeEvent): Caller {
  const window = desktop.windowOf(event.sender);
  if (!window || event.senderFrame !== event.sender.mainFrame) {
    throw new Fault('Only the page of an open window may ask this');
  }
  return { desktop, window };
}

function perform<O extends Operation>(operation: O, params: unknown, caller: Caller): unknown {
  return handlers[operation](caller, operations[operation].parse(params) as OperationParams<O>);
}

/** The only way from a page into the main process. It checks the sender and the parameters. */
export function openGateway(desktop: Desktop): void {
  ipcMain.handle(
    channels.operation,
    async (event, operation: unknown, params: unknown): Promise<Outcome<unknown>> => {
      try {
        if (!isOperation(operation)) throw new Fault('There is no such operation');
        return { result: await perform(operation, params, identify(desktop, event)) };
      } catch (error) {
        return { fault: Fault.from(error).toData() };
      }
    },
  );
}
