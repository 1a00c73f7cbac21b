import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { python } from '../python';
import { expect, test } from './fixtures';

const SALES = [
  'Verkäufe 2024',
  '',
  'PLZ;Ort;Tag;Preis;Menge',
  '01067;Dresden;01.02.2024;1.234,50;3',
  '80331;München;02.03.2024;7,25;',
  '50667;=Köln;03.04.2024;19,99;12',
];

test('imports a CSV into a new file, undoes and redoes that, and exports a part', async ({
  launch,
  folder,
}) => {
  const [source, file] = [join(folder, 'sales.csv'), join(folder, 'sales.h5')];
  writeFileSync(source, iconv.encode(SALES.join('\r\n'), 'windows-1252'));
  const desk = await launch();
  await desk.willPick(source);
  await desk.willSaveAs(file);
  await desk.button('Import CSV, Excel, Parquet…').click();

  const dialog = desk.dialog('Import sales.csv');
  await expect(dialog.getByRole('alert')).toContainText('whether the day or the month comes first');
  await expect(dialog.getByLabel('Separator')).toHaveValue(';');
  await desk.button('Day first', dialog).click();
  await expect(dialog.getByRole('alert')).toBeHidden();
  await dialog.getByLabel('Index: Tag').check();
  await dialog.getByLabel('Text width: Ort').fill('30');

  // A failure brings the dialog back as it was.
  await dialog.getByLabel('Type: Menge').selectOption('uint8');
  await dialog.getByLabel('Path', { exact: true }).fill('/');
  await desk.button('Import', dialog).click();
  await expect(dialog.getByRole('alert')).toContainText('a name is needed');
  await dialog.getByLabel('Path', { exact: true }).fill('/sales');
  await dialog.getByLabel('Path', { exact: true }).press('Enter');

  await expect(desk.cell(1, 2)).toHaveText('München');
  await expect(desk.notices).toContainText('Import sales.csv: 3 rows');
  await desk.menu('Edit', 'Undo');
  await expect(desk.item('sales')).toBeHidden();
  await desk.menu('Edit', 'Redo');
  await desk.item('sales').waitFor();
  await desk.saveAndWait();
  const read =
    'import sys, pandas as pd\nprint(pd.read_hdf(sys.argv[1], where="Preis < 100").to_csv())';
  expect(python(read, [file]).trim()).toBe(
    'Tag,PLZ,Ort,Preis,Menge\n2024-03-02,80331,München,7.25,\n2024-04-03,50667,=Köln,19.99,12.0',
  );

  await desk.goToPath('/sales');
  await desk.cell(0, 3).click();
  await desk.menu('Query', 'Sort Ascending');
  await expect(desk.cell(0, 2)).toHaveText('München');
  await desk.willSaveAs(join(folder, 'out.csv'));
  await desk.menu('File', 'Export…');
  await desk.submit('Export sales', { Tag: false, Menge: false });
  await expect(desk.notices).toContainText('Wrote out.csv: 3 rows');
  expect(readFileSync(join(folder, 'out.csv'), 'utf8')).toBe(
    "\ufeffPLZ,Ort,Preis\n80331,München,7.25\n50667,'=Köln,19.99\n01067,Dresden,1234.5\n",
  );

  // The window has builds of its own for SQLite and Parquet.
  await desk.cell(0, 1).click();
  await desk.cell(1, 2).click({ modifiers: ['Shift'] });
  for (const [format, name] of [
    ['SQLite', 'part.sqlite'],
    ['Parquet', 'back.parquet'],
  ]) {
    await desk.willSaveAs(join(folder, name));
    await desk.menu('File', 'Export…');
    await desk.submit('Export sales', { Format: format, What: 'The selection: 2 rows, 2 columns' });
    await expect(desk.notices).toContainText(`Wrote ${name}: 2 rows`);
  }
  for (const name of ['part.sqlite', 'back.parquet']) {
    await desk.willPick(join(folder, name));
    await desk.menu('File', 'Import…');
    await expect(desk.dialog(`Import ${name}`).getByRole('cell', { name: '=Köln' })).toBeVisible();
    await desk.press('Escape');
  }
});
