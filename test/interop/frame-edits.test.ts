import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { parseJson, printJson } from '../../protocol/json';
import { editFile, scratchFolder } from '../engine';
import { pythonModule } from '../python';

const scratch = scratchFolder();

it.each([
  ['the current pandas', 'main', 5],
  ['pandas 2', 'vaex', 7],
])(
  '%s reads, queries and appends to frames of many kinds after each edit',
  async (_, environment, step) => {
    const folder = join(scratch, environment);
    mkdirSync(folder);
    const judge = (action, ...more) =>
      pythonModule('judges.frame_edits', [action, folder, ...more], { environment });

    const refusals = [];
    const scripts = parseJson(judge('plan', String(process.env.H5DESK_EXHAUSTIVE ? 1 : step)));
    for (const [name, edits] of scripts) {
      for (const commands of edits) {
        const { stderr } = await editFile(join(folder, `${name}.h5`), ...commands.map(printJson));
        if (stderr) refusals.push(`${name}: ${stderr}`);
      }
    }

    expect([...scripts.values()].flat().length).toBeGreaterThan(90);
    expect([...refusals, ...judge('judge').split('\n').filter(Boolean)]).toEqual([]);
  },
  900_000,
);
