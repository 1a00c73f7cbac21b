import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { commandSchema } from '../../protocol/edit';
import { SUBCOMMANDS } from '../../main/cli/subcommands';
import { dist } from '../../scripts/setup/locations.mjs';
import { applyAll, h5desk, scratchFolder } from '../engine';
import { python } from '../python';

const scratch = scratchFolder();
const page = (name) => readFileSync(join(import.meta.dirname, '../../docs', name), 'utf8');
const firstBlock = (text, language) =>
  text.split(`\`\`\`${language}\n`)[1].split('```')[0].trim().split('\n');

it('lists every edit command', () => {
  const ops = commandSchema.options.map((option) => option.shape.op.value);
  expect(ops.filter((op) => !page('command-line.md').includes(`\`${op}\``))).toEqual([]);
});

it('has a script that does what it says', async () => {
  const file = join(scratch, 'script.h5');
  await h5desk(['new', file]);
  await applyAll(file, ...firstBlock(page('command-line.md'), 'jsonl'));

  expect(
    python('import sys, pandas\nprint(pandas.read_hdf(sys.argv[1]).to_csv())', [file]).trim(),
  ).toBe(',x,kind,square\n0,3.0,blotch,9.0');
});

it('has expressions that work', async () => {
  const file = join(scratch, 'expressions.h5');
  const withPandas = (code) => python(`import sys, pandas as pd\n${code}`, [file]).trim();
  withPandas(
    `pd.DataFrame({"angle": [91.0], "marking": "fan", "created": pd.Timestamp("2012-11-14"), "image id": "c", "x": 3.0, "y": 4.0, "votes": 3}).to_hdf(sys.argv[1], key="df", format="table")`,
  );

  const expressions = firstBlock(page('expressions.md'), '');
  await applyAll(
    file,
    ...expressions.map((expression, at) => ({
      op: 'addColumn',
      path: '/df',
      name: `c${at}`,
      expression,
    })),
  );

  expect(withPandas('print(*pd.read_hdf(sys.argv[1]).iloc[0, 7:])')).toBe('True True False 1.67');
});

const PAGES = [
  '../README.md',
  ...readdirSync(join(import.meta.dirname, '../../docs')).filter((name) => name.endsWith('.md')),
];
const blocksIn = (name, language) =>
  page(name)
    .split(`\`\`\`${language}\n`)
    .slice(1)
    .map((rest) => rest.split('```')[0].trim());

it('lists every subcommand, and links only to what is there', () => {
  expect(SUBCOMMANDS.filter((name) => !page('command-line.md').includes(`| \`${name}`))).toEqual(
    [],
  );

  const anchorsIn = (name) =>
    [...page(name).matchAll(/^#+ (.*)/gm)].map(([, text]) =>
      text
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = PAGES.flatMap((name) =>
    [...page(name).matchAll(/\]\((?!http)([^)#]*)#?([^)]*)\)/g)].filter(([, path, anchor]) => {
      const target = path ? join(dirname(name), path) : name;
      return (
        !existsSync(join(import.meta.dirname, '../../docs', target)) ||
        (anchor && !anchorsIn(target).includes(anchor))
      );
    }),
  );
  expect(broken.map(([link]) => link)).toEqual([]);
});

const FILES = `
import os, sys, h5py, pandas as pd
os.chdir(sys.argv[1])
os.mkdir("runs")
df = pd.DataFrame({"id": range(5), "zip": "01067", "angle": 179.5, "marking": "fan", "created": pd.date_range("2020-06-01", periods=5)})
for name in "survey.csv", "a.csv", "runs/1.csv.gz": df.to_csv(name, index=False)
df.to_excel("today.xlsx", index=False)
for run in 1, 2:
    df.to_hdf(f"run_{run}.h5", key="df")
    h5py.File(f"run_{run}.h5", "a")["frames"] = [[run]]
h5py.File("survey.h5", "w")["runs/raw"] = [1]`;

it.skipIf(process.platform === 'win32')('has commands, queries and edits that work', () => {
  const folder = join(scratch, 'examples');
  mkdirSync(folder);
  symlinkSync(join(dist, 'h5desk.cjs'), join(folder, 'h5desk'));
  python(FILES, [folder]);

  const lines = [
    ...PAGES.flatMap((name) => blocksIn(name, 'sh').flatMap((block) => block.split('\n'))).filter(
      (line) => !line.startsWith('npm'),
    ),
    ...PAGES.flatMap((name) => blocksIn(name, 'sql')).map(
      (sql) => `h5desk sql survey.h5 "$(cat <<'END'\n${sql}\nEND\n)"`,
    ),
    ...PAGES.flatMap((name) => blocksIn(name, 'json')).map(
      (json) => `h5desk new new.h5 && echo '${json.replaceAll('\n', '')}' | h5desk edit new.h5 -`,
    ),
  ];
  const env = { ...process.env, PATH: `${folder}:${process.env.PATH}` };
  const failures = lines
    .map((line) => ({
      line,
      ...spawnSync('sh', ['-c', line], { cwd: folder, env, encoding: 'utf8' }),
    }))
    .filter(({ status }) => status !== 0);
  expect(failures.map(({ line, stderr }) => `${line}: ${stderr}`)).toEqual([]);
  expect(lines.length).toBeGreaterThan(14);
});
