import { join } from 'node:path';
import { python, startPython, withH5py } from '../python';
import { expect, test } from './fixtures';

test('the inspector and the tree tell what an object is', async ({ desk }) => {
  await expect(desk.item('latest')).toContainText('→ /results/counts');
  await expect(desk.item('lost')).toContainText('broken → /nowhere');

  await desk.item('latest').click();

  await expect(desk.inspector.getByRole('definition')).toContainText([
    '|u1',
    '4 × 3',
    'none (contiguous)',
    'none',
    '12 bytes',
  ]);
  await expect(desk.inspector.getByRole('listitem', { name: 'units' })).toContainText('photons');
});

test('a click previews, a double click keeps, and Back returns', async ({ desk }) => {
  await desk.item('rows').dblclick();
  await desk.item('stack').click();
  await desk.item('targets').click();
  await expect(desk.tabs).toHaveText(['rows', 'targets']);

  await desk.cell(0).getByRole('link').click();
  await expect(desk.cell(3, 2)).toHaveText('11');
  await expect(desk.item('counts')).toHaveAttribute('aria-selected', 'true');

  await desk.menu('Go', 'Back');
  await expect(desk.cell(0)).toHaveText('/results/counts');
});

test('axis pickers choose the plane of an array', async ({ desk }) => {
  await desk.item('stack').click();
  await expect(desk.cell(2, 3)).toHaveText('11');

  await desk.page.getByRole('slider').fill('1');
  await expect(desk.cell(2, 3)).toHaveText('23');

  await desk.page.getByRole('combobox', { name: 'Rows' }).selectOption('0');
  await expect(desk.status).toContainText('2 rows · 4 columns');
});

test('a selection is summed, and copied exactly whatever its format', async ({ desk }) => {
  await desk.item('rows').click();
  await desk.cell(0, 0).click();
  await desk.press('Shift+ArrowDown');
  await expect(desk.status).toContainText('sum 18446744073709551622');

  await desk.menu('Column', 'Hexadecimal');
  await expect(desk.cell(1, 0)).toHaveText('0x0000000000000007');

  await desk.press('Mod+A');
  await desk.press('Mod+Shift+C');
  await expect
    .poll(() => desk.clipboard())
    .toBe("id\tangle\tkind\n18446744073709551615\t1.5\t'=fan\n7\tNaN\t");
});

test('Find in file leads to a match', async ({ desk }) => {
  await desk.press('Mod+F');
  await desk.page.keyboard.type('@units=phot');

  await desk.page.getByRole('option', { name: '/results/counts' }).click();

  await expect(desk.cell(3, 2)).toHaveText('11');
});

test('a pandas frame is one table, with its storage a click away', async ({ launch, folder }) => {
  const file = join(folder, 'frame.h5');
  python(
    `
import sys, numpy as np, pandas as pd
frame = pd.DataFrame(np.arange(600).reshape(3, 200), pd.date_range("2020", periods=3, unit="s")).add_prefix("c")
frame.to_hdf(sys.argv[1], key="df", format="table")`,
    [file],
  );
  const desk = await launch({ files: [`${file}::/df`] });
  await expect(desk.item('df')).toContainText('3 × 200');
  await expect(desk.inspector.getByRole('listitem', { name: 'index_cols' })).toContainText(
    '[[0, "index"]]',
  );

  await desk.cell(0, 1).click();
  await desk.press('Mod+End');
  await expect(desk.cell(2, 200)).toHaveText('599');
  await expect(desk.cell(2, 0)).toHaveText('2020-01-03T00:00:00');

  await desk.page.getByRole('radio', { name: 'Raw' }).click();
  await desk.page.getByRole('option', { name: /^table / }).click();
  await expect(desk.page.getByRole('columnheader', { name: 'values_block_0[0]' })).toBeAttached();
});

test('the last of a billion rows is reached by the scroll bar', async ({ launch, folder }) => {
  const file = join(folder, 'long.h5');
  withH5py(
    file,
    'w',
    'f.create_dataset("x", (10**9,), "i4", chunks=(1000,))[-1] = 7\nf["x"][123_456_789] = 3',
  );
  const desk = await launch({ files: [`${file}::/x`] });

  await desk.scroll('Scroll rows', 1);
  await expect(desk.cell(999_999_999)).toHaveText('7');

  await desk.goToRow(123_456_789);
  await expect(desk.cell(123_456_789)).toHaveText('3');
});

test('a file under SWMR grows on screen', async ({ launch, folder }) => {
  const file = join(folder, 'live.h5');
  const writer = startPython(
    `
import sys, h5py
f = h5py.File(sys.argv[1], "w", libver="latest")
x = f.create_dataset("x", (0,), "i4", maxshape=(None,))
f.swmr_mode = True
for line in sys.stdin: x.resize((len(x) + 1,)); x[-1] = int(line); x.flush(); print()`,
    [file],
  );
  await writer.ask('5');
  const desk = await launch({ files: [`${file}::/x`] });
  await expect(desk.cell(0)).toHaveText('5');

  await writer.ask('6');

  await expect(desk.cell(1)).toHaveText('6');
  await expect(desk.status).toContainText('Read-only');
  await writer.stop();
});
