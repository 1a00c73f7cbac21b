/** The packages, installed outside the checkout and used as a user would. */
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import {
  chmodSync,
  chownSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { FuseV1Options, getCurrentFuseWire } from '@electron/fuses';
import { chromium } from '@playwright/test';
import { root } from '../../scripts/setup/locations.mjs';
import { npm } from '../../scripts/setup/programs.mjs';
import { python } from '../python';
import { startRelay } from '../servers/start';
import { Desk } from './desk';
import { expect, test } from './fixtures';

const NOBODY = 65534;
const isRoot = process.getuid?.() === 0;
const CSV = 'kind,x\nfan,1.5\nblotch,2.5\nfan,3.5\n';
const valuesIn = (file) =>
  python('import sys, pandas as pd\nprint(pd.read_hdf(sys.argv[1]).x.tolist())', [file]).trim();

/** The main job, and each library that is loaded from a file of its own. */
function useCommandLine(run, folder) {
  writeFileSync(join(folder, 'rows.csv'), CSV);
  writeFileSync(
    join(folder, 'edit.jsonl'),
    '{"op":"set","path":"/df","row":0,"column":"x","value":4}',
  );
  run('import', 'rows.csv', 'rows.h5', '/df');
  run('edit', 'rows.h5', 'edit.jsonl');
  expect(run('cat', 'rows.h5', '/df', '--where', 'x > 3', '--count')).toBe('2\n');
  expect(run('sql', 'rows.h5', 'SELECT sum(x) AS s FROM "/df"', '--format', 'csv')).toBe('s\n10\n');

  for (const name of ['rows.sqlite', 'rows.parquet']) {
    run('export', 'rows.h5', '/df', name);
    expect(run('import', name, 'back.h5', '/df', '--preview')).toContain('blotch');
  }
  expect(valuesIn(join(folder, 'rows.h5'))).toBe('[4.0, 2.5, 3.5]');
}

/** Starts the window through the `h5desk` command, and reaches it as a debugger of its page. */
async function openWindow(command, options) {
  const child = spawn(command, ['rows.h5::/df', '--remote-debugging-port=0'], options);
  const endpoint = await new Promise((resolve, reject) => {
    let said = '';
    child.stderr.on('data', (text) => {
      const [found] = /ws:\/\/127\S+(?=\s)/.exec((said += text)) ?? [];
      if (found) resolve(found);
    });
    child.on('exit', () => reject(new Error(said)));
  });
  const [context] = (await chromium.connectOverCDP(endpoint)).contexts();
  const desk = new Desk(
    undefined,
    context.pages()[0] ?? (await context.waitForEvent('page')),
    child,
  );
  return Object.assign(desk, { stop: () => (child.kill(), desk.exited) });
}

test('the .deb installs, and its app does the main job, sandboxed and with no Node', async ({
  folder,
}) => {
  test.skip(process.platform !== 'linux');
  test.setTimeout(600_000);
  const [release, system, home] = ['release', 'system', 'home'].map((name) => join(folder, name));
  execFileSync(process.execPath, [join(root, 'scripts/package.mjs'), '--quick', release], {
    stdio: 'pipe',
  });

  // Into a root of its own, so that an H5Desk on this machine is left alone.
  for (const path of [join(system, 'var/lib/dpkg/updates'), home])
    mkdirSync(path, { recursive: true });
  const deb = join(
    release,
    readdirSync(release).find((name) => name.endsWith('.deb')),
  );
  const dpkg = [
    `--root=${system}`,
    '--log=/dev/null',
    '--force-depends,not-root,bad-path',
    '--install',
    deb,
  ];
  execFileSync('dpkg', dpkg, { stdio: 'pipe' });

  const app = join(system, 'opt/H5Desk');
  const fuses = await getCurrentFuseWire(join(app, 'h5desk-app'));
  const states = [
    'EnableNodeOptionsEnvironmentVariable',
    'EnableNodeCliInspectArguments',
    'OnlyLoadAppFromAsar',
  ];
  expect(states.map((name) => String.fromCharCode(fuses[FuseV1Options[name]]))).toEqual([
    '0',
    '0',
    '1',
  ]);
  expect(statSync(join(app, 'chrome-sandbox')).mode & 0o7777).toBe(0o4755);
  expect(readFileSync(join(app, 'resources/THIRD-PARTY-NOTICES.txt'), 'utf8')).toMatch(
    /monaco-editor[^]*The HDF Group/,
  );
  expect(readFileSync(join(system, 'usr/share/mime/packages/h5desk.xml'), 'utf8')).toContain(
    '*.nxs',
  );

  chmodSync(folder, 0o755);
  if (isRoot) chownSync(home, NOBODY, NOBODY);
  const tools = join(folder, 'tools');
  mkdirSync(tools);
  execFileSync('sh', ['-c', 'ln -s $(command -v readlink) $(command -v dirname) "$0"', tools]);
  const command = join(system, 'usr/bin/h5desk');
  const options = {
    ...(isRoot && { uid: NOBODY, gid: NOBODY }),
    cwd: home,
    env: { HOME: home, PATH: tools, DISPLAY: process.env.DISPLAY },
  };
  const run = (...args) =>
    execFileSync(command, args, { ...options, encoding: 'utf8', stdio: 'pipe' });
  useCommandLine(run, home);
  const inSafeMode = {
    ...options,
    env: { ...options.env, H5DESK_NATIVE: 'none' },
    encoding: 'utf8',
  };
  expect(spawnSync(command, ['cat', 'rows.h5', '/df'], inSafeMode).stdout).toContain('blotch');
  const relay = await startRelay(home);
  const fetched = spawnSync(command, ['cat', `${relay.url}/files/rows.h5`, '/df'], options);
  await relay.stop();
  expect(String(fetched.stdout)).toContain('blotch');

  const desk = await openWindow(command, options);
  try {
    await desk.type(1, 2, '99');
    await expect(desk.cell(1, 2)).toHaveText('99');
    await desk.press('Mod+Z');
    await expect(desk.cell(1, 2)).toHaveText('2.5');
    await desk.type(2, 2, '7');
    await desk.saveAndWait();
    expect(valuesIn(join(home, 'rows.h5'))).toBe('[4.0, 2.5, 7.0]');

    await desk.press('Mod+Shift+F');
    await expect(desk.page.locator('.filter-field textarea')).toBeFocused();
    await desk.page.keyboard.insertText('kind == "fan"');
    await desk.press('Enter');
    await expect(desk.grid.getByRole('rowheader')).toHaveText(['0', '2']);
    await desk.press('Mod+T');
    await expect(desk.page.getByRole('textbox', { name: 'SQL' })).toBeFocused();
    await desk.press('Mod+Enter');
    await expect(desk.page.getByRole('status', { name: 'Query status' })).toContainText('3 rows');

    run('new', 'second.h5');
    run('second.h5');
    await expect(desk.page).toHaveTitle(/^second.h5/);

    const session = await desk.page.context().browser().newBrowserCDPSession();
    const { processInfo } = await session.send('SystemInfo.getProcessInfo');
    const { id } = processInfo.find(({ type }) => type === 'renderer');
    expect(readFileSync(`/proc/${id}/status`, 'utf8')).toMatch(
      /^NSpid:\s+\d+\s+\d+[^]*^Seccomp:\s+2/m,
    );
    expect(desk.errors).toEqual([]);
  } finally {
    await desk.stop();
  }
});

for (const from of ['tarball', 'git URL']) {
  test(`an install from the ${from} gives the subcommands and the window`, async ({ folder }) => {
    test.skip(from !== 'tarball' && !process.env.H5DESK_EXHAUSTIVE, 'It builds all anew');
    test.skip(process.platform === 'win32', 'npm makes batch files there');
    test.setTimeout(1_800_000);
    if (from === 'tarball') await npm(['pack', '--pack-destination', folder]);
    const source = from === 'tarball' ? join(folder, readdirSync(folder)[0]) : `git+file://${root}`;
    writeFileSync(join(folder, 'package.json'), '{}');
    await npm(['install', '--prefer-offline', '--no-audit', '--no-fund', source], { cwd: folder });

    const command = join(folder, 'node_modules/.bin/h5desk');
    const options = {
      cwd: folder,
      env: { ...process.env, H5DESK_USER_DATA: join(folder, 'user-data') },
    };
    useCommandLine(
      (...args) => execFileSync(command, args, { ...options, encoding: 'utf8', stdio: 'pipe' }),
      folder,
    );

    const desk = await openWindow(command, options);
    await expect(desk.cell(1, 1))
      .toHaveText('blotch')
      .finally(() => desk.stop());
  });
}
