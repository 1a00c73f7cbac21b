import { copyFileSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { h5desk } from '../engine';
import { python, pythonModule } from '../python';

/** A copy of its own of the file that `makers.survey` writes. */
export function surveyIn(folder, name) {
  const [original, copy] = [join(folder, 'original.h5'), join(folder, name)];
  if (!existsSync(original)) pythonModule('makers.survey', [original]);
  copyFileSync(original, copy);
  return copy;
}

/** What Python makes of an expression over the survey as `df`, through JSON. `before` runs first. */
export function fromPandas(expression, before = '', ...args) {
  const code = `
import json, sys, h5py, numpy as np, pandas as pd
sys.path.insert(0, sys.argv.pop(1))
from makers.survey import frame as df
${before}
print(json.dumps(${expression}, default=lambda value: value.tolist()))`;
  return JSON.parse(python(code, [import.meta.dirname, ...args]));
}

/** The rows that a subcommand prints, or its message. */
export async function printed(...args) {
  const { status, stdout, stderr } = await h5desk([...args, '--format', 'jsonl']);
  if (status !== 0) return stderr;
  return stdout
    .split('\n')
    .filter(Boolean)
    .map((line) => (line.startsWith('{') ? Object.values(JSON.parse(line)) : Number(line)));
}
