/** The built `h5desk` command, as a script would run it. */
import { spawnSync } from 'node:child_process';
import { copyFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { h5desk, hashOf, scratchFolder } from '../engine';
import { python, withH5py } from '../python';

const scratch = scratchFolder();
const file = join(scratch, 'survey.h5');
const COMMAND = join(import.meta.dirname, '../../dist/h5desk.cjs');

function run(args, env = {}) {
  return spawnSync(process.execPath, [COMMAND, ...args], {
    encoding: 'utf8',
    env: { ...process.env, ...env },
  });
}

async function printed(...args) {
  const { stdout, stderr } = await h5desk([args[0], file, ...args.slice(1)]);
  return (stdout + stderr).trimEnd().split('\n');
}

beforeAll(() => {
  withH5py(
    file,
    'w',
    `
f.attrs["title"] = "Survey"
f["x"] = np.array([[1, 2.5], [np.nan, 4]], "<f4")
f["latest"] = h5py.SoftLink("/x")
f["far"] = h5py.ExternalLink("other.h5", "/y")
f["more/cube"] = np.arange(24).reshape(2, 3, 4)
f["more/long"] = np.arange(200_000)
f["more/rows"] = np.array([(1, 'a,"b"'), (2, ""), (3, "\\x1b[2J\\n")], [("id", "u1"), ("note", h5py.string_dtype())])`,
  );
});

it('dump prints one line a link', () => {
  const { status, stdout } = run(['dump', file, '--max-values', '4']);

  expect(status).toBe(0);
  expect(stdout.trimEnd().split('\n')).toEqual(
    expect.arrayContaining([
      '{"path":"/","kind":"group","attributes":{"title":"Survey"}}',
      '{"path":"/x","kind":"dataset","type":"<f4","shape":[2,2],"attributes":{},"value":[[1,2.5],["NaN",4]]}',
      '{"path":"/latest","kind":"softLink","target":"/x"}',
      '{"path":"/far","kind":"externalLink","file":"other.h5","target":"/y"}',
      '{"path":"/more/cube","kind":"dataset","type":"<i8","shape":[2,3,4],"attributes":{}}',
    ]),
  );
});

it('ls lists one level, or all', async () => {
  const paths = async (...flags) =>
    (await printed('ls', '--json', ...flags)).map((line) => JSON.parse(line).path);

  expect(await paths()).toEqual(['/', '/far', '/latest', '/more', '/x']);
  expect(await paths('-r')).toContain('/more/cube');
  expect(await printed('ls', '/x')).toEqual(['/x  dataset  2 × 2  f32']);
});

describe('cat', () => {
  it.each([
    [
      ['/latest', '--format', 'csv'],
      ['0,1', '1,2.5', 'NaN,4'],
    ],
    [
      ['/more/cube', '--slice', '1,1:,::2', '--format', 'csv'],
      ['0,2', '16,18', '20,22'],
    ],
    [
      ['/more/cube', '--slice', ':,0,-1', '--format', 'jsonl'],
      ['{"value":3}', '{"value":15}'],
    ],
    [
      ['/more/cube', '--start', '2', '--stop', '4', '--columns', '3', '--format', 'csv'],
      ['dim_0,3', '0,11', '1,15'],
    ],
    [['/more/long', '--start', '10', '--count'], ['199990']],
    [
      ['/more/rows', '--columns', 'note,id'],
      ['note       id', 'a,"b"       1', '            2', '\\x1b[2J\\n   3'],
    ],
    [
      ['/more/rows', '--columns', 'size'],
      ['h5desk: there is no column "size"; the columns are id, note'],
    ],
    [['/more/cube', '--slice', '2'], ['h5desk: --slice: index 2 is outside axis 0, of size 2']],
  ])('%j', async (args, expected) => {
    expect(await printed('cat', ...args)).toEqual(expected);
  });

  it("writes CSV that Python's reader takes back whole", async () => {
    const csv = join(scratch, 'rows.csv');
    writeFileSync(csv, (await h5desk(['cat', file, '/more/rows', '--format', 'csv'])).stdout);

    const rows = python(
      'import sys, csv, json\nprint(json.dumps(list(csv.reader(open(sys.argv[1], newline="")))))',
      [csv],
    );

    expect(JSON.parse(rows)).toEqual([
      ['id', 'note'],
      ['1', 'a,"b"'],
      ['2', ''],
      ['3', '\x1b[2J\n'],
    ]);
  });

  it('ends quietly when its reader has seen enough', () => {
    const pipeline = 'set -o pipefail; "$0" "$1" cat "$2" /more/long --format csv | head -2';
    const result = spawnSync('bash', ['-c', pipeline, process.execPath, COMMAND, file], {
      encoding: 'utf8',
    });
    expect(result).toMatchObject({ status: 0, stdout: 'value\n0\n', stderr: '' });
  });
});

describe('edit', () => {
  const script = join(scratch, 'script.jsonl');
  const set = (value) => JSON.stringify({ op: 'set', path: '/x', index: [1, 0], value });
  beforeAll(() =>
    writeFileSync(
      script,
      [set(3), set(5), set(6), '{"op":"undo"}', '', '{"op":"undo"}', '{"op":"redo"}'].join('\r\n'),
    ),
  );

  it('saves to --out, and leaves the file as it is', () => {
    const [before, out] = [hashOf(file), join(scratch, 'out.h5')];

    expect(run(['edit', file, script, '--out', out])).toMatchObject({
      status: 0,
      stdout: '',
      stderr: '',
    });

    expect([withH5py(out, 'r', 'print(f["x"][1, 0])'), hashOf(file)]).toEqual(['5.0', before]);
  });

  it('lists the edits of a --dry-run', async () => {
    const before = hashOf(file);
    expect(await printed('edit', script, '--dry-run')).toEqual([
      '/x: Set x[1, 0]: "NaN" → 3',
      '/x: Set x[1, 0]: 3 → 5',
    ]);
    expect(hashOf(file)).toBe(before);
  });

  it('leaves the file as it was when a write fails', () => {
    const copy = join(scratch, 'limited.h5');
    copyFileSync(file, copy);
    const limited = 'trap "" XFSZ; ulimit -f 100; "$0" "$1" edit "$2" "$3"';

    const { status, stderr } = spawnSync(
      'bash',
      ['-c', limited, process.execPath, COMMAND, copy, script],
      { encoding: 'utf8' },
    );

    expect(stderr).toContain('the file would be larger than the system allows');
    expect([status, hashOf(copy)]).toEqual([2, hashOf(file)]);
  });
});

it.each([[['cat', '/absent.h5']], [['ls', '--wrong']], [['lss', 'a.h5']]])(
  '%j is one message and status 2',
  (args) => {
    expect(run(args)).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringMatching(/^h5desk: .+\n$/),
    });
  },
);

it('reads without the native module, and says how to get editing', () => {
  const without = { H5DESK_NATIVE: join(scratch, 'absent.node') };

  const { stdout, stderr } = run(['cat', file, '/x', '--format', 'csv'], without);

  expect(stdout).toBe('0,1\n1,2.5\nNaN,4\n');
  expect(stderr).toMatch(/absent.node is missing. To get editing, install Rust/);
});
