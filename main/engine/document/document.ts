import { basename } from 'node:path';

import { isUrl, nameIn } from '../../../protocol/address';
import type { DocumentState, Notice } from '../../../protocol/document';
import type { Edit } from '../../../protocol/edit';
import { Fault } from '../../../protocol/fault';
import { normalPath } from '../../../protocol/path';
import type { Reply } from '../../../protocol/requests';
import type { Content } from '../hdf5/content';
import { tryAddon } from '../hdf5/native/addon';
import { systemFault } from '../hdf5/system-fault';
import { Job } from '../jobs/job';
import { setSpillFolder, spillFolder } from '../jobs/spill';
import { NO_HISTORY, unsavedEdits, type Step } from './history';
import { saveCopy, saveRewritten, type Rewrite } from './save';
import { realTarget } from './target';
import type { EditRunner, Loans } from './transaction';
import { WorkingCopy, type Moment, type WorkingCopyOptions } from './working-copy';

const REMOTE_CHECK_MS = 30_000;

export interface DocumentOptions extends WorkingCopyOptions {
  id: string;
  runEdit: EditRunner;
}

export interface Hold extends Moment {
  confirm: () => void;
  release: () => void;
}

/** An open file and its pending edits. Changes run one at a time; reads run beside them. */
export class Document {
  private queue: Promise<unknown> = Promise.resolve();
  private checkedAt = performance.now();

  private constructor(
    private copy: WorkingCopy,
    private readonly options: DocumentOptions,
  ) {}

  static async open(file: string, options: DocumentOptions): Promise<Document> {
    const addon = tryAddon();
    setSpillFolder(options.recoveryFolder);
    if (typeof addon !== 'string') addon.setSpillFolder(spillFolder());

    const copy = await WorkingCopy.open(file, options);
    options.journal = undefined;
    await copy.startLog({ recover: true }).catch((error: unknown) => {
      copy.close();
      throw systemFault(error).at(`Cannot recover the unsaved edits of ${file}`);
    });
    return new Document(copy, options);
  }

  get state(): DocumentState {
    const { history, opened, revision, rowsRevision, unsaved, restriction } = this.copy;
    const { steps, position } = history?.state ?? NO_HISTORY;

    return {
      id: this.options.id,
      file: opened.file,
      name: isUrl(opened.file) ? nameIn(opened.file) : basename(opened.file),
      ...(opened.many && { fileCount: opened.many.files.length }),
      fileId: opened.identity.id,
      revision,
      rowsRevision,
      readOnly: restriction?.message ?? null,
      notices: this.notices(),
      history: {
        steps: steps.map(({ description, paths, edit, warnings }) => ({
          description,
          path: paths[0] ?? '/',
          ...(warnings?.length && { warnings }),
          ...(edit.op === 'move' && { movedFrom: normalPath(edit.path) }),
        })),
        position,
        saved: history ? history.saved : 0,
      },
      freed: history?.freed ?? 0,
      unsaved: unsaved.length,
      unsavedPaths: [...new Set(unsaved.flatMap((step) => step.paths))],
    };
  }

  reading<T>(work: (content: Content, moment: Moment) => Promise<T>): Promise<T> {
    return this.copy.reading((moment) => work(moment.content, moment));
  }

  /** The file as it is on disk, without the unsaved edits. */
  async readingSaved<T>(work: (content: Content) => Promise<T>): Promise<T> {
    const content = await this.copy.savedContent();
    return this.copy.reading(() => work(content)).finally(() => content.close());
  }

  /** For a long read, which calls `confirm` before it trusts what it read: the file may be written meanwhile. */
  hold(): Hold {
    const { copy } = this;
    const confirm = (): void => {
      if (copy.restriction?.kind === 'following') return;
      if (copy !== this.copy)
        throw new Fault('The file was saved or reloaded meanwhile. Try again.');
      if (copy.status === 'overwritten') throw copy.changedFault();
    };
    return { ...copy.hold(), confirm };
  }

  /** A function makes the edit from the content in its turn, so that a later Save cannot overtake it. */
  apply(
    edit: Edit | ((moment: Moment) => Promise<Edit>),
    job = new Job(),
    loans: Loans = {},
  ): Promise<void> {
    return this.inTurn(async () => {
      const made = typeof edit === 'function' ? await this.copy.reading(edit) : edit;
      await this.copy.apply(made, this.options.runEdit, { job, loans });
    });
  }

  /** Runs `work`, which makes several changes. If it fails, History is as it was before. */
  async allOrNone(work: () => Promise<void>): Promise<void> {
    await this.queue;
    const { copy } = this;
    const before = copy.history;

    await work().catch(async (error: unknown) => {
      if (before)
        await this.inTurn(async () => (this.copy === copy ? copy.change(before) : undefined));
      throw error;
    });
  }

  /** The commands that lead from the file as it was opened to the present content. */
  get edits(): Edit[] {
    const { steps, position } = this.copy.history?.state ?? NO_HISTORY;
    return steps.slice(0, position).map((step) => step.edit);
  }

