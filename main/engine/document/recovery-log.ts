import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, open, rename, rm, type FileHandle } from 'node:fs/promises';
import { dirname, join } from 'node:path';

import type { Snapshot } from '../hdf5/native/addon';
import { systemFault } from '../hdf5/system-fault';
import { History, type HistoryState, type Step } from './history';
import { damaged, formatHeader, frame, type FileRecord } from './record-file';
import {
  entryRecord,
  readLog,
  RECOVERY_FORMAT,
  startRecords,
  stepRecords,
  type LogEvent,
} from './recovery-format';
import { syncFolder } from './sync-folder';
import { writeAll } from './write-ranges';

export interface Recovered {
  state: HistoryState;
  /** False where the file has changed since: the layers are then worthless, but not the commands. */
  fits: boolean;
}

/** Each record is made while the one before it is being written. */
async function writeSynced(handle: FileHandle, records: Iterable<FileRecord>): Promise<void> {
  let writing = Promise.resolve();
  try {
    for (const record of records) {
      const bytes = frame(record);
      await writing;
      writing = writeAll(handle, bytes);
    }
  } finally {
    await writing;
  }
  await handle.datasync();
}

function leadsNowhere(event: LogEvent, history: History | undefined): boolean {
  if (event.kind === 'start') return Math.max(event.anchor, event.position) > event.steps;
  return event.kind === 'go' && event.position > (history?.state.steps.length ?? Infinity);
}

/** The unsaved edits of one file, on disk, so that they outlive a crash. */
export class RecoveryLog {
  /** Why the last change could not be logged. The edit itself stands. */
  failure: string | undefined;
  private readonly path: string;
  private handle: FileHandle | undefined;

  constructor(
    folder: string,
    private readonly file: string,
    private readonly version: string,
  ) {
    this.path = join(folder, `${createHash('sha256').update(file).digest('hex').slice(0, 32)}.log`);
  }

  /** The History that a crash interrupted, if it had unsaved edits. */
  async recover(disk: Snapshot): Promise<Recovered | undefined> {
    if (!existsSync(this.path)) return undefined;

    let history: History | undefined;
    let start:
      | { version: string; bridge: number; steps: number; anchor: number; position: number }
      | undefined;
    const first: Step[] = [];

    for await (const event of readLog(this.path)) {
      if (event.kind === 'saving' && event.version === this.version) return undefined;
      if (event.kind === 'start') start = event;
      if (leadsNowhere(event, history)) throw damaged(this.path, RECOVERY_FORMAT);

      if (event.kind === 'go') history = history?.goTo(event.position);
      if (event.kind === 'step' && history) history = history.push(event.step);
      else if (event.kind === 'step') first.push(event.step);

      if (!history && start && first.length === start.bridge + start.steps) {
        const { anchor, position } = start;
        const [bridge, steps] = [first.slice(0, start.bridge), first.slice(start.bridge)];
        history = History.over(disk, { bridge, steps, anchor, position });
      }
    }

    if (!history || history.unsaved.length === 0) return undefined;
    return { state: history.state, fits: start?.version === this.version };
  }

  /** Logs the change that led to `state`: a new step, or else a move. */
  async record(state: HistoryState, step?: Step): Promise<void> {
    await this.attempt(async () => {
      if (!this.handle) return this.begin(state);
      const move = [entryRecord({ kind: 'go', position: state.position })];
      return writeSynced(this.handle, step ? stepRecords(step) : move);
    });
  }

  /** For a History that no step or move leads to. */
  async rewrite(state: HistoryState): Promise<void> {
    await this.detach();
    await this.record(state);
  }

  /** So that a crash just after the save does not offer the saved edits a second time. */
  async noteSaving(version: string): Promise<void> {
    const { handle } = this;
    if (handle)
      await this.attempt(() => writeSynced(handle, [entryRecord({ kind: 'saving', version })]));
  }

  async erase(): Promise<void> {
    await this.detach();
    for (const path of [this.path, `${this.path}.new`]) {
      await rm(path, { force: true }).catch(() => undefined);
    }
  }

  /** Closes the log and leaves it on disk. */
  async detach(): Promise<void> {
    await this.handle?.close().catch(() => undefined);
    this.handle = undefined;
  }

  /** Writes all of `state` beside any older log, which stays good until the rename. */
  private async begin(state: HistoryState): Promise<void> {
    await mkdir(dirname(this.path), { recursive: true, mode: 0o700 });
    this.handle = await open(`${this.path}.new`, 'w', 0o600);
    await this.handle.appendFile(formatHeader(RECOVERY_FORMAT));
    await writeSynced(this.handle, startRecords(this.file, this.version, state));
    await rename(`${this.path}.new`, this.path);
    await syncFolder(dirname(this.path));
  }

  /** After a failure the log lags behind, so the next change writes it afresh. */
  private async attempt(write: () => Promise<void>): Promise<void> {
    try {
      await write();
      this.failure = undefined;
    } catch (error) {
      this.failure = systemFault(error).message;
      await this.detach();
    }
  }
}
