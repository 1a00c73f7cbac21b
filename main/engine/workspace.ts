import type { DocumentState } from '../../protocol/document';
import { Fault } from '../../protocol/fault';
import type { EngineEvent } from '../../protocol/client';
import type { Params } from '../../protocol/requests';
import { Document } from './document/document';
import { idAt } from './document/target';
import { runEdit } from './edits/run-edit';
import { Queries } from './query/queries';

/** The open documents of one engine. It tells its listener whenever the state of one changes. */
export class Workspace {
  readonly queries = new Queries();
  private readonly documents = new Map<string, Document>();
  private readonly announced = new Map<string, string>();
  private readonly offered = new Set<string>();

  constructor(
    private readonly recoveryFolder: string | undefined,
    private readonly emit: (event: EngineEvent) => void,
  ) {}

  get states(): DocumentState[] {
    return [...this.documents.values()].map((document) => document.state);
  }

  get(id: string): Document {
    const document = this.documents.get(id);
    if (!document) throw new Fault('the file is no longer open', { code: 'notFound' });
    return document;
  }

  /** All documents, with that of `id` first. */
  startingWith(id: string): Document[] {
    return [...new Set([this.get(id), ...this.documents.values()])];
  }

  async open({ document: id, file, safeMode, journal }: Params<'open'>): Promise<DocumentState> {
    if (this.documents.has(id)) throw new Fault(`a document with the id ${id} is already open`);
    this.refuseIfOpen(file, id);

    const { recoveryFolder } = this;
    const options = { id, safeMode, journal, recoveryFolder, runEdit, outsideStorage: false };
    this.documents.set(id, await Document.open(file, options));
    return this.announce(id);
  }

  /** A window may take from a file only where the user has opened it. */
  holding(file: string): Document {
    const document = [...this.documents.values()].find(({ state }) => state.file === file);
    if (!document) throw new Fault(`${file} is not open in this window`);
    return document;
  }

  offer(files: string[]): void {
    for (const file of files) this.offered.add(file);
  }

  /** And it may import only what the user has picked. */
  requireOffered(files: string[]): void {
    const other = files.find((file) => !this.offered.has(file));
    if (other !== undefined) throw new Fault(`${other} was not chosen in this window`);
  }

  /** Two documents on one file would save over each other. */
  refuseIfOpen(file: string, except?: string): void {
    const own = idAt(file);
    if (this.states.some(({ id, fileId }) => id !== except && fileId === own)) {
      throw new Fault(`${file} is already open in H5Desk`);
    }
  }

  async change(id: string, work: (document: Document) => Promise<void>): Promise<DocumentState> {
    try {
      await work(this.get(id));
    } catch (error) {
      if (this.documents.has(id)) this.announce(id);
      throw error;
    }
    return this.announce(id);
  }

  async close(id: string): Promise<void> {
    const document = this.get(id);
    this.documents.delete(id);
    this.announced.delete(id);
    this.queries.releaseAll(id);
    await document.close();
    this.emit({ kind: 'closed', document: id });
  }

  /** Looks for what other programs have done. Polling works on network disks, where watching does not. */
  async poll(): Promise<void> {
    for (const id of [...this.documents.keys()]) {
      await this.change(id, (document) => document.follow()).catch(() => undefined);
    }
  }

  private announce(id: string): DocumentState {
    const { state } = this.get(id);
    const signature = JSON.stringify([state.revision, state.notices]);
    if (this.announced.get(id) !== signature) this.emit({ kind: 'document', state });
    this.announced.set(id, signature);
    return state;
  }
}
