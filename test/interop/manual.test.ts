import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { commandSchema } from '../../protocol/edit';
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
