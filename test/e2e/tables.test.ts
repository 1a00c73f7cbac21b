import { join } from 'node:path';
import { python, withH5py } from '../python';
import { expect, test as base } from './fixtures';

const STORE = `
import sys, numpy as np, pandas as pd
df = pd.DataFrame({"x": [3.0, 6.0, np.nan, 8.0], "y": [4, 8, 1, 15], "kind": ["fan", "=1+1", None, "fan"]})
with pd.HDFStore(sys.argv[1], "w") as store:
    store.append("df", df, data_columns=["kind"])
    store.append_to_multiple({"left": ["x"], "right": ["y"]}, df[["x", "y"]], selector="left")`;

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

const frameIn = (file, key = 'df') =>
  python('import sys, pandas\nprint(pandas.read_hdf(*sys.argv[1:]).to_csv(na_rep="?"))', [
    file,
    key,
  ])
    .trim()
    .split('\n');

test('pastes, fills, replaces and computes, each as one step', async ({ desk, store }) => {
  await desk.cell(1, 1).click();
  await desk.cell(2, 3).click({ modifiers: ['Shift'] });
  await desk.press('Mod+C');
  await expect.poll(() => desk.clipboard()).toContain("'=1+1");
  await desk.cell(3, 1).click();
  await desk.press('Mod+V');
  await expect(desk.cell(4, 2)).toHaveText('1');

  await desk.cell(0, 1).click();
  await desk.press('Shift+ArrowDown');
  await desk.contextMenu(desk.cell(0, 1), 'Fill Selection…');
  await desk.answer('Fill 2 cells', '0.5');

  await desk.contextMenu(desk.cell(0, 3), 'Column', 'Replace in Column…');
  await desk.submit('Replace in column kind', { Find: 'a', 'Replace with': 'i' });

  await desk.cell(0, 2).click();
  await desk.menu('Column', 'Set Column from Expression…');
  await desk.fillIn('Set column y', { Expression: 'y * 10', 'Only in rows where': 'z > 1' });
  await expect(desk.dialog('Set column y').getByRole('alert')).toContainText('z');
  await desk.submit('Set column y', { 'Only in rows where': 'x < 1' });

  await expect(desk.status).toContainText('4 unsaved edits');
  await desk.saveAndWait();
  expect(frameIn(store)).toEqual([
    ',x,y,kind',
    '0,0.5,40,fin',
    '1,0.5,80,=1+1',
    '2,?,1,?',
    '3,6.0,8,=1+1',
    '4,?,1,?',
  ]);
});

test('text that is too long is refused, with an offer to widen', async ({ desk, store }) => {
  await desk.type(0, 3, 'a long marking');
  await desk.button('Widen to 14 bytes').click();

  await expect(desk.cell(0, 3)).toHaveText('a long marking');
  await desk.saveAndWait();
  expect(frameIn(store)[1]).toBe('0,3.0,4,a long marking');
});

test('adds and deletes rows and columns', async ({ desk, store }) => {
  await desk.button('Edit').click();
  await desk.choose('Add Column…');
  await desk.submit('Add a column', { Name: 'r', 'Constant or expression': 'sqrt(x*x + y*y)' });
  await expect(desk.cell(3, 4)).toHaveText('17');
  await desk.menu('Column', 'Rename Column…');
  await desk.answer('Rename column r', 'radius');

  await desk.cell(0, 2).click();
  await desk.menu('Column', 'Change Column Type…');
  await desk.submit('Change the type of column y', { 'From i64 to': 'float32' });
  await desk.contextMenu(desk.cell(0, 1), 'Column', 'Delete Column');
  await expect(desk.cell(0, 2)).toHaveText('fan');
  await desk.menu('Column', 'Reorder Columns in the File…');
  await desk.button('Move down').click();
  await desk.submit('Reorder the columns');

  await desk.cell(1, 1).click();
  await desk.press('Mod+Delete');
  await expect(desk.history.last()).toHaveText('Delete 1 row from row 1');
  await desk.menu('Row', 'Delete Rows by Range or Filter…');
  await desk.submit('Delete rows', { Where: 'y == 1' });
  await desk.contextMenu(desk.cell(0, 1), 'Insert Rows Above');
  await desk.menu('Row', 'Append Rows…');
  await desk.submit('Append rows');
  await desk.saveAndWait();

  expect(frameIn(store)).toEqual([
    ',kind,y,radius',
    '4,?,?,?',
    '0,fan,4.0,5.0',
    '3,fan,15.0,17.0',
    '5,?,?,?',
  ]);
});

test('deletes rows in all the tables of a set', async ({ desk, store }) => {
  await desk.goToPath('/left');
  await desk.menu('Row', 'Mark as a Set with Other Tables…');
  await expect(desk.dialog('as one of a set').getByRole('textbox')).toHaveValue('/df\n/right');
  await desk.submit('as one of a set', { 'The other tables, one path on each line': '/right' });

  await desk.contextMenu(desk.cell(1, 1), 'Delete Selected Rows');
  await expect(desk.status).toContainText('2 unsaved edits');
  await desk.saveAndWait();
  expect(frameIn(store, 'right')).toEqual([',y', '0,4', '2,1', '3,15']);
});

test('a block that does not fit changes nothing', async ({ launch, folder }) => {
  const file = join(folder, 'bytes.h5');
  withH5py(file, 'w', 'f["x"] = np.zeros((2, 2), "u1")');
  const desk = await launch({ files: [`${file}::/x`] });
  await desk.cell(0, 0).click();

  for (const [text, reason] of [
    ['1\t2\n3\t300', '300 does not fit uint8'],
    ['1\t2\t3', 'The clipboard has 3 columns'],
    ['1\t2\n3', 'Line 2 of the clipboard has 1 cell'],
  ]) {
    await desk.setClipboard(text);
    await desk.press('Mod+V');
    await expect(desk.notices).toContainText(reason);
    await desk.editsEnded();
  }
  await expect(desk.status).toContainText('No unsaved edits');
});

test('a long edit is a job that keeps other edits back, and Cancel leaves no trace', async ({
  launch,
  folder,
}) => {
  const file = join(folder, 'long.h5');
  withH5py(
    file,
    'w',
    'f.create_dataset("x", (10**11,), "u1", chunks=(2**16,), compression="gzip")',
  );
  const desk = await launch({ files: [`${file}::/x`] });
  await desk.cell(0).click();
  await desk.press('Mod+A');
  await desk.menu('Edit', 'Fill Selection…');
  await desk.answer('Fill 100,000,000,000 cells', '7');

  await desk.status.getByRole('button', { name: 'Fill: /x' }).waitFor();
  await desk.cell(3).dblclick();
  await expect(desk.notices).toContainText('An edit is still running');
  await desk.status.getByRole('button', { name: 'Fill: /x' }).click();
  await desk.page
    .getByRole('region', { name: 'History and Jobs' })
    .getByRole('button', { name: 'Cancel' })
    .click();

  await expect(desk.notices).toBeEmpty();
  await expect(desk.cell(0)).toHaveText('0');
  await expect(desk.status).toContainText('No unsaved edits');
});
