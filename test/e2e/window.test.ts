import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, test } from './fixtures';
import { plotOf } from './plot';

const AXE = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');

/** What axe objects to, and the controls that the window cuts off. */
async function flaws() {
  const { violations } = await window.axe.run({ resultTypes: ['violations'] });
  const serious = violations.filter(({ impact }) => ['serious', 'critical'].includes(impact));
  const places =
    '.view-bar > *, .plot-tools :is(select, button), dialog[open], dialog[open] footer';
  const outside = [...document.querySelectorAll(places)].filter((it) => {
    const { right, bottom } = it.getBoundingClientRect();
    const pane = (it.closest('.object-view') ?? document.body).getBoundingClientRect();
    return right > pane.right + 1 || bottom > pane.bottom + 1;
  });
  return [
    ...serious.flatMap(({ id, nodes }) =>
      nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`),
    ),
    ...outside.map(({ outerHTML }) => `cut off: ${outerHTML.slice(0, 200)}`),
  ];
}

test('every view is accessible in both themes, and fits 1024 × 640', async ({ launch, folder }) => {
  const desk = await launch();
  const [{ page }, plot] = [desk, plotOf(desk)];
  await desk.app.evaluate(({ BrowserWindow }) =>
    BrowserWindow.getAllWindows()[0].setSize(1024, 640),
  );
  await page.evaluate(AXE);

  async function check(name, sign) {
    await sign.first().waitFor();
    await expect(page.locator('[aria-busy=true]')).toHaveCount(0);
    for (const colorScheme of ['light', 'dark']) {
      await page.emulateMedia({ colorScheme });
      expect.soft(await page.evaluate(flaws), `${name}, ${colorScheme}`).toEqual([]);
    }
  }
  async function checkDialog(...labels) {
    await desk.menu(...labels);
    await check(labels.at(-1), page.getByRole('dialog'));
    await desk.press('Escape');
  }

  await check('start', desk.button('Open the Sample'));
  await desk.button('Open the Sample').click();
  await desk.type(1, 2, '5');
  await check('table', desk.history.nth(1));
  await checkDialog('File', 'Save…');
  await checkDialog('File', 'Export…');
  await checkDialog('File', 'Repack…');
  await checkDialog('Query', 'Statistics…');
  await checkDialog('Column', 'Add Column…');
  await checkDialog('Edit', 'Settings…');
  await checkDialog('View', 'Command Palette…');
  await checkDialog('Help', 'Keyboard Shortcuts');
  writeFileSync(join(folder, 'few.csv'), 'a,b\n1,x\n');
  await desk.willPick(join(folder, 'few.csv'));
  await checkDialog('File', 'Import…');
  await page.getByRole('searchbox').fill('frames');
  await check('find', page.getByRole('listbox', { name: 'Matches' }).getByRole('option'));
  await page.getByRole('searchbox').clear();

  await desk.menu('View', 'Plot');
  await plot.ready();
  await check('line', plot.figure);
  await plot.choose('Resample', 'month');
  await plot.choose('Add a column', 'humidity');
  await check('resampled', page.getByRole('list', { name: 'Legend' }));
  await desk.goToPath('/detector');
  await desk.button('Range of the colours').click();
  await check('image', page.getByLabel('Highest'));
  await desk.goToPath('/links');
  await check('group', page.getByRole('tabpanel').getByText('same_frames'));

  await desk.menu('File', 'Disk Usage');
  await check('usage', page.getByRole('group', { name: 'Treemap' }).getByRole('button'));
  await desk.menu('File', 'Compare with Saved');
  await check('compare', page.getByRole('table', { name: 'Differences' }));
  await desk.goToPath('/weather');
  await plot.ready();
  await desk.menu('Query', 'New SQL Query');
  await expect(page.locator('.query-editor')).toContainText('/weather');
  await expect(page.getByRole('textbox', { name: 'SQL' })).toBeFocused();
  await desk.press('Mod+Enter');
  await check('query', desk.cell(0, 0));
});

test('windows, tabs, bookmarks and settings come back', async ({ launch, survey }) => {
  const first = await launch({ files: [`${survey}::/rows`] });
  await first.button('Bookmark').click();
  await first.goToPath('/stack');
  await first.menu('Edit', 'Settings…');
  await first.submit('Settings', { Theme: 'dark' });

  const [second] = await Promise.all([
    first.app.waitForEvent('window'),
    first.menu('File', 'New Window'),
  ]);
  await expect(second.getByRole('list', { name: 'Bookmarks' })).toContainText('/rows');
  await first.button('Open the Sample', second).click();
  await expect(second.getByRole('tab', { name: 'weather' })).toBeVisible();
  await first.app.evaluate(({ app }) => app.quit());
  await first.exited;

  const desk = await launch();
  const titles = () => Promise.all(desk.app.windows().map((page) => page.title()));
  await expect
    .poll(async () => (await titles()).sort())
    .toEqual([expect.stringContaining('sample.h5'), expect.stringContaining('survey.h5')]);
  expect(await desk.app.evaluate(({ nativeTheme }) => nativeTheme.themeSource)).toBe('dark');

  const page = desk.app.windows()[(await titles()).findIndex((it) => it.includes('survey'))];
  await page.getByRole('tabpanel', { name: '/stack' }).waitFor();
  await page.keyboard.press('ControlOrMeta+Shift+B');
  await page.getByRole('option', { name: '/rows' }).click();
  await expect(page.getByRole('tabpanel', { name: '/rows' })).toBeVisible();
});
