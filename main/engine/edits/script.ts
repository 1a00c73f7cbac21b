import { isUtf8 } from 'node:buffer';

import { readFile, writeFile } from 'node:fs/promises';
import type { Command } from '../../../protocol/edit';
import { Fault } from '../../../protocol/fault';
import { parseCommand, printCommand } from '../../../protocol/script';
import type { Document } from '../document/document';
import { systemFault } from '../hdf5/system-fault';
import type { Job } from '../jobs/job';

export interface ScriptLine {
  /** From 1. */
  number: number;
  command: Command;
}

/** UTF-8, or UTF-16 as PowerShell writes it. A code page is refused: a guess could store wrong text. */
function decode(bytes: Buffer): string {
  const start = bytes.toString('hex', 0, 2);
  const encoding =
    start === 'fffe' || start === '7b00'
      ? 'utf-16le'
      : start === 'feff' || start === '007b'
        ? 'utf-16be'
        : 'utf-8';

  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const lines = bytes.toString('latin1').split('\n');
    const bad = lines.findIndex((line) => !isUtf8(Buffer.from(line, 'latin1')));
    const where = encoding === 'utf-8' ? `line ${bad + 1}: ` : '';
    throw new Fault(`${where}the text is not ${encoding.toUpperCase()}; save the script as UTF-8`);
  }
}

/** One command a line. Blank lines are skipped. */
export function parseScript(bytes: Buffer): ScriptLine[] {
  return decode(bytes)
    .split(/\r\n|\n|\r/)
    .flatMap((text, at) => {
      try {
        return text.trim() === '' ? [] : [{ number: at + 1, command: parseCommand(text.trim()) }];
      } catch (error) {
        throw Fault.from(error).at(`line ${at + 1}`);
      }
    });
}

export async function runScript(document: Document, lines: ScriptLine[], job: Job): Promise<void> {
  for (const { number, command } of lines) {
    try {
      if (command.op === 'undo') await document.undo();
      else if (command.op === 'redo') await document.redo();
      else await document.apply(command, job);
    } catch (error) {
      throw Fault.from(error).at(`line ${number}`);
    }
  }
}

export function readScript(file: string): Promise<Buffer> {
  return readFile(file).catch((error: unknown) => {
    throw systemFault(error).at(`Cannot read ${file}`);
  });
}

export function writeScript(file: string, commands: Command[]): Promise<void> {
  return writeFile(file, commands.map((command) => `${printCommand(command)}\n`).join('')).catch(
    (error: unknown) => {
      throw systemFault(error).at(`Cannot write ${file}`);
    },
  );
}
