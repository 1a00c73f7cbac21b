import type { Operation, OperationParams, OperationResult } from '../../protocol/bridge';
import type { DeskWindow } from './desk-window';
import type { Desktop } from './desktop';

export interface Caller {
  desktop: Desktop;
  window: DeskWindow;
}

export type Handlers = {
  [O in Operation]: (
    caller: Caller,
    params: OperationParams<O>,
  ) => OperationResult<O> | Promise<OperationResult<O>>;
};
