import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { hashOf } from '../hash';
import { python, withH5py } from '../python';
import { expect, test } from './fixtures';

const countsIn = (file) => withH5py(file, 'r', 'print(f["results/counts"][:, 2])');

async function editCount(desk, text = '200') {
  await desk.goToPath('/results/counts');
  await desk.type(1, 2, text);
  await expect(desk.status).toContainText('1 unsaved edit');
}

test('finds a dataset, edits it, undoes, redoes and saves', async ({ desk, survey }) => {
  const before = hashOf(survey);
  await desk.item('results').click();
  await desk.item('counts').click();
  await expect(desk.cell(1, 2)).toHaveText('5');

  await desk.type(1, 2, '200');
  await expect(desk.cell(1, 2)).toHaveText('200');
  await expect(desk.cell(1, 2)).toHaveAttribute('aria-description', 'edited');
  await expect(desk.history.last()).toHaveText('Set counts[1, 2]: 5 → 200');
  await expect(desk.page).toHaveTitle('● survey.h5 — H5Desk');

  await desk.press('Mod+Z');
  await expect(desk.cell(1, 2)).toHaveText('5');
  await desk.menu('Edit', 'Redo');
  await expect(desk.cell(1, 2)).toHaveText('200');
  expect(hashOf(survey)).toBe(before);

  await desk.save();
  await expect(desk.page).toHaveTitle('survey.h5 — H5Desk');
  await expect(desk.history.last()).toContainText('Saved');
  expect(countsIn(survey)).toBe('[  2 200   8  11]');
});

test('closing asks first, and Discard leaves the file byte for byte', async ({
  desk,
  survey,
  launch,
}) => {
  const before = hashOf(survey);
  await editCount(desk);

  await desk.requestClose();
  await desk.button('Cancel').click();
  await expect(desk.cell(1, 2)).toHaveText('200');

  await desk.requestClose();
  await desk.button('Discard').click();
  await desk.exited;

  expect(hashOf(survey)).toBe(before);
  await expect((await launch()).cell(1, 2)).toHaveText('5');
});

test('closing with Save includes the value that is still being typed', async ({ desk, survey }) => {
  await editCount(desk);
  await desk.page.keyboard.type('9');

  await desk.requestClose();
  await desk.button('Save', desk.page.getByRole('dialog')).click();
  await desk.exited;

  expect(countsIn(survey)).toBe('[  2 200   9  11]');
});

test('a value that does not fit stays in its editor with the reason', async ({ desk }) => {
  await desk.goToPath('/results/counts');
  await desk.type(0, 0, '300');

  await expect(desk.page.getByRole('alert')).toContainText('300 does not fit uint8 (0 to 255)');
  await expect(desk.page.getByRole('textbox', { name: 'Edit row 0' })).toHaveValue('300');

  await desk.press('Escape');
  await expect(desk.cell(0, 0)).toHaveText('0');
  await expect(desk.status).toContainText('No unsaved edits');
});

test('typing down a column loses no key, and History leads back', async ({ desk }) => {
  await desk.goToPath('/results/counts');
  await desk.cell(0, 0).click();

  await desk.page.keyboard.type('21\n22\n23\n');

  await expect(desk.history).toHaveText([/Open/, /0 → 21/, /3 → 22/, /6 → 23/]);
  await desk.history.nth(1).click();
  await expect(desk.cell(1, 0)).toHaveText('3');
  await desk.menu('File', 'Revert to Saved');
  await expect(desk.cell(0, 0)).toHaveText('0');
});

test('edits and adds attributes', async ({ desk, survey }) => {
  await desk.button('Edit title').click();
  await desk.inspector.getByRole('textbox').fill('<b>Second</b> survey');
  await desk.press('Enter');
  await expect(desk.inspector).toContainText('<b>Second</b> survey');

  await desk.button('Add attribute').click();
  await desk.inspector.getByRole('textbox', { name: 'Name' }).fill('run');
  await desk.inspector.getByRole('textbox', { name: 'Value' }).fill('42');
  await desk.save();

  await expect(desk.history.last()).toContainText('Add attribute run: 42Saved');
  expect(withH5py(survey, 'r', 'print(f.attrs["title"], f.attrs["run"] + 1)')).toBe(
    '<b>Second</b> survey 43',
  );
});

test('a read-only file is saved under another name', async ({ desk, survey, folder }) => {
  chmodSync(survey, 0o444);
  const [before, copy] = [hashOf(survey), join(folder, 'copy.h5')];
  await editCount(desk);

  await desk.save();
  await expect(desk.notices).toContainText('the file is read-only');
  await desk.willSaveAs(copy);
  await desk.button('Save As…', desk.notices).click();
  await desk.submit('under another name');

  await expect(desk.page).toHaveTitle('copy.h5 — H5Desk');
  expect([countsIn(copy), hashOf(survey)]).toEqual(['[  2 200   8  11]', before]);
});

test('a file that changed on disk is reloaded with the edits made again', async ({
  desk,
  survey,
}) => {
  await editCount(desk);
  python(
    'import sys, h5py\nwith h5py.File(sys.argv[1], "a", locking=False) as f: f["results/counts"][3, 2] = 99',
    [survey],
  );

  await desk.button('Reload', desk.notices).click();
  await desk.button('Reload and redo my edits').click();

  await expect(desk.cell(3, 2)).toHaveText('99');
  await expect(desk.cell(1, 2)).toHaveText('200');
});

test('the edits outlive the engine', async ({ desk, survey }) => {
  await editCount(desk);

  const [{ pid }] = await desk.engines();
  process.kill(pid, 'SIGKILL');

  await expect(desk.notices).toContainText('Your unsaved edits were recovered.');
  await expect(desk.cell(1, 2)).toHaveText('200');
  await desk.save();
  await expect(desk.status).toContainText('No unsaved edits');
  expect(countsIn(survey)).toBe('[  2 200   8  11]');
});

test('the edits outlive the app', async ({ desk, launch }) => {
  await editCount(desk);
  const [{ pid }] = await desk.engines();

  desk.app.process().kill('SIGKILL');
  process.kill(pid, 'SIGKILL');
  await desk.exited;

  const next = await launch();
  await expect(next.cell(1, 2)).toHaveText('200');
  await expect(next.status).toContainText('1 unsaved edit');
});