  previewSave(): Reply<'previewSave'> {
    const history = this.copy.changeable();
    const { bridge, steps, anchor, position } = history.state;
    const [first, last] = history.reachAfterSave();
    const told =
      (prefix: string) =>
      ({ description, paths }: Step) => ({
        description: prefix + description,
        path: paths[0] ?? '/',
      });

    const undone = [...bridge, ...steps.slice(position, anchor).reverse()].map(told('Undo: '));
    return {
      edits: [...undone, ...steps.slice(anchor, position).map(told(''))],
      keepsUndo: last - first === steps.length,
    };
  }

  undo(): Promise<void> {
    return this.move((position) => position - 1, 'there is nothing to undo');
  }

  redo(): Promise<void> {
    return this.move((position) => position + 1, 'there is nothing to redo');
  }

  goTo(position: number): Promise<void> {
    return this.move(() => position, `History has no step ${position}`);
  }

  revert(): Promise<void> {
    return this.inTurn(async () => {
      const { history, status } = this.copy;
      const saved = history?.saved ?? null;
      if (history && saved !== null && status === 'same')
        return this.copy.change(history.goTo(saved));
      return this.reopen([]);
    });
  }

  save(job: Job, backup = false): Promise<void> {
    return this.inTurn(async () => {
      if (this.copy.unsaved.length > 0) await this.write(this.copy.opened.file, job, backup);
    });
  }

  saveAs(file: string, job: Job): Promise<void> {
    return this.inTurn(() => this.write(file, job));
  }

  /** A Save that lays the file out anew, which ends History. */
  compact(rewrite: Rewrite): Promise<void> {
    return this.inTurn(async () => {
      await saveRewritten(this.copy, rewrite);
      this.copy.opened.lock('none');
      await this.adopt(await WorkingCopy.open(this.copy.opened.file, this.options));
    });
  }

  reload({ replay }: { replay: boolean }, job?: Job): Promise<void> {
    return this.inTurn(() => {
      const { stranded, history } = this.copy;
      const edits = replay ? unsavedEdits(stranded ?? history?.state ?? NO_HISTORY) : [];
      if (!edits)
        throw new Fault('Undoing an edit that was saved cannot be redone on another file');
      return this.reopen(edits, job);
    });
  }

  allowOutsideStorage(): Promise<void> {
    this.options.outsideStorage = true;
    return this.inTurn(() => this.copy.refresh());
  }

  /** Catches up with a file that grows under SWMR. Between two writes, it may not open: then later. */
  follow(): Promise<void> {
    if (performance.now() - this.checkedAt > REMOTE_CHECK_MS) {
      this.checkedAt = performance.now();
      this.copy.opened.check?.().catch(() => undefined);
    }
    return this.inTurn(async () => {
      const { restriction, status, unsaved } = this.copy;
      if (restriction?.kind !== 'following' || status === 'same' || unsaved.length > 0) return;
      await this.reopen([]).catch(() => undefined);
    });
  }

  /** Discards the unsaved edits. */
  close(): Promise<void> {
    return this.inTurn(async () => {
      await this.copy.log?.erase();
      this.copy.close();
    });
  }

  private notices(): Notice[] {
    const { restriction, notice, log, status } = this.copy;
    const notices = [restriction, notice];

    if (status !== 'same' && restriction?.kind !== 'following') {
      notices.push({ kind: 'changedOnDisk', message: this.copy.changedFault().message });
    }
    if (log?.failure) {
      const message = `Unsaved edits would not survive a crash. The recovery log cannot be written: ${log.failure}.`;
      notices.push({ kind: 'recovered', message });
    }
    return notices.filter((item) => item !== undefined);
  }

  private inTurn(change: () => Promise<void>): Promise<void> {
    const turn = this.queue.then(change);
    this.queue = turn.catch(() => undefined);
    return turn;
  }

  private move(choose: (position: number) => number, refusal: string): Promise<void> {
    return this.inTurn(() => {
      const history = this.copy.changeable();
      const position = choose(history.state.position);
      if (position < 0 || position > history.state.steps.length) throw new Fault(refusal);
      return this.copy.change(history.goTo(position));
    });
  }

  private async write(path: string, job: Job, wantsBackup = false): Promise<void> {
    try {
      const target = realTarget(path);
      const { version, state, backup } = await saveCopy(this.copy, target, job, wantsBackup);
      this.copy.opened.lock('none');

      await this.adopt(await WorkingCopy.open(target, this.options, { version, state }));
      if (backup)
        this.copy.notice = { kind: 'recovered', message: `The old file is kept as ${backup}.` };
    } catch (error) {
      throw systemFault(error, 'write').at(`Cannot save ${path}`);
    }
  }

  /** The old copy, with its edits, stays until the new one has taken them all. */
  private async reopen(edits: Edit[], job = new Job()): Promise<void> {
    const fresh = await WorkingCopy.open(this.copy.opened.file, this.options);

    for (const [number, edit] of edits.entries()) {
      await fresh.apply(edit, this.options.runEdit, { job, loans: {} }).catch((error: unknown) => {
        fresh.close();
        throw Fault.from(error).at(`Edit ${number + 1} does not fit the new content`);
      });
    }
    await this.adopt(fresh);
  }

  private async adopt(fresh: WorkingCopy): Promise<void> {
    const old = this.copy;
    this.copy = fresh;
    old.close();

    // A log for the same file is replaced in one step by the new copy's.
    await (fresh.opened.file === old.opened.file ? old.log?.detach() : old.log?.erase());
    await fresh.startLog({ recover: !old.log && fresh.opened.file === old.opened.file });
  }
}
