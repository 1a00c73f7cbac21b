import { join } from 'node:path';
import { python, withH5py } from '../python';
import { expect, test as base } from './fixtures';

const STORE = `
import sys, numpy as np, pandas as pd
n = np.arange(1000)
df = pd.DataFrame({"angle": n % 180 + 0.5, "marking": np.array(["fan", "blotch", "none"])[n % 3], "two words": n * 2})
df.to_hdf(sys.argv[1], key="survey/df", format="table")
pd.DataFrame({"weight": -n}).to_hdf(sys.argv[1], key="survey/more")`;

const test = base.extend({
  async store({ folder }, use) {
    python(STORE, [join(folder, 'store.h5')]);
    await use(join(folder, 'store.h5'));
  },
  async desk({ launch, store }, use) {
    const desk = await launch({ files: [`${store}::/survey/df`] });
    await desk.cell(0, 1).waitFor();
    await use(desk);
  },
});

const rowNumbers = (desk) => desk.grid.getByRole('rowheader');
const matches = (desk) => desk.page.getByRole('status', { name: 'Matches' });

/** Types the start of a word, and takes the offer that completes it. */
async function complete(desk, start, word) {
  await desk.page.keyboard.type(start);
  await expect(desk.page.locator('.suggest-widget.visible .focused .label-name')).toHaveText(word);
  await desk.press('Tab');
}

async function focusFilter(desk) {
  await desk.press('Mod+Shift+F');
  await expect(desk.page.getByRole('search').locator('.monaco-editor textarea')).toBeFocused();
}

test('filters with completion, sorts, and edits the matches', async ({ desk, store }) => {
  await focusFilter(desk);
  await complete(desk, 'an', 'angle');
  await desk.page.keyboard.type(' > 177 & markign == fan');
  await expect(desk.page.locator('.squiggly-error')).toBeVisible();
  await desk.press('Enter');
  await expect(desk.page.locator('.message.error')).toContainText('did you mean marking?');

  for (let left = 'gn == fan'.length; left > 0; left--) await desk.press('Backspace');
  await desk.page.keyboard.type('ng == fan | ');
  await complete(desk, 'tw', 'two words');
  await desk.page.keyboard.type(' == 2');
  await desk.press('Enter');
  await expect(rowNumbers(desk)).toHaveText(['1', '177', '357', '537', '717', '897']);
  await expect(matches(desk)).toContainText('6 matches');

  await desk.page.locator('.header-button').nth(3).click();
  await desk.choose('Sort Descending');
  await expect(rowNumbers(desk)).toHaveText(['897', '717', '537', '357', '177', '1']);

  await desk.type(1, 1, '7');
  await expect(desk.cell(1, 1)).toHaveAttribute('aria-description', 'edited');
  await desk.setClipboard('a\nb');
  await desk.cell(4, 2).click();
  await desk.press('Mod+V');
  await expect(desk.cell(5, 2)).toHaveText('b');

  await desk.cell(2, 1).click();
  await desk.press('Shift+ArrowDown');
  await desk.menu('Row', 'Delete Selected Rows');
  await expect(rowNumbers(desk)).toHaveText(['895', '1']);
  await desk.saveAndWait();

  await desk.menu('Query', 'Copy as Python');
  await expect.poll(() => desk.clipboard()).toContain('read_hdf');
  const check =
    'all = pd.read_hdf(sys.argv[1], "survey/df")\nprint(df.index.tolist(), all.angle[717], all.marking[[177, 1]].tolist(), all.index.isin([357, 537]).sum(), len(all))';
  expect(python(`import sys\n${await desk.clipboard()}${check}`, [store])).toBe(
    "[897, 1] 7.0 ['a', 'b'] 0 998\n",
  );
});

