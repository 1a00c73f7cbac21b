import { randomUUID } from 'node:crypto';

import { isUrl } from '../../../protocol/address';
import type { DocumentState, Notice } from '../../../protocol/document';
import { changesOnlyValues, type Edit } from '../../../protocol/edit';
import { Fault } from '../../../protocol/fault';
import type { JournalChoice } from '../../../protocol/requests';
import { Content, newListings, type ContentOptions } from '../hdf5/content';
import { systemFault } from '../hdf5/system-fault';
import { admit } from '../remote/access';
import type { DiskStatus } from './file-identity';
import { History, NO_HISTORY, type HistoryState, type Step } from './history';
import { mendInterruptedSave } from './interrupted-save';
import { openAny } from './open-any';
import type { Opened } from './opened';
import { RecoveryLog } from './recovery-log';
import { Shared } from './shared';
import { transact, type EditRunner, type Ground, type Knowledge } from './transaction';

export interface WorkingCopyOptions {
  safeMode: boolean;
  outsideStorage: boolean;
  /** Without one, unsaved edits live in memory alone. */
  recoveryFolder: string | undefined;
  journal?: JournalChoice | undefined;
}

/** One state of the file, whatever is edited meanwhile. */
export interface Moment extends Pick<DocumentState, 'revision' | 'rowsRevision'> {
  content: Content;
  /** The steps that made this content differ from the file on disk. */
  unsaved: Step[];
}

/** One version of a file on disk, with the History on top of it. Save and Reload begin another. */
export class WorkingCopy {
  revision = '';
  rowsRevision = '';
  /** Missing for a file that cannot be edited. */
  history: History | undefined;
  /** Edits from before a crash, whose file has changed since. They can only be replayed. */
  stranded: HistoryState | undefined;
  notice: Notice | undefined;
  log: RecoveryLog | undefined;

  private shown: Shared<Content> | undefined;
  private mark: Notice | undefined;
  private known: Knowledge = { hasNoReferences: false };
  /** Shared by the states of the file between which no link changed. */
  private listings = newListings();

  private constructor(
    readonly opened: Opened,
    private readonly options: WorkingCopyOptions,
  ) {}

  /** The History of a save fits only the bytes that it wrote, and another program may have been quick. */
  static async open(
    given: string,
    options: WorkingCopyOptions,
    saved?: { version: string; state: HistoryState },
  ): Promise<WorkingCopy> {
    const path = isUrl(given) ? admit(given) : given;
    let copy: WorkingCopy | undefined;
    try {
      const mended = await mendInterruptedSave(path, options.journal);
      copy = new WorkingCopy(await openAny(path, options.safeMode), options);
      if (mended) copy.notice = { kind: 'recovered', message: mended };

      const disk = copy.opened.editableSnapshot();
      const state = saved?.version === copy.opened.identity.version ? saved.state : NO_HISTORY;
      await copy.show(disk && History.over(disk, state));
      await copy.reading(({ content }) => content.object('/'));
      return copy;
    } catch (error) {
      const fault = copy?.opened.failure?.() ? copy.changedFault() : systemFault(error);
      copy?.close();
      throw fault.at(`Cannot open ${path}`);
    }
  }

  /** Why the file cannot be edited. */
  get restriction(): Notice | undefined {
    return this.opened.restriction ?? this.mark;
  }

  get status(): DiskStatus {
    return this.stranded ? 'overwritten' : this.opened.identity.status();
  }

  /** The steps that Save would write, or that only a replay can. */
  get unsaved(): Step[] {
    const disk = this.stranded && this.opened.editableSnapshot();
    return (disk ? History.over(disk, this.stranded) : this.history)?.unsaved ?? [];
  }

  /** From here on, changes are logged. With `recover`, what the log already holds comes back. */
  async startLog({ recover }: { recover: boolean }): Promise<void> {
    const { opened, options } = this;
    const disk = opened.editableSnapshot();
    if (!disk || options.recoveryFolder === undefined) return;

    const log = new RecoveryLog(options.recoveryFolder, opened.file, opened.identity.version);
    const recovered = recover ? await log.recover(disk) : undefined;
    this.log = log;

    if (recovered?.fits) {
      await this.change(History.over(disk, recovered.state));
      this.notice = { kind: 'recovered', message: 'Your unsaved edits were recovered.' };
    } else if (recovered) {
      this.stranded = recovered.state;
    } else if (this.history?.unsaved.length) {
      await log.record(this.history.state);
    } else {
      await log.erase();
    }
  }

