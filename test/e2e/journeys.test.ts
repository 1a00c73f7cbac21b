/** Four jobs from start to end, as a new user does them: with the mouse, and with keys alone. */
import { statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { python, withH5py } from '../python';
import { expect, test } from './fixtures';
import { plotOf } from './plot';

const FILES = `
import sys, os, h5py, numpy as np, pandas as pd
os.chdir(sys.argv[1])
pd.DataFrame({"angle": [10.5, 999.0, 30.5]}).to_hdf("store.h5", key="survey/north/angles", format="table")
r = np.random.default_rng(0)
with h5py.File("large.h5", "w") as f:
    f["scratch"], f["keep"] = r.random(250_000), r.random(1000)
with h5py.File("scan.nxs", "w") as f:
    f.create_group("entry").attrs["NX_class"] = "NXentry"
    data = f.create_group("entry/data")
    data.attrs.update(NX_class="NXdata", signal="counts", axes=["energy", "y", "x"])
    data["counts"], data["energy"] = r.integers(0, 10**6, (4, 9, 9)), [7.0, 7.5, 8.0, 8.5]
    data["x"] = data["y"] = np.arange(9) / 4
    data["x"].attrs["units"] = "mm"`;

const focused = (desk) => desk.page.locator(':focus');

function byMouse(desk) {
  return {
    command: (...labels) => desk.menu(...labels),
    push: (name) => desk.button(name).click(),
    submit: (title, fields) => desk.submit(title, fields),
    async find() {
      for (const name of ['survey', 'north', 'angles']) await desk.item(name).dblclick();
    },
    async filter(where) {
      await desk.page.locator('.filter-field').click();
      await expect(desk.page.getByRole('search').locator('.monaco-editor textarea')).toBeFocused();
      await desk.page.keyboard.insertText(where);
      await desk.press('Enter');
    },
    fix: (text) => desk.type(0, 1, text),
    plot: () => desk.page.getByRole('radio', { name: 'Plot' }).click(),
    choose: (label, option) => plotOf(desk).choose(label, option),
    pointAtMiddle: () => plotOf(desk).hover(0.5, 0.5),
    async toFrame(frame) {
      const slider = desk.page.getByRole('slider');
      const { width } = await slider.boundingBox();
      await slider.click({ position: { x: (width * frame) / 3, y: 5 } });
    },
  };
}

function byKeys(desk) {
  async function reach(target, key = 'Tab') {
    await target.waitFor();
    for (let presses = 0; presses < 80; presses++) {
      if (await target.evaluate((it) => it === document.activeElement)) return;
      await desk.press(key);
    }
    throw new Error(`${key} never reaches ${target}`);
  }
  async function command(...labels) {
    await desk.editsEnded();
    await desk.press('Mod+K');
    await desk.page.keyboard.type(labels.at(-1).replace('…', ''));
    await expect(
      desk.dialog('Command palette').getByRole('option', { selected: true }),
    ).toContainText(labels.at(-1));
    await desk.press('Enter');
  }
  const frame = () => reach(desk.page.getByRole('application').first(), 'F6');

  return {
    command,
    async push(name) {
      await reach(desk.button(name));
      await desk.press('Enter');
    },
    async submit(title, fields = {}) {
      for (const [label, text] of Object.entries(fields)) {
        await reach(desk.dialog(title).getByLabel(label, { exact: true }));
        await desk.page.keyboard.type(text);
      }
      await reach(desk.dialog(title).locator('footer > button:enabled').first());
      await desk.press('Enter');
      await desk.dialog(title).waitFor({ state: 'hidden' });
    },
    async find() {
      await desk.press('Mod+F');
      await desk.page.keyboard.type('angles');
      await expect(desk.page.getByRole('listbox', { name: 'Matches' })).toContainText('angles');
      await desk.press('ArrowDown');
      await desk.press('Enter');
    },
    async filter(where) {
      await desk.press('Mod+Shift+F');
      await expect(desk.page.getByRole('search').locator('.monaco-editor textarea')).toBeFocused();
      await desk.page.keyboard.insertText(where);
      await desk.press('Enter');
    },
    async fix(text) {
      await reach(desk.grid, 'F6');
      await desk.press('End');
      await desk.page.keyboard.type(text);
      await desk.press('Enter');
    },
    plot: () => desk.press('Mod+P'),
    async choose(label, option) {
      await reach(desk.page.getByRole('combobox', { name: label, exact: true }));
      await focused(desk).pressSequentially(option);
    },
    async pointAtMiddle() {
      await frame();
      await desk.press('ArrowRight');
    },
    async toFrame(number) {
      await frame();
      for (let at = 1; at <= number; at++) {
        await desk.press('PageDown');
        await expect(desk.page.getByRole('slider')).toHaveValue(String(at));
      }
    },
  };
}

async function fixCell(desk, user, folder) {
  await desk.willPick(join(folder, 'store.h5'));
  await user.command('File', 'Open…');
  await desk.item('survey').waitFor();
  await user.find();
  await desk.cell(2, 1).waitFor();
  await user.filter('angle > 180');
  await expect(desk.grid.getByRole('rowheader')).toHaveText(['1']);
  await user.fix('200.5');
  await expect(desk.cell(0, 1)).toHaveText('200.5');
  await user.command('Edit', 'Undo');
  await expect(desk.cell(0, 1)).toHaveText('999');
  await user.command('Edit', 'Redo');
  await expect(desk.cell(0, 1)).toHaveText('200.5');
  await user.command('File', 'Save…');
  await user.submit('Save the changes');
  await expect(desk.status).toContainText('No unsaved edits');
}

async function importAndExport(desk, user, folder) {
  writeFileSync(join(folder, 'sales.csv'), 'price,count\n2.5,4\n10,3\n1,50\n');
  await desk.willPick(join(folder, 'sales.csv'));
  await desk.willSaveAs(join(folder, 'sales.h5'));
  await user.push('Import CSV, Excel, Parquet…');
  await expect(desk.dialog('Import sales.csv').getByRole('cell', { name: '2.5' })).toBeVisible();
  await user.submit('Import sales.csv');
  await desk.cell(2, 2).waitFor();
  await user.command('Column', 'Add Column…');
  await user.submit('Add a column', { Name: 'total', 'Constant or expression': 'price * count' });
  await expect(desk.cell(2, 3)).toHaveText('50');

  await user.plot();
  await user.choose('Y', 'total');
  await user.filter('total > 20');
  await expect(plotOf(desk).note).toHaveText('2 points');
  await user.pointAtMiddle();
  await expect(plotOf(desk).readout).toHaveText(/row 1 .*total 30|row 2 .*total 50/);

  await desk.willSaveAs(join(folder, 'out.xlsx'));
  await user.command('File', 'Export…');
  await user.submit('Export sales', { Format: 'Excel' });
  await expect(desk.notices).toContainText('Wrote out.xlsx: 2 rows');
  await user.command('File', 'Save…');
  await user.submit('Save the changes');
  await expect(desk.status).toContainText('No unsaved edits');
}

async function winSpace(desk, user, folder) {
  await desk.willPick(join(folder, 'large.h5'));
  await user.command('File', 'Open…');
  await desk.item('keep').waitFor();
  await user.command('File', 'Disk Usage');
  await user.push('scratch');
  await expect(desk.item('scratch')).toHaveAttribute('aria-selected', 'true');
  await user.command('Object', 'Delete');
  await user.push('Compact to win back 2 MB');
  await user.submit('Save and compact');
  await expect(desk.notices).toContainText('Every value was checked');
  expect(statSync(join(folder, 'large.h5')).size).toBeLessThan(20_000);
}

async function readPixel(desk, user, folder) {
  const [file, plot] = [join(folder, 'scan.nxs'), plotOf(desk)];
  await desk.willPick(file);
  await user.command('File', 'Open…');
  await plot.ready();
  await expect(plot.figure).toContainText('x (mm)');
  await user.toFrame(2);
  await user.pointAtMiddle();
  const value = withH5py(file, 'r', 'print(f["entry/data/counts"][2, 4, 4])');
  await expect(plot.readout).toHaveText(`row 4: y 1 column 4: x (mm) 1 value ${value}`);
}

for (const by of [byMouse, byKeys]) {
  test(`four jobs ${by.name}`, async ({ launch, folder }) => {
    python(FILES, [folder]);
    const desk = await launch();
    const user = by(desk);
    for (const job of [fixCell, importAndExport, winSpace, readPixel]) {
      await test.step(job.name, () => job(desk, user, folder));
      await user.command('File', 'Close File');
      await expect(desk.page).toHaveTitle('H5Desk');
    }

    const read = `import sys, os, pandas as pd
os.chdir(sys.argv[1])
print(pd.read_hdf("store.h5").angle.tolist(), pd.read_excel("out.xlsx").total.tolist())`;
    expect(python(read, [folder]).trim()).toBe('[10.5, 200.5, 30.5] [30, 50]');
  });
}
