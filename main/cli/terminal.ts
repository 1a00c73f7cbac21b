import { once } from 'node:events';
import type { Readable, Writable } from 'node:stream';

import { displayName } from '../../protocol/path';

const FLUSH_AT = 64 * 1024;

export interface Streams {
  stdin: Readable;
  stdout: Writable;
  stderr: Writable & { isTTY?: boolean };
}

/** A file's text must not be able to move the cursor or recolour the terminal. */
export function printable(text: string): string {
  const escape = (character: string): string =>
    ({ '\n': '\\n', '\t': '\\t', '\r': '\\r' })[character] ??
    `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`;
  return displayName(text).replace(/\p{Control}/gu, escape);
}

/** Data goes to standard output, no faster than it is taken; messages go to standard error. */
export class Terminal {
  /** What the command ends with, unless it fails. */
  status = 0;
  private pending = '';

  constructor(readonly streams: Streams) {}

  async print(line: string): Promise<void> {
    this.pending += `${line}\n`;
    if (this.pending.length >= FLUSH_AT) await this.flush();
  }

  async flush(): Promise<void> {
    const text = this.pending;
    this.pending = '';
    if (text !== '' && !this.streams.stdout.write(text)) await once(this.streams.stdout, 'drain');
  }

  say(message: string): void {
    this.streams.stderr.write(`h5desk: ${printable(message)}\n`);
  }

  warn(warnings: string[]): void {
    this.progress('');
    for (const warning of warnings) this.say(`warning: ${warning}`);
  }

  /** Rewrites one line, and only on a terminal. An empty text clears it. */
  progress(text: string): void {
    if (this.streams.stderr.isTTY) this.streams.stderr.write(`\r\x1b[K${text}`);
  }
}
