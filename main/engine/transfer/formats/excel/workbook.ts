/** The parts of an .xlsx file that its sheets refer to. */
import { posix } from 'node:path';
import { StringDecoder } from 'node:string_decoder';

import { SaxesParser } from 'saxes';

import { Fault } from '../../../../../protocol/fault';
import type { Job } from '../../../jobs/job';
import type { Archive } from '../../zip';

type Attributes = Partial<Record<string, string>>;

export interface Listener {
  open?: (name: string, attributes: Attributes) => void;
  /** With the text since the last tag. */
  close?: (name: string, text: string) => void;
}

/** What a number stands for, by its cell's format. `digits` is a code that is shown with leading zeros. */
export type Style = 'number' | 'date' | 'clock' | 'span' | { digits: number };

export interface Workbook {
  sheets: { name: string; part: string; isHidden: boolean }[];
  strings: string[];
  styles: Style[];
  isFrom1904: boolean;
}

/** Yields after each block, by when the listener has heard of it. */
export async function* parseXml(
  bytes: AsyncIterable<Buffer>,
  { open, close }: Listener,
): AsyncGenerator<void> {
  const [parser, decoder] = [
    new SaxesParser({ position: false, xmlns: false }),
    new StringDecoder(),
  ];
  const local = (name: string): string => name.slice(name.indexOf(':') + 1);

  let text = '';
  parser.on('text', (part) => (text += part));
  parser.on('cdata', (part) => (text += part));
  parser.on('opentag', ({ name, attributes }) => ((text = ''), open?.(local(name), attributes)));
  parser.on('closetag', ({ name }) => close?.(local(name), text));
  parser.on('error', ({ message }) => {
    throw new Fault(`the workbook is damaged (${message})`);
  });

  for await (const block of bytes) yield void parser.write(decoder.write(block));
  parser.close();
}

/** Gathers the runs of rich text, without the phonetic guides of Japanese. */
export class RichText {
  private text = '';
  private isGuide = false;

  open(name: string): void {
    if (name === 'rPh') this.isGuide = true;
  }

  close(name: string, text: string): void {
    if (name === 'rPh') this.isGuide = false;
    if (name === 't' && !this.isGuide) this.text += text;
  }

  take(): string {
    const { text } = this;
    this.text = '';
    return text.replace(/_x([\dA-F]{4})_/gi, (_, code: string) =>
      String.fromCharCode(parseInt(code, 16)),
    );
  }
}

/** The formats below 164 are built in, and have no code in the file. */
function styleOf(id: number, code: string | undefined): Style {
  if (code === undefined) {
    if (id === 46) return 'span';
    if ((id >= 18 && id <= 21) || [32, 33, 45, 47].includes(id)) return 'clock';
    return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58)
      ? 'date'
      : 'number';
  }
  if (/^00+$/.test(code)) return { digits: code.length };
  if (/\[(h+|m+|s+)\]/i.test(code)) return 'span';

  const bare = code.replace(/"[^"]*"|[\\_*].|\[[^\]]*\]|General|AM\/PM/gi, '');
  return /[dy]|mmm/i.test(bare) ? 'date' : /[hs]/i.test(bare) ? 'clock' : 'number';
}

export async function openWorkbook(archive: Archive, job: Job): Promise<Workbook> {
  async function parse(part: string | undefined, listener: Listener): Promise<void> {
    if (part === undefined) return;
    const blocks = parseXml(archive.read(part), listener);
    while (!(await blocks.next()).done) await job.pause();
  }
  if (!archive.names.includes('xl/workbook.xml'))
    throw new Fault('it is not an .xlsx workbook; save it as one, or as CSV');

  const targets = new Map<string | undefined, string>();
  await parse('xl/_rels/workbook.xml.rels', {
    open(_, { Id, Type = '', Target }) {
      const part = Target && posix.resolve('/xl', Target).slice(1);
      if (part && !Type.endsWith('chartsheet'))
        targets.set(Id, part).set(posix.basename(Type), part);
    },
  });

  const book: Workbook = { sheets: [], strings: [], styles: [], isFrom1904: false };
  await parse('xl/workbook.xml', {
    open(name, attributes) {
      if (name === 'workbookPr') book.isFrom1904 ||= /^(1|true)$/.test(attributes.date1904 ?? '');
      const part =
        name === 'sheet' &&
        targets.get(Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1]);
      if (part)
        book.sheets.push({
          name: attributes.name ?? '',
          part,
          isHidden: /hidden/i.test(attributes.state ?? ''),
        });
    },
  });

  const rich = new RichText();
  await parse(targets.get('sharedStrings'), {
    open: (name) => rich.open(name),
    close: (name, text) =>
      name === 'si' ? book.strings.push(rich.take()) : rich.close(name, text),
  });

  const codes = new Map<string | undefined, string | undefined>();
  let isInCells = false;
  await parse(targets.get('styles'), {
    open(name, { numFmtId, formatCode }) {
      if (name === 'numFmt') codes.set(numFmtId, formatCode);
      isInCells ||= name === 'cellXfs';
      if (name === 'xf' && isInCells)
        book.styles.push(styleOf(Number(numFmtId), codes.get(numFmtId)));
    },
    close: (name) => (isInCells &&= name !== 'cellXfs'),
  });
  return book;
}
