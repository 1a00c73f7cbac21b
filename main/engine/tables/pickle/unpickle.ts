import { setImmediate } from 'node:timers/promises';

import { Fault } from '../../../../protocol/fault';
import { Cursor } from './cursor';
import { Machine } from './machine';
import { OPCODES } from './opcodes';
import type { Pickled } from './pickled';

const STOP = 0x2e;
/** Some tens of milliseconds, after which other requests get their turn. */
const OPCODES_PER_TURN = 200_000;

export interface Pickle {
  root: Pickled;
  /** The length of the pickle. */
  size: number;
  /** An estimate of the bytes that `root` holds. */
  memory: number;
}

/** Whether it reached the end. */
function runTurn(machine: Machine, input: Cursor): boolean {
  for (let step = 0; step < OPCODES_PER_TURN; step++) {
    const code = input.unsigned(1);
    if (code === STOP) return true;

    const operation = OPCODES.get(code);
    if (!operation) throw new Fault(`the opcode 0x${code.toString(16)} is not supported`);
    operation(machine, input);
  }
  return false;
}

/** Parses a pickle of protocol 0 to 5 as data. Nothing that it names is loaded or run. */
export async function unpickle(bytes: Buffer): Promise<Pickle> {
  const machine = new Machine();
  const input = new Cursor(bytes);

  try {
    while (!runTurn(machine, input)) await setImmediate();
    if (input.position < bytes.length) throw new Fault('more bytes follow its end');
    return { root: machine.pop(), size: bytes.length, memory: machine.memory };
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    throw error.at(`the pickle cannot be read at byte ${input.position}`);
  }
}
