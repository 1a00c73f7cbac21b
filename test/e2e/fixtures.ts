import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test as base, expect } from '@playwright/test';
import { withH5py } from '../python';
import type { Desk } from './desk';
import { addLag } from './lag';
import { launchDesk, type LaunchOptions } from './launch';

const SURVEY = `
f.attrs["title"] = "Survey"
f["results/counts"] = np.arange(12, dtype="u1").reshape(4, 3)
f["results/counts"].attrs["units"] = "photons"
f["stack"] = np.arange(24).reshape(2, 3, 4)
f["rows"] = np.array([(2**64 - 1, 1.5, "=fan"), (7, np.nan, "")], [("id", "u8"), ("angle", "f4"), ("kind", "S8")])
f.create_dataset("targets", (1,), h5py.ref_dtype)[0] = f["results/counts"].ref
f["latest"] = h5py.SoftLink("/results/counts")
f["lost"] = h5py.SoftLink("/nowhere")`;

interface Fixtures {
  folder: string;
  /** A small file that h5py wrote. */
  survey: string;
  /** Starts the app, with the same user data each time. The page must end without errors. */
  launch: (options?: Partial<LaunchOptions>) => Promise<Desk>;
  /** The app, started on the survey. */
  desk: Desk;
}

export const test = base.extend<Fixtures>({
  async folder({}, use) {
    const folder = realpathSync(mkdtempSync(join(tmpdir(), 'h5desk-e2e-')));
    await use(folder);
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  },

  async survey({ folder }, use) {
    const file = join(folder, 'survey.h5');
    withH5py(file, 'w', SURVEY);
    await use(file);
  },

  async launch({ folder }, use) {
    const desks: Desk[] = [];
    await use(async (options) => {
      const desk = await launchDesk({ userData: join(folder, 'user-data'), ...options });
      desks.push(desk);
      if (process.env.H5DESK_LAG) await addLag(desk.page, Number(process.env.H5DESK_LAG));
      return desk;
    });

    for (const desk of desks) await desk.stop();
    expect(desks.flatMap((desk) => desk.errors)).toEqual([]);
  },

  async desk({ launch, survey }, use) {
    const desk = await launch({ files: [survey] });
    await desk.item('results').waitFor();
    await use(desk);
  },
});

export { expect };
