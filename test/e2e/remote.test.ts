import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { python, withH5py } from '../python';
import { startKeyStore } from '../servers/key-store';
import { environmentIn, startRelay, startStores } from '../servers/start';
import { expect, test } from './fixtures';

const RUNS = `
import sys, h5py, numpy as np
for run in (1, 2):
    with h5py.File(f"{sys.argv[1]}/run_{run}.h5", "w") as f:
        f["rows"] = np.rec.fromarrays([np.arange(50_000) * run], names="x")`;

test('browses a bucket, edits, saves and exports there, and keeps no secret', async ({
  launch,
  folder,
}) => {
  python(RUNS, [folder]);
  const stores = await startStores(folder);
  try {
    await stores.run('for run in (1, 2): put("s3", f"runs/run_{run}.h5", f"run_{run}.h5")');
    const desk = await launch({ env: environmentIn(folder) });
    const dialog = desk.dialog('Open URL');
    await desk.button('Open URL…').click();
    await dialog.getByText('Credentials, endpoint and name').click();
    await desk.fillIn('Open URL', {
      Address: 's3://data/',
      Endpoint: stores.endpoints.s3,
      'Remember as': 'Lab',
      'User or access key': 'own-key',
      'Password or secret': 'hush-hush',
    });
    await desk.button('runs/', dialog).click();
    await dialog.getByLabel('Select run_1.h5').check();
    await dialog.getByLabel('Select run_2.h5').check();
    await desk.button('Open 2 as One').click();
    await desk.item('rows').click();
    await desk.goToRow(50_001);
    await expect(desk.cell(50_001, 1)).toHaveText('run_2.h5');
    await expect(desk.cell(50_001, 0)).toHaveText('2');
    await desk.menu('File', 'Close File');

    await desk.menu('File', 'Open URL…');
    await dialog.getByRole('button', { name: /^Lab/ }).click();
    await desk.button('runs/', dialog).click();
    await desk.button('run_1.h5', dialog).click();
    await desk.item('rows').click();
    await desk.type(0, 0, '-7');
    const at = (name) => `s3://data/${name}?endpoint=${stores.endpoints.s3}`;
    await desk.menu('File', 'Save to a Bucket…');
    await desk.submit('Save to a bucket', { Address: at('copy.h5') });
    await desk.page.getByRole('dialog').locator('footer > button').first().click();
    await expect(desk.page).toHaveTitle(/^copy.h5/);
    await desk.menu('File', 'Export…');
    await desk.submit('Export rows', { 'To a bucket, in place of a file': at('rows.csv') });
    await expect(desk.notices).toContainText('Wrote rows.csv: 50,000 rows');

    await stores.run('for name in ("copy.h5", "rows.csv"): get("s3", name, name)');
    expect(withH5py(join(folder, 'copy.h5'), 'r', 'print(f["rows"]["x"][:2])')).toBe('[-7  1]');
    expect(readFileSync(join(folder, 'rows.csv'), 'utf8')).toMatch(/^\ufeffx\n-7\n1\n/);

    await desk.menu('Edit', 'Cache of Remote Files…');
    await expect(desk.page.getByRole('list', { name: 'Cached files' })).toContainText('run_2.h5');
    await desk.submit('Cache of remote files', { 'Clear it now': true });
    expect(readdirSync(join(folder, 'cache/v1'))).toEqual([]);

    const stored = readdirSync(join(folder, 'user-data'), { recursive: true })
      .map((name) => join(folder, 'user-data', name))
      .filter((file) => statSync(file, { throwIfNoEntry: false })?.isFile());
    expect(stored.some((file) => readFileSync(file).includes('Lab'))).toBe(true);
    expect(stored.filter((file) => readFileSync(file).includes('hush-hush'))).toEqual([]);
  } finally {
    await stores.stop();
  }
});

test('the password of a named location outlasts the app in the key store', async ({
  launch,
  folder,
}) => {
  test.skip(!process.env.H5DESK_EXHAUSTIVE || process.platform !== 'linux', 'installs a key store');
  python(RUNS, [folder]);
  const [relay, keys] = [await startRelay(folder), await startKeyStore(folder)];
  try {
    await relay.rule({ login: 'ada:hush-hush' });
    const options = {
      env: { ...environmentIn(folder), ...keys.env },
      flags: ['--password-store=gnome-libsecret'],
    };
    const first = await launch(options);
    await first.menu('File', 'Open URL…');
    await first.page.getByText('Credentials, endpoint and name').click();
    await first.submit('Open URL', {
      Address: `${relay.url}/files/run_2.h5`,
      'Remember as': 'Lab',
      'User or access key': 'ada',
      'Password or secret': 'hush-hush',
    });
    await first.item('rows').waitFor();
    await first.menu('File', 'Close File');
    await first.stop();
    expect(readFileSync(join(folder, 'user-data/secrets')).includes('hush-hush')).toBe(false);

    const second = await launch(options);
    await second.menu('File', 'Open URL…');
    await second.dialog('Open URL').getByRole('button', { name: /^Lab/ }).click();
    await second.item('rows').click();
    await expect(second.cell(3, 0)).toHaveText('6');
  } finally {
    await keys.stop();
    await relay.stop();
  }
});

test('offers a download, opens files as one, and makes their master', async ({
  launch,
  folder,
}) => {
  python(RUNS, [folder]);
  const relay = await startRelay(folder);
  try {
    await relay.rule({ ignoresRanges: true });
    const desk = await launch({ env: environmentIn(folder) });
    await desk.menu('File', 'Open URL…');
    await desk.fillIn('Open URL', { Address: `${relay.url}/files/run_2.h5` });
    await desk.willSaveAs(join(folder, 'run_3.h5'));
    await desk.button('Download…').click();
    await expect(desk.page).toHaveTitle(/^run_3.h5/);
    await desk.menu('File', 'Close File');

    await desk.willPick(join(folder, 'run_1.h5'), join(folder, 'run_3.h5'));
    await desk.menu('File', 'Open Files as One…');
    await expect(desk.notices).toContainText('2 files as one');
    await desk.willSaveAs(join(folder, 'master.h5'));
    await desk.menu('File', 'Make a Master File…');
    await desk.submit('Make a master file', { 'Dataset to stack': '/rows' });
    await desk.goToRow(99_999);
    await expect(desk.cell(99_999, 0)).toHaveText('99998');
  } finally {
    await relay.stop();
  }
});
