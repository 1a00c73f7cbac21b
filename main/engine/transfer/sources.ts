/** The files of one import as one stream of typed rows, which can be read more than once. */
import { statSync } from 'node:fs';
import { basename } from 'node:path';

import { Fault } from '../../../protocol/fault';
import { FORMATS, type ImportFormat, type ImportOptions } from '../../../protocol/transfer';
import { parseForm, type Form } from '../edits/columns/form';
import { errorCode, systemFault } from '../hdf5/system-fault';
import type { Job } from '../jobs/job';
import { arrayBatches, isPlain, type SourceArray } from './binary/source-array';
import type { ByteReader } from './bytes';
import type { Piece, Reading } from './importer';
import { commonForm, isSameForm, retyped } from './retype';
import { columnCalled, listText, type Batch, type BatchColumn } from './rows';
import { formatOf, IMPORTERS } from './source-files';
import { SheetReader } from './text/sheet-reader';

function chosenForms({ types = [] }: ImportOptions): Map<string, Form> {
  return new Map(
    types.map(({ column, type }) => [
      column,
      type === 'category' ? { kind: 'text' } : parseForm(type),
    ]),
  );
}

export class Sources {
  readonly warnings = new Set<string>();
  readonly detected: ImportOptions = {};
  parts: string[] = [];

  private readonly reading: Reading;
  private readonly chosen: Map<string, Form>;
  private readonly sheets: SheetReader;
  private readonly held = new Map<string, Form>();
  private readonly sizes: number[];
  private at = 0;

  /** `name` is that of the table to be. `expected` has the forms that text is to be read in, unless the user says otherwise. */
  constructor(
    private readonly files: string[],
    private readonly options: ImportOptions,
    private readonly name: string,
    private readonly job: Job,
    expected = new Map<string, Form>(),
  ) {
    this.reading = {
      options: { ...options },
      job,
      share: 0,
      warn: (message) => this.warnings.add(message),
      detect: (settings) => Object.assign(this.detected, { ...settings, ...this.detected }),
      choose: (parts, what, how) => this.choose(parts, what, how?.takesAll ?? false),
    };
    this.chosen = chosenForms(options);
    this.sheets = new SheetReader(this.reading, new Map([...expected, ...this.chosen]));
    this.sizes = files.map((file) => statSync(file).size);
  }

  /** The arrays of each file, where the sources are to be stored as such. */
  async arrays(): Promise<SourceArray[][] | undefined> {
    const { layout } = this.options;
    const all: SourceArray[][] = [];
    for (const file of this.files) {
      const format = await formatOf(file, this.options).catch((error: unknown) =>
        this.blame(error, file),
      );
      if ((layout ?? 'array') !== 'array' || !['npy', 'npz', 'binary'].includes(format))
        return undefined;
      for await (const piece of this.piecesOf(file))
        if (piece.kind === 'arrays')
          all.push(piece.arrays.map((array) => this.blaming(array, file)));
    }

    const suits = (array: SourceArray): boolean =>
      layout ? array.element.type !== undefined : isPlain(array);
    const isGroup = all.some(
      (arrays) => arrays.length > 1 && new Set(arrays.map(({ shape }) => shape[0])).size > 1,
    );
    return all.flat().every(suits) || isGroup ? all : undefined;
  }

  async *batches(): AsyncGenerator<Batch> {
    const total = this.sizes.reduce((sum, size) => sum + size);
    const seen = new Set<string>();
    let [done, firstNames]: [number, string[] | undefined] = [0, undefined];
    this.sheets.beginPass();

    for (const [at, file] of this.files.entries()) {
      const [size = 0, suffix] = [
        this.sizes[at],
        this.files.length > 1 ? ` of ${basename(file)}` : '',
      ];
      this.at = at;
      try {
        for await (const piece of this.piecesOf(file)) {
          for await (const batch of piece.kind === 'arrays'
            ? arrayBatches(piece.arrays)
            : [piece]) {
            const typed =
              batch.kind === 'sheet' ? this.sheets.read(batch, suffix) : this.widened(batch, seen);
            const names = typed.columns.map(({ heading }) => heading.name);
            if (at > 0 && !this.detected.format?.startsWith('json'))
              this.requireSame(firstNames ?? [], names);
            firstNames ??= names;

            yield {
              ...typed,
              columns: typed.columns.map((column) => this.asChosen(column, typed)),
            };
            await this.job.pause(() => ({
              done: Math.round(done + this.reading.share * size),
              total,
              unit: 'bytes',
            }));
          }
        }
      } catch (error) {
        this.blame(error, file);
      }
      done += size;
    }
  }

