import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { python } from '../python';
import { expect, test } from './fixtures';

const isDark = (desk) =>
  desk.page.evaluate(() => matchMedia('(prefers-color-scheme: dark)').matches);

test('a dropped file opens, and is remembered with the theme', async ({ launch, survey }) => {
  const desk = await launch();
  const session = await desk.page.context().newCDPSession(desk.page);
  const data = { items: [], files: [survey], dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop']) {
    await session.send('Input.dispatchDragEvent', { type, x: 300, y: 300, data });
  }
  await expect(desk.page).toHaveTitle('survey.h5 — H5Desk');

  await desk.menu('View', 'Theme', 'Dark');
  await desk.menu('File', 'Close File');
  await expect(desk.page).toHaveTitle('H5Desk');
  await desk.stop();

  const next = await launch();
  await next.button('survey.h5').click();
  await expect(next.item('results')).toBeVisible();
  expect(await isDark(next)).toBe(true);
});

for (const [version, queries] of [
  [1, []],
  [2, ['The answer', 'SELECT 41']],
] as const) {
  test(`an app state of version ${version} opens whole`, async ({ launch, folder, survey }) => {
    mkdirSync(join(folder, 'user-data'));
    const script = readFileSync(
      join(import.meta.dirname, `../fixtures/state-v${version}.sql`),
      'utf8',
    );
    python('import sys, sqlite3\nsqlite3.connect(sys.argv[1]).executescript(sys.argv[2])', [
      join(folder, 'user-data/state.sqlite'),
      script,
    ]);

    const desk = await launch();

    await expect(
      desk.page.getByRole('list', { name: 'Recent files' }).getByRole('button'),
    ).toContainText(['later.h5', 'earlier.h5']);
    expect(await isDark(desk)).toBe(true);

    await desk.pick(survey);
    await desk.item('results').click();
    await desk.menu('Query', 'New SQL Query');
    await expect(desk.page.getByText('Earlier queries')).toBeVisible();
    await expect(desk.page.locator('.query-list li')).toHaveText([...queries]);
  });
}

test('a damaged app state does not stop the app', async ({ launch, folder, survey }) => {
  mkdirSync(join(folder, 'user-data'));
  writeFileSync(join(folder, 'user-data/state.sqlite'), 'not a database '.repeat(100));

  await expect((await launch({ files: [survey] })).item('results')).toBeVisible();
});

test('a file that cannot be opened gets its cause, and the others stay', async ({
  desk,
  folder,
  survey,
}) => {
  const cut = join(folder, 'cut.h5');
  writeFileSync(cut, readFileSync(survey).subarray(0, 1000));

  await desk.pick(cut, folder, join(folder, 'absent.h5'), survey);

  await expect(desk.notices.getByRole('alert')).toContainText([
    'cut off',
    'it is a folder',
    'no such file',
  ]);
  await expect(desk.item('survey.h5')).toHaveCount(1);
  await desk.item('stack').click();
  await expect(desk.cell(2, 3)).toHaveText('11');
});

test('without the native module, files open read-only and say how to get editing', async ({
  launch,
  folder,
  survey,
}) => {
  const desk = await launch({
    files: [`${survey}::/stack`],
    env: { H5DESK_NATIVE: join(folder, 'absent.node') },
  });

  await expect(desk.cell(2, 3)).toHaveText('11');
  await expect(desk.notices).toContainText('To get editing, install Rust');
  await expect(desk.status).toContainText('Read-only');
});

test('a file that stops the engine twice opens in safe mode', async ({ desk }) => {
  await desk.item('stack').click();

  for (const notice of ['was restarted', 'Safe mode is read-only']) {
    await expect(desk.cell(2, 3)).toHaveText('11');
    process.kill((await desk.engines())[0].pid, 'SIGKILL');
    await expect(desk.notices).toContainText(notice);
  }
  await expect(desk.cell(2, 3)).toHaveText('11');
});

test('the page has no Node, and cannot name a file to open', async ({ desk, folder }) => {
  const seen = await desk.page.evaluate(
    async (file) => [
      typeof require,
      typeof process,
      (await window.h5desk.openRecent({ file })).fault.message,
    ],
    join(folder, 'other.h5'),
  );
  expect(seen).toEqual(['undefined', 'undefined', expect.stringContaining('is no recent file')]);
});
