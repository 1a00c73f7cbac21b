import { join } from 'node:path';
import { python } from '../python';
import { expect, test } from './fixtures';
import { plotOf } from './plot';

const TEXT = `=1+1 <img src=x class=planted> "a" 'b'; DROP TABLE t; --`;
const FILE = `
import sys, h5py, numpy as np
text = sys.argv[2]
with h5py.File(sys.argv[1], "w") as f:
    f[text] = np.array([(text, 1.5), ("plain", 2.5)], [(text, "S80"), (text + "2", "f8")])
    f[text].attrs.update({text: text, "units": text, "long_name": text})
    f["link"] = h5py.SoftLink("/" + text)`;
const JUDGE = `
import sys, os, csv, json, sqlite3, openpyxl, pandas as pd
from astropy.io import fits
os.chdir(sys.argv[1])
cells = [row[0] for row in openpyxl.load_workbook("out.xlsx").active.rows][:2]
assert [cell.data_type for cell in cells] == ["s", "s"]
database = sqlite3.connect("out.sqlite")
(table,) = database.execute("SELECT name FROM sqlite_master").fetchone()
rows = database.execute('SELECT * FROM "%s"' % table.replace('"', '""'))
frames = [pd.read_parquet("out.parquet"), pd.read_feather("out.arrow"), pd.read_json("out.jsonl", lines=True)]
plain = [*(cell.value for cell in cells), rows.description[0][0], rows.fetchone()[0], fits.getdata("out.fits")[0][0]]
plain += [one for frame in frames for one in (frame.columns[0], frame.iloc[0, 0])]
guarded = [row[0] for row in csv.reader(open("out.csv", encoding="utf-8-sig"))][:2]
print(json.dumps([list(set(plain)), list(set(guarded))]))`;

test('names and values with HTML, quotes, SQL and formulas stay text', async ({
  launch,
  folder,
}) => {
  python(FILE, [join(folder, 'odd.h5'), TEXT]);
  const desk = await launch({ files: [`${join(folder, 'odd.h5')}::/${TEXT}`] });
  const { page } = desk;
  async function expectText(place) {
    await expect(place.first()).toContainText(TEXT);
    await expect(page.locator('.planted')).toHaveCount(0);
  }

  for (const place of [desk.cell(0, 0), desk.tree, desk.tabs, desk.inspector])
    await expectText(place);
  for (const [Format, end] of Object.entries({
    CSV: 'csv',
    Excel: 'xlsx',
    SQLite: 'sqlite',
    Parquet: 'parquet',
    Arrow: 'arrow',
    'JSON Lines': 'jsonl',
    FITS: 'fits',
  })) {
    await desk.willSaveAs(join(folder, `out.${end}`));
    await desk.menu('File', 'Export…');
    await desk.submit('Export', { Format });
    await expect(desk.notices).toContainText(`Wrote out.${end}`);
  }
  expect(JSON.parse(python(JUDGE, [folder]))).toEqual([[TEXT], [`'${TEXT}`]]);

  await desk.type(1, 0, TEXT);
  await expectText(desk.history.last());
  await desk.cell(0, 0).click();
  await desk.menu('Query', 'Quick Filter', 'Equal to This Value');
  await expect(page.getByRole('status', { name: 'Matches' })).toContainText('2 matches');
  for (const labels of [
    ['Query', 'Distinct Values…'],
    ['File', 'Save…'],
    ['File', 'Repack…'],
  ]) {
    await desk.menu(...labels);
    await expectText(page.getByRole('dialog'));
    await desk.press('Escape');
  }

  await desk.menu('View', 'Plot');
  await expectText(plotOf(desk).figure);
  await desk.menu('Query', 'New SQL Query');
  await expect(page.getByRole('textbox', { name: 'SQL' })).toBeFocused();
  await desk.press('Mod+Enter');
  await expectText(desk.cell(1, 0));
  for (const label of ['Disk Usage', 'Compare with Saved']) {
    await desk.menu('File', label);
    await expectText(page.getByRole('tabpanel').getByRole('table'));
  }
  await page.getByRole('searchbox').fill('DROP');
  await expectText(page.getByRole('listbox', { name: 'Matches' }));
});
