import { copyFileSync, cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { hashOf } from '../hash';
import { python, withH5py } from '../python';
import { expect, test } from './fixtures';

test('the review lists the changes and keeps a backup, and Undo works past Save', async ({
  desk,
  survey,
  folder,
}) => {
  const before = hashOf(survey);
  await desk.goToPath('/results/counts');
  await desk.type(1, 2, '200');
  await desk.contextMenu(desk.item('stack'), 'Delete');

  await desk.press('Mod+S');
  const review = desk.dialog('Save the changes to survey.h5?');
  await expect(review.getByRole('listitem')).toHaveText([/5 → 200/, /Delete.*stack/]);
  await expect(review).toContainText('free space until Save and Compact');
  await desk.press('Escape');
  expect(hashOf(survey)).toBe(before);

  await desk.press('Mod+S');
  await desk.submit('Save the changes', { 'Keep the old file beside it as a backup': true });
  await expect(desk.notices).toContainText('survey.backup.h5');
  expect(hashOf(join(folder, 'survey.backup.h5'))).toBe(before);

  await desk.history.first().click();
  await desk.item('stack').waitFor();
  await desk.press('Mod+S');
  await expect(review.getByRole('listitem')).toHaveText([/Undo: Delete/, /Undo: Set/]);
  await desk.press('Enter');
  await expect(desk.status).toContainText('No unsaved edits');
  expect(hashOf(survey)).toBe(before);
});

test('History is exported, and runs on another file, whole or not at all', async ({
  desk,
  survey,
  folder,
}) => {
  const [script, twin] = [join(folder, 'fix.jsonl'), join(folder, 'twin.h5')];
  copyFileSync(survey, twin);
  await desk.goToPath('/rows');
  await desk.type(1, 0, '9007199254740993');
  await desk.willSaveAs(script);
  await desk.button('Export History as Script…').click();
  await expect(() => expect(readFileSync(script, 'utf8')).toContain('9007199254740993')).toPass();

  await desk.open(twin);
  const broken = join(folder, 'broken.jsonl');
  writeFileSync(broken, `${readFileSync(script)}{"op":"delete","path":"/absent"}`);
  await desk.willPick(broken);
  await desk.menu('File', 'Run Edit Script…');
  await expect(desk.notices).toContainText('line 2: /absent');
  await expect(desk.history).toHaveCount(1);

  await desk.willPick(script);
  await desk.menu('File', 'Run Edit Script…');
  await expect(desk.status).toContainText('1 unsaved edit');
  await desk.saveAndWait();
  expect(withH5py(twin, 'r', 'print(f["rows"]["id"][1])')).toBe('9007199254740993');
});

test('clears the mark that a crashed writer left', async ({ launch, folder }) => {
  const file = join(folder, 'crashed.h5');
  python(
    'import os, sys, h5py\nf = h5py.File(sys.argv[1], "w", libver="latest")\nf["x"] = [1]\nf.flush()\nos._exit(0)',
    [file],
  );
  expect(() => withH5py(file, 'r', '')).toThrow('already open for write');
  const desk = await launch({ files: [file] });

  await desk.button('Clear the mark…', desk.notices).click();
  await desk.button('Clear the Mark').click();
  await expect(desk.status).toContainText('1 unsaved edit');
  await desk.saveAndWait();

  expect(withH5py(file, 'r', 'print(f["x"][:])')).toBe('[1]');
});

test('asks before rolling back a save of a file that another program has written since', async ({
  launch,
  folder,
}) => {
  const file = join(folder, 'survey.h5');
  cpSync(join(import.meta.dirname, '../fixtures/journal-v1'), folder, { recursive: true });
  withH5py(file, 'a', 'f["x"][-1] = 5');
  const [desk, before] = [await launch(), hashOf(file)];
  const willAnswer = (label) =>
    desk.app.evaluate(({ dialog }, label) => {
      dialog.showMessageBox = async (_, { buttons }) => ({ response: buttons.indexOf(label) });
    }, label);

  await willAnswer('Cancel');
  await desk.pick(file);
  await expect(desk.notices).toContainText('another program has written the file since');
  expect(hashOf(file)).toBe(before);

  await willAnswer('Roll Back');
  await desk.open(file);
  await expect(desk.notices).toContainText('The file is again as it was before it.');
  expect(withH5py(file, 'r', 'print(f["x"][:].any())')).toBe('False');
});
