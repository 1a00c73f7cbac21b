import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { parseJson, printJson } from '../../protocol/json';
import { editFile, scratchFolder } from '../engine';
import { pythonModule } from '../python';

const scratch = scratchFolder();

it.each([
  ['the current pandas', 'main'],
  ['pandas 2', 'vaex'],
])(
  '%s reads, queries and appends to every kind of frame after every edit',
  async (_, environment) => {
    const folder = join(scratch, environment);
    mkdirSync(folder);
    const judge = (step) => pythonModule('judges.frame_edits', [step, folder], { environment });

    const refusals = [];
    const scripts = parseJson(judge('plan'));
    for (const [name, edits] of scripts) {
      for (const commands of edits) {
        const { stderr } = await editFile(join(folder, `${name}.h5`), ...commands.map(printJson));
        if (stderr) refusals.push(`${name}: ${stderr}`);
      }
    }

    expect([...scripts.values()].flat().length).toBeGreaterThan(400);
    expect([...refusals, ...judge('judge').split('\n').filter(Boolean)]).toEqual([]);
  },
  400_000,
);
