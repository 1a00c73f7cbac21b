import { corpus, corpusFiles } from '../corpus';
import { expect, test } from './fixtures';

const FILES_OF_A_KIND = 4;
const OBJECTS_IN_A_FILE = 2;

test.skip(!corpus, 'H5DESK_CORPUS is not set');

test('real files of every kind open in one window', async ({ launch }) => {
  test.setTimeout(600_000);
  const files = corpusFiles().filter(({ file }) => !/\.(data|sh)$/.test(file));
  const kinds = [...new Set(files.map(({ kind }) => kind))];
  const chosen = kinds.flatMap((kind) =>
    files.filter((file) => file.kind === kind).slice(-FILES_OF_A_KIND),
  );

  const desk = await launch();
  await expect.poll(() => desk.engines()).toHaveLength(1);
  const [engine] = await desk.engines();
  const matches = desk.page.getByRole('listbox', { name: 'Matches' }).getByRole('option');

  for (const { path } of chosen) {
    await desk.open(path);
    await desk.page.getByRole('searchbox').fill('*');
    await expect(desk.page.getByRole('status').filter({ hasText: /match(es)?$/ })).toBeVisible();

    const count = await matches.count();
    for (let at = 0; at < count; at += Math.ceil(count / OBJECTS_IN_A_FILE)) {
      const name = await matches.nth(at).getAttribute('title');
      await matches.nth(at).click();
      await expect(desk.inspector.getByRole('heading', { level: 2 })).toHaveText(name);
      await expect(desk.page.locator('[aria-busy=true]')).toHaveCount(0);
    }

    await expect(desk.page.getByText('This pane could not be drawn')).toHaveCount(0);
    await desk.page.getByRole('searchbox').clear();
    await desk.menu('File', 'Close File');
    await expect(desk.page).toHaveTitle('H5Desk');
  }

  expect(chosen.length).toBeGreaterThanOrEqual(20);
  expect(await desk.engines()).toMatchObject([{ pid: engine.pid }]);
});