  /** After the last pass. */
  conclude(): void {
    this.sheets.conclude();
  }

  private async *piecesOf(file: string): AsyncGenerator<Piece> {
    let format: ImportFormat | undefined;
    try {
      format = await formatOf(file, this.options);
      const first = (this.detected.format ??= format);
      if (IMPORTERS[first] !== IMPORTERS[format])
        throw new Fault(
          `it is ${FORMATS[format].name}, and the first file is ${FORMATS[first].name}`,
        );

      this.reading.options.format = format;
      yield* IMPORTERS[format](file, this.reading);
    } catch (error) {
      const isForeign =
        !(error instanceof Fault) && !errorCode(error) && Fault.from(error).code !== 'cancelled';
      this.blame(
        isForeign && format
          ? Fault.from(error).at(`it cannot be read as ${FORMATS[format].name}`)
          : error,
        file,
      );
    }
  }

  /** An array is read later, by whoever stores it. */
  private blaming(array: SourceArray, file: string): SourceArray {
    const blame = (error: unknown): never => this.blame(error, file);
    async function open(): Promise<ByteReader> {
      const reader = await array.open().catch(blame);
      const need = reader.need.bind(reader);
      return Object.assign(reader, { need: (count: number) => need(count).catch(blame) });
    }
    return { ...array, open };
  }

  private blame(error: unknown, file: string): never {
    const fault = systemFault(error);
    throw fault.code === 'cancelled' || fault.message.includes(basename(file))
      ? fault
      : fault.at(basename(file));
  }

  private choose(parts: string[], what: string, takesAll: boolean): number {
    const { part } = this.options;
    if (parts.length === 0) throw new Fault(`it has no ${what}`);
    if (this.at === 0) this.parts = parts;
    if (part === undefined && takesAll) return -1;

    const at = parts.indexOf(part ?? this.name);
    if (at < 0 && part !== undefined)
      throw new Fault(`it has no ${what} ${JSON.stringify(part)}, but ${listText(parts)}`);
    if (at < 0 && parts.length > 1)
      this.warnings.add(
        `Read the ${what} ${JSON.stringify(parts[0])}. Another can be chosen (--part): ${listText(parts.slice(1))}.`,
      );
    this.reading.detect({ part: parts[Math.max(0, at)] });
    return Math.max(0, at);
  }

  private requireSame(first: string[], names: string[]): void {
    const [ours, theirs] = [new Set(names), new Set(first)];
    const [lacking, extra] = [
      first.find((name) => !ours.has(name)),
      names.find((name) => !theirs.has(name)),
    ];
    if (lacking !== undefined)
      throw new Fault(`it lacks the ${columnCalled(lacking)}, which the first file has`);
    if (extra !== undefined)
      throw new Fault(`it has a ${columnCalled(extra)}, which the first file lacks`);
  }

  /** `seen` are the columns of which this pass has given rows. */
  private widened(batch: Batch, seen: Set<string>): Batch {
    const columns = batch.columns.map((column): BatchColumn => {
      const { name, form: own } = column.heading;
      const before = this.held.get(name) ?? own;
      const form = commonForm(before, own);
      const isRevised = seen.has(name) && !isSameForm(before, form);
      if (form.kind === 'text' && own.kind !== before.kind)
        this.warnings.add(`The ${columnCalled(name)} is text, since the files differ in its type.`);

      this.held.set(name, form);
      seen.add(name);
      return { ...retyped(column, form, batch.place), isRevised };
    });
    return { ...batch, columns };
  }

  private asChosen(column: BatchColumn, { place }: Batch): BatchColumn {
    const { name, categories = { labels: [], isOrdered: false } } = column.heading;
    const form = this.chosen.get(name);
    if (!form) return column;

    const { heading, ...rest } = retyped(column, form, place);
    const isCoded = this.options.types?.some(
      (one) => one.column === name && one.type === 'category',
    );
    return { ...rest, heading: { ...heading, categories: isCoded ? categories : undefined } };
  }
}
