import type { Bridge, Outcome } from '../../protocol/bridge';
import { Fault } from '../../protocol/fault';

declare global {
  interface Window {
    h5desk: Bridge<File>;
  }
}

/** The main process, as far as the preload lets the page reach it. */
export const host = window.h5desk;

export async function resultOf<Result>(call: Promise<Outcome<Result>>): Promise<Result> {
  const outcome = await call;
  if ('fault' in outcome) throw Fault.revive(outcome.fault);
  return outcome.result;
}