test('a header offers values, statistics and a way to a value', async ({ desk }) => {
  await desk.cell(0, 2).click();
  await desk.menu('Query', 'Distinct Values…');
  await desk.page.getByRole('checkbox', { name: 'blotch 333' }).check();
  await desk.submit('Distinct values of marking');
  await expect(desk.status).toContainText('333 of 1,000 rows');

  await desk.contextMenu(desk.cell(2, 1), 'Quick Filter', 'At Least This Value');
  await expect(desk.page.getByRole('textbox', { name: 'Filter' })).toHaveValue(
    'marking == "blotch" & angle >= 7.5',
  );
  await expect(matches(desk)).toContainText('321 matches');

  await desk.menu('Query', 'Statistics…');
  await expect(desk.dialog('Statistics of angle')).toContainText('Least7.5');
  await desk.press('Escape');

  await desk.cell(0, 3).click();
  await desk.menu('Go', 'Go to Value…');
  await desk.submit('Go to a value of two words', { Value: '1001' });
  await expect(desk.page.locator('.active-cell')).toHaveText('1004');

  await desk.menu('Query', 'Show with Other Tables…');
  await desk.submit('with other tables', {
    'The other tables, one path on each line': '/survey/more',
  });
  await desk.page.getByRole('textbox', { name: 'Filter' }).fill('weight < -997 & columns=[weight]');
  await desk.press('Enter');
  await expect(desk.grid.getByRole('gridcell')).toHaveText(['998', '-998', '999', '-999']);
});

test('runs SQL with completion, cancels a long query, and keeps the result and the query', async ({
  desk,
  store,
  launch,
}) => {
  await desk.type(0, 3, '1000000');
  await desk.menu('Query', 'New SQL Query');
  const editor = desk.page.getByRole('textbox', { name: 'SQL' });
  const status = desk.page.getByRole('status', { name: 'Query status' });
  await expect(editor).toBeFocused();

  await desk.menu('Edit', 'Select All');
  await desk.page.keyboard.type('FROM ');
  await complete(desk, '"/su', '/survey/');
  await complete(desk, 'd', '/survey/df');
  await desk.page.keyboard.type(' SELECT ');
  await complete(desk, 'mark', 'marking');
  await desk.page.keyboard.type(', max(');
  await complete(desk, 'two', 'two words');
  await desk.page.keyboard.type(') AS most GROUP BY 1 ORDER BY 1');
  await desk.press('Mod+Enter');
  await expect(desk.grid.getByRole('gridcell')).toHaveText([
    'blotch',
    '1994',
    'fan',
    '1000000',
    'none',
    '1996',
  ]);

  await desk.page.locator('.view-line').getByText('two words').hover();
  await expect(desk.page.locator('.monaco-hover').first()).toContainText('two words: BIGINT');

  await desk.button('Name…').click();
  await desk.answer('Name the query', 'Most by marking');
  await desk.page.locator('.view-line').click();
  await desk.press('Mod+A');
  await desk.page.keyboard.type('SELECT sum(i) FROM range(1000000000000) t(i)');
  await desk.press('Mod+Enter');
  await expect(status).toHaveText('Running…');
  await desk.button('Cancel').click();
  await expect(status).toHaveText('Cancelled');

  await desk.button('Save as Table…').click();
  await desk.submit('Save 3 rows as a table');
  await expect(desk.page.getByRole('tabpanel', { name: '/result' })).toBeVisible();
  await desk.saveAndWait();
  expect(
    python('import sys, pandas\nprint(pandas.read_hdf(sys.argv[1], "result").most.tolist())', [
      store,
    ]),
  ).toBe('[1994, 1000000, 1996]\n');

  await desk.stop();
  const next = await launch({ files: [store] });
  await next.menu('Query', 'New SQL Query');
  await expect(next.page.getByRole('list', { name: 'Earlier queries' })).toContainText('GROUP BY');
  await next.button('Most by marking').click();
  await next.button('Run').click();
  await expect(next.cell(1, 1)).toHaveText('1000000');
});

test('matches show and scroll while a scan runs, and Cancel keeps them', async ({
  launch,
  folder,
}) => {
  const file = join(folder, 'endless.h5');
  withH5py(
    file,
    'w',
    'f.create_dataset("x", (10**11,), "i4", chunks=(10**5,))[:1000] = np.arange(1000) % 2',
  );
  const desk = await launch({ files: [`${file}::/x`] });

  await desk.page.getByRole('textbox', { name: 'Filter' }).fill('value == 1');
  await desk.press('Enter');
  await expect(matches(desk)).toHaveText('500 matches so far');
  await desk.cell(0).click();
  await desk.press('Mod+End');
  await expect(rowNumbers(desk).last()).toHaveText('999');

  await desk.button('Cancel', desk.page.getByRole('search')).click();
  await expect(matches(desk)).toHaveText('Stopped, 500 matches so far');
  await expect(desk.cell(499)).toHaveText('1');
});