  /** The present state, which stays readable until `release`. */
  hold(): Moment & { release: () => void } {
    if (!this.shown) throw new Fault('the file is closed');
    this.refuseIfFailed();
    const unsaved = this.history?.unsaved ?? [];
    if (unsaved.length > 0 && this.status === 'overwritten') throw this.changedFault();

    const shown = this.shown.hold();
    const { revision, rowsRevision } = this;
    return {
      content: shown.value,
      unsaved,
      revision,
      rowsRevision,
      release: () => shown.release(),
    };
  }

  async reading<T>(work: (moment: Moment) => Promise<T>): Promise<T> {
    const moment = this.hold();
    try {
      return await work(moment);
    } finally {
      moment.release();
      this.refuseIfFailed();
    }
  }

  /** The caller closes it. */
  async savedContent(): Promise<Content> {
    const source = await this.opened.source(this.history?.disk);
    return new Content(this.contentFile, source, { ...this.contentOptions(), listings: undefined });
  }

  /** The History, or the reason why it cannot change. */
  changeable(): History {
    if (!this.history) throw new Fault(this.restriction?.message ?? 'the file is read-only');
    if (this.status === 'overwritten') throw this.changedFault();
    return this.history;
  }

  async apply(edit: Edit, run: EditRunner, context: Pick<Ground, 'job' | 'loans'>): Promise<void> {
    const isRepair = edit.op === 'clearWriterMark';
    if (this.mark && !isRepair) throw new Fault(this.mark.message);

    const history = this.changeable();
    if (!this.mark && isRepair) throw new Fault('the file is not marked as open for writing');

    const on = {
      ...context,
      file: this.opened.file,
      snapshot: history.snapshot,
      known: this.known,
    };
    const { step, known } = await transact(edit, run, { ...on, options: this.contentOptions() });
    await this.change(history.push(step), step);
    this.known = known;
  }

  /** `step` is the new one, where `history` does not just stand at another position. */
  async change(history: History, step?: Step): Promise<void> {
    const before = this.history?.state;
    const { steps, position } = history.state;
    const isMove = before?.steps === steps;
    const passed = isMove
      ? steps.slice(Math.min(before.position, position), Math.max(before.position, position))
      : [step];
    if (!passed.every((one) => one?.keepsLinks)) this.listings = newListings();
    this.known = { hasNoReferences: false };

    const wasClean = !this.history?.unsaved.length;
    if (wasClean && history.unsaved.length > 0) this.opened.lock('shared');
    try {
      await this.show(
        history,
        passed.every((one) => one && changesOnlyValues(one.edit)),
      );
    } finally {
      if (!this.history?.unsaved.length) this.opened.lock('none');
    }

    this.notice = undefined;
    await (isMove || step
      ? this.log?.record(history.state, step)
      : this.log?.rewrite(history.state));
  }

  /** Shows the same state afresh, after a change of options. */
  refresh(): Promise<void> {
    return this.show(this.history);
  }

  changedFault(): Fault {
    const failure = this.opened.failure?.();
    if (failure) return new Fault(failure, { code: 'changedOnDisk' });

    const message =
      this.status === 'replaced'
        ? 'The file was moved, deleted or replaced on disk. Reload it, or save what you see under another name.'
        : 'The file has changed on disk since it was opened. Reload it to go on.';
    return new Fault(message, { code: 'changedOnDisk' });
  }

  close(): void {
    this.shown?.release();
    this.shown = undefined;
    this.opened.close();
  }

  /** Whatever was read since a failure may rest on a part that is missing. */
  private refuseIfFailed(): void {
    if (this.opened.failure?.()) throw this.changedFault();
  }

  private get contentFile(): string {
    return this.opened.many?.files[0].file ?? this.opened.file;
  }

  private contentOptions(): ContentOptions {
    const { listings, opened, options } = this;
    return {
      reader: opened.reader,
      outsideStorage: options.outsideStorage,
      listings,
      many: opened.many,
    };
  }

  private async show(history: History | undefined, keepsRows = false): Promise<void> {
    const mark = history && this.opened.markOn(history.snapshot);
    const mayGrow = mark && history.unsaved.length === 0;
    const source = await this.opened.source(mayGrow ? undefined : history?.snapshot);
    this.shown?.release();
    this.shown = new Shared(new Content(this.contentFile, source, this.contentOptions()));
    this.history = history;
    this.mark = mark;
    this.revision = randomUUID();
    if (!keepsRows) this.rowsRevision = this.revision;
  }
}
