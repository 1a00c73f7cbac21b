import { statSync } from 'node:fs';
import { join } from 'node:path';
import { python, withH5py } from '../python';
import { expect, test as base } from './fixtures';

const STORE = `
import sys, h5py, numpy as np, pandas as pd
r = np.random.default_rng(1)
df = pd.DataFrame({"angle": r.uniform(0, 180, 40_000).round(1), "votes": r.poisson(9, 40_000)})
df.to_hdf(sys.argv[1], key="df", format="table", data_columns=True, index=False)
with h5py.File(sys.argv[1], "a") as f:
    f["scratch"] = r.random(250_000)
    for run in range(1, 6):
        f[f"runs/run_{run}"] = r.poisson(3, (run * 60, 100))`;

const test = base.extend({
  async store({ folder }, use) {
    python(STORE, [join(folder, 'store.h5')]);
    await use(join(folder, 'store.h5'));
  },
  async desk({ launch, store }, use) {
    const desk = await launch({ files: [`${store}::/df`] });
    await desk.cell(0, 1).waitFor();
    await use(desk);
  },
});

test('finds what takes the space, deletes it, and compacts', async ({ desk, store }) => {
  const before = statSync(store).size;
  await desk.cell(0, 1).click();
  await desk.menu('Column', 'Index for PyTables');
  await expect(desk.inspector).toContainText('angle: medium');

  await desk.menu('File', 'Disk Usage');
  const treemap = desk.page.getByRole('group', { name: 'Treemap' });
  await expect(desk.page.getByRole('row', { name: /^runs/ })).toContainText('720 kB');
  await desk.button('/scratch 2 MB', treemap).click();
  await expect(desk.item('scratch')).toHaveAttribute('aria-selected', 'true');

  await desk.menu('Object', 'Delete');
  await desk.button('Compact to win back 2 MB', desk.status).click();
  await expect(desk.dialog('Save and compact')).toContainText('Delete /scratch');
  await desk.submit('Save and compact');

  await expect(desk.notices).toContainText('Every value was checked');
  await expect(desk.status).toContainText('No unsaved edits');
  expect(before - statSync(store).size).toBeGreaterThan(1.8e6);
  expect(withH5py(store, 'r', 'print(list(f), list(f["df/_i_table"]))')).toBe(
    "['df', 'runs'] ['angle']",
  );
});

test('tries codecs, repacks a copy, and compares', async ({ desk, folder }) => {
  const copy = join(folder, 'copy.h5');
  await desk.willSaveAs(copy);
  await desk.menu('File', 'Repack…');
  const dialog = desk.dialog('Repack store.h5');
  await expect(dialog.getByRole('row', { name: /^zstd/ })).toContainText(
    /MB.*B\/s.*B\/s.*need a plugin/,
  );
  await dialog.getByRole('radio', { name: 'gzip 5' }).check();
  await dialog.getByText('Choose by dataset').click();
  await desk.submit('Repack store.h5', { 'Compression of /scratch': 'lzf' });

  await expect(desk.notices).toContainText('Wrote copy.h5');
  expect(
    withH5py(copy, 'r', 'print(f["scratch"].compression, f["df/table"].compression_opts)'),
  ).toBe('lzf 5');

  await desk.type(2, 1, '7.25');
  await desk.menu('File', 'Compare with Saved');
  const differences = desk.page.getByRole('table', { name: 'Differences' });
  await expect(differences.getByRole('row').last()).toHaveText(/^row 2, angle25.97.25$/);

  await desk.menu('File', 'Compare…');
  await desk.willPick(copy);
  await desk.button('Open another file…').click();
  await expect(desk.dialog('Compare').getByLabel('File B')).toContainText('copy.h5');
  await desk.submit('Compare', { Tolerance: '20' });
  await expect(desk.page.getByRole('tabpanel').getByRole('status')).toHaveText('No differences');
  await expect(desk.page.getByRole('table', { name: 'Storage' })).toContainText('shuffle, gzip 5');

  await desk.contextMenu(desk.item('runs').first(), 'Delete');
  await desk.menu('File', 'Compare…');
  await desk.submit('Compare', { 'Object in A': '/', 'Object in B': '/' });
  await expect(differences).toContainText('Added/runs');
});
