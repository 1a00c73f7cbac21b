/** The engine and the command line, in this process, on real files in a temporary folder. */

import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PassThrough, Readable } from 'node:stream';
import { text } from 'node:stream/consumers';

import { afterAll, expect } from 'vitest';

import { runProgram } from '../main/cli/program';
import { Server } from '../main/engine/server';
import { cellValue } from '../protocol/cell';
import { EngineClient } from '../protocol/client';
import { requests } from '../protocol/requests';
import { parseCommand } from '../protocol/script';
import { hashOf } from './hash';

/** Call it at the top of a test file. The folder goes when the file's tests have run. */
export function scratchFolder() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'h5desk-test-')));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export { hashOf };

/** Runs a subcommand. `input` is its standard input. */
export async function h5desk(args, input = '') {
  const [stdout, stderr] = [new PassThrough(), new PassThrough()];
  const printed = Promise.all([text(stdout), text(stderr)]);
  const status = await runProgram(args, {
    stdin: Readable.from([Buffer.from(input)]),
    stdout,
    stderr,
  });

  stdout.end();
  stderr.end();
  const [out, messages] = await printed;
  return { status, stdout: out, stderr: messages };
}

/** Applies and saves commands, given as objects or, to keep every digit, as JSON text. */
export function editFile(file, ...commands) {
  const lines = commands.map((command) =>
    typeof command === 'string' ? command : JSON.stringify(command),
  );
  return h5desk(['edit', file, '-'], lines.join('\n'));
}

export async function applyAll(file, ...commands) {
  expect(await editFile(file, ...commands)).toMatchObject({ status: 0, stderr: '' });
}

/** Each case is a command and a part of the reason. */
export async function expectRefused(file, cases) {
  const before = hashOf(file);
  for (const [command, reason] of cases) {
    expect.soft((await editFile(file, command)).stderr).toContain(reason);
  }
  expect(hashOf(file)).toBe(before);
}

/** A client of a new engine. Messages are cloned as a port would, and replies held to their schemas. */
export function startEngine({ recoveryFolder = undefined, role = 'host' } = {}) {
  const server = new Server(recoveryFolder);
  const events = [];
  const client = new EngineClient(
    (message) => connection.receive(structuredClone(message)),
    (event) => events.push(event),
  );
  const connection = server.connect(role, (message) => client.receive(structuredClone(message)));

  async function request(method, params, options) {
    const reply = await client.request(method, params, options);
    requests[method].reply.parse(reply);
    return reply;
  }

  let opened = 0;
  async function open(file, { safeMode = false } = {}) {
    const document = `document-${++opened}`;
    const state = await request('open', { document, file, safeMode });
    const ask = (method, params, options) => request(method, { document, ...params }, options);
    return {
      ...documentClient(ask, state),
      /** Lets go of the file without tidying up, as the end of the process would. */
      async abandon() {
        const { copy } = server.workspace.get(document);
        await copy.log.detach();
        copy.close();
      },
      /** Its state once the engine has looked at the disk again. */
      polled: () => server.workspace.poll().then(() => server.workspace.get(document).state),
    };
  }

  return { server, events, request, open };
}

function documentClient(request, opened) {
  return {
    opened,
    request,
    edit: (command) =>
      request('edit', {
        edit: parseCommand(typeof command === 'string' ? command : JSON.stringify(command)),
      }),

    /** The values on screen, row by row. */
    async rows(path, { start = 0, count = 100, firstColumn = 0, mode = 'auto', plane } = {}) {
      const { columns, vectors } = await request('readBlock', {
        view: { path, mode, plane },
        rows: { start, count },
        columns: { start: firstColumn, count: 1000 },
      });
      const length = Math.max(
        0,
        ...vectors.map((vector) => (vector.error ? 1 : vector.values.length)),
      );
      return Array.from({ length }, (_, row) =>
        columns.map((column, at) => cellValue(column.type, vectors[at], row)),
      );
    },
  };
}
