import { withH5py } from '../python';
import { expect, test } from './fixtures';
import { whileEngineWaits } from './lag';

test('a menu opened right after typing a value is for the object that was clicked', async ({
  desk,
  survey,
}) => {
  await desk.goToPath('/results/counts');
  await desk.cell(1, 2).waitFor();
  await desk.item('counts').waitFor();

  await whileEngineWaits(desk.page, async () => {
    await desk.type(1, 2, '200');
    await desk.item('stack').click({ button: 'right' });
    await expect(desk.page.getByRole('menu')).toBeHidden();
  });
  await desk.choose('Delete');

  await expect(desk.history.last()).toHaveText('Delete /stack');
  await desk.saveAndWait();
  expect(withH5py(survey, 'r', 'print("stack" in f, f["results/counts"][1, 2])')).toBe('False 200');
});

test('a command right after typing a value acts where the selection has moved to', async ({
  desk,
  survey,
}) => {
  await desk.goToPath('/rows');
  await desk.cell(0, 0).waitFor();
  await desk.setClipboard('9');

  await whileEngineWaits(desk.page, async () => {
    await desk.type(0, 0, '5');
    await desk.press('Mod+V');
  });

  await expect(desk.status).toContainText('2 unsaved edits');
  await desk.saveAndWait();
  expect(withH5py(survey, 'r', 'print(f["rows"]["id"])')).toBe('[5 9]');
});

test('a held Ctrl+Delete does not empty the next cell', async ({ desk }) => {
  await desk.goToPath('/rows');
  await desk.cell(0, 0).waitFor();

  await whileEngineWaits(desk.page, async () => {
    await desk.type(0, 0, '5');
    await desk.press('Mod+Delete');
    await desk.page.keyboard.type('\n1\n');
  });

  await expect(desk.cell(1, 0)).toHaveText('71');
});

test('a click is dropped if another object takes the row while the button is down', async ({
  desk,
}) => {
  await desk.item('lost').click();

  await whileEngineWaits(desk.page, async () => {
    await desk.press('Delete');
    await desk.item('rows').hover();
    await desk.page.mouse.down();
  });
  await expect(desk.item('lost')).toBeHidden();
  await desk.page.mouse.up();

  await expect(desk.item('survey.h5')).toHaveAttribute('aria-selected', 'true');
});

test("the tree's cursor stays where the user has put it when a tab's object is found late", async ({
  desk,
}) => {
  await desk.item('rows').dblclick();
  await desk.item('stack').dblclick();
  await desk.cell(2, 3).waitFor();

  await whileEngineWaits(desk.page, async () => {
    await desk.tabs.filter({ hasText: 'rows' }).click();
    await desk.tree.press('ArrowDown');
  });
  await expect(desk.cell(1, 0)).toHaveText('7');
  await desk.tree.press('Delete');

  await expect(desk.history.last()).toHaveText('Delete /targets');
});
