import { join } from 'node:path';
import { python, withH5py } from '../python';
import { expect, test } from './fixtures';

test('makes a file with a group, a dataset, a link and a table', async ({ launch, folder }) => {
  const [desk, file] = [await launch(), join(folder, 'new.h5')];
  await desk.willSaveAs(file);
  await desk.button('New File…').click();

  await desk.button('New').click();
  await desk.choose('New Group…');
  await desk.submit('New group in /', { Name: 'runs' });
  await desk.contextMenu(desk.item('runs'), 'New Dataset…');
  await desk.submit('New dataset in /runs', {
    Name: 'a',
    Type: 'int16',
    Shape: '2 × 3',
    'Fill value': '-4',
    Compression: 'gzip',
  });
  await expect(desk.cell(1, 2)).toHaveText('-4');

  await desk.menu('Object', 'Resize…');
  await desk.submit('Resize /runs/a', { Shape: '1, 4' });
  await desk.menu('Object', 'Change Type or Storage…');
  await desk.submit('Type and storage', { Type: 'float32', Compression: 'lzf' });
  await desk.menu('Object', 'New Link…');
  await desk.submit('New link in /runs', { Name: 'latest' });

  await desk.contextMenu(desk.item('new.h5'), 'New Table…');
  await desk.submit('New table in /', {
    Name: 'df',
    'Name of column 1': 'x',
    'Name of column 2': 'kind',
    'Type of column 2': 'text',
  });
  await expect(desk.page.getByText('No rows')).toBeVisible();
  await desk.setClipboard('10\t1.5\tfan\r\n20\t\tblotch\r\n');
  await desk.menu('Edit', 'Paste');
  await expect(desk.cell(1, 2)).toHaveText('blotch');
  await desk.saveAndWait();

  expect(withH5py(file, 'r', 'a = f["runs/latest"]; print(a[:], a.dtype, a.compression)')).toBe(
    '[[-4. -4. -4. -4.]] float32 lzf',
  );
  expect(
    python('import sys, pandas\nprint(pandas.read_hdf(sys.argv[1], "df").to_csv())', [file]),
  ).toBe(',x,kind\n10,1.5,fan\n20,,blotch\n\n');
});

test('renames, drags, duplicates and deletes in the tree, and tabs follow', async ({
  desk,
  survey,
}) => {
  await desk.item('stack').click();
  await desk.press('F2');
  await desk.answer('Rename /stack', 'cube');
  await expect(desk.tabs.last()).toContainText('cube');
  await desk.editsEnded();
  await desk.press('Mod+Z');
  await expect(desk.tabs.last()).toContainText('stack');

  await desk.item('stack').dragTo(desk.item('results'));
  await expect(desk.history.last()).toHaveText('Move /stack to /results/stack');
  await expect(desk.page.getByRole('tabpanel', { name: '/results/stack' })).toBeVisible();

  await desk.contextMenu(desk.item('rows'), 'Duplicate');
  await desk.item('rows_copy').click();
  await desk.editsEnded();
  await desk.press('ArrowUp');
  await desk.press('Delete');
  await expect(desk.item('rows')).toBeHidden();
  await desk.saveAndWait();

  expect(withH5py(survey, 'r', 'print(*f, *f["results"])')).toBe(
    'latest lost results rows_copy targets counts stack',
  );
});

test('copies an object, with its unsaved edits, to another open file', async ({ desk, folder }) => {
  const other = join(folder, 'other.h5');
  withH5py(other, 'w', 'f.create_group("inbox")');
  await desk.goToPath('/results/counts');
  await desk.type(0, 0, '77');
  await desk.item('counts').click();
  await desk.press('Mod+C');

  await desk.open(other);
  await desk.item('inbox').click();
  await desk.press('Mod+V');
  await expect(desk.history.last()).toContainText(
    'Copy /results/counts of survey.h5 to /inbox/counts',
  );
  await desk.saveAndWait();

  expect(withH5py(other, 'r', 'c = f["inbox/counts"]; print(c[0], c.attrs["units"])')).toBe(
    '[77  1  2] photons',
  );
});

test('renames, retypes and deletes attributes', async ({ desk, survey }) => {
  await desk.button('Edit title').click();
  await desk.inspector.getByRole('textbox').fill('12');
  await desk.button('More for title').click();
  await desk.choose('Change Type…');
  await desk.submit('Change the type', { 'From text to': 'uint8' });
  await desk.button('More for title').click();
  await desk.choose('Rename…');
  await desk.answer('Rename attribute', 'number');

  await desk.goToPath('/results/counts');
  await desk.button('More for units').click();
  await desk.choose('Delete');
  await expect(desk.status).toContainText('4 unsaved edits');
  await desk.saveAndWait();

  expect(withH5py(survey, 'r', 'print(dict(f.attrs), list(f["results/counts"].attrs))')).toBe(
    "{'number': np.uint8(12)} []",
  );
});
