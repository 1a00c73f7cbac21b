import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { python, withH5py } from '../python';
import { expect, test as base } from './fixtures';
import { plotOf } from './plot';

const DATA = `
r = np.random.default_rng(3)
line = r.random(2_000_000)
line[1_500_000] = 7.123456789012345
f["line"], f["other"] = line, [2.0, 3.0]
f["cloud"] = np.rec.fromarrays(r.normal(size=(2, 50_000)), names="a,b")
f["heat"] = np.array([[0, 1, 2, 3], [4, np.nan, 6, 7], [8, 9, 10, 100.0]])
f["photo"] = r.integers(0, 256, (3, 3, 3), "u1")
f["indexed"], f["palette"] = np.eye(3, dtype="u1"), np.array([[200, 10, 30], [5, 90, 250]], "u1")
for name in ["photo", "indexed"]: f[name].attrs["CLASS"] = np.bytes_("IMAGE")
f["indexed"].attrs["PALETTE"] = f["palette"].ref`;

const test = base.extend({
  async file({ folder }, use) {
    withH5py(join(folder, 'plots.h5'), 'w', DATA);
    await use(join(folder, 'plots.h5'));
  },
});

const judged = (file, expression) =>
  JSON.parse(withH5py(file, 'r', `print(np.asarray(${expression}).tolist())`));
const isBlue = ([red, , blue]) => blue - red > 60;
const VIRIDIS = { least: [68, 1, 84], middle: [33, 145, 140], most: [253, 231, 37] };

test('a spike is drawn where NumPy has it, and leads to its cell', async ({
  launch,
  file,
  folder,
}) => {
  const desk = await launch({ files: [`${file}::/line`] });
  const plot = plotOf(desk);
  await desk.cell(0).waitFor();
  await desk.page.getByRole('radio', { name: 'Plot' }).click();
  await plot.ready();

  const spike = async () => {
    const colours = await plot.row(0.2);
    return [colours.findIndex(isBlue), colours.findLastIndex(isBlue)].map(
      (at) => at / colours.length,
    );
  };
  const share = (0.01 + judged(file, 'f["line"][:].argmax() / 2e6')) / 1.02;
  await expect.poll(spike).toEqual([expect.closeTo(share, 2), expect.closeTo(share, 2)]);
  await plot.hover(share, 0.05);
  await expect(plot.readout).toHaveText(`row 1500000 line ${judged(file, 'f["line"][:].max()')}`);

  await desk.willSaveAs(join(folder, 'line.png'));
  await desk.menu('View', 'Save Plot as PNG…');
  await expect(desk.notices).toContainText('Wrote line.png');
  expect(readFileSync(join(folder, 'line.png'), 'latin1').slice(1, 4)).toBe('PNG');
  await desk.menu('View', 'Copy Plot');
  await expect
    .poll(() => desk.app.evaluate(({ clipboard }) => clipboard.has('image/png')))
    .toBe(true);

  await plot.hover(share, 0.05);
  await desk.page.mouse.wheel(0, -3000);
  await expect(plot.note).toHaveText(/^[\d,]{3,5} points$/);
  await desk.willSaveAs(join(folder, 'line.csv'));
  await desk.menu('View', 'Export Plotted Values…');
  await expect(desk.notices).toContainText('Wrote line.csv');
  const same = `import sys, h5py, pandas as pd
df = pd.read_csv(sys.argv[1], float_precision="round_trip")
print(len(df) > 100 and (h5py.File(sys.argv[2])["line"][df.row.values] == df.y).all())`;
  expect(python(same, [join(folder, 'line.csv'), file]).trim()).toBe('True');

  await desk.button('Show all').click();
  await desk.button('Overlay another dataset…').click();
  await desk.submit('Overlay another dataset', { Path: '/other' });
  await expect(desk.page.getByRole('list', { name: 'Legend' })).toHaveText('line/other');
  await plot.ready();
  await plot.hover(share, 0.05);
  await desk.button('Go to Cell').click();
  await desk.type(1_500_000, 0, '0.5');
  await desk.press('Mod+P');
  await plot.ready();
  await expect.poll(async () => (await plot.row(0.5)).some(isBlue)).toBe(false);

  await desk.goToPath('/cloud');
  await desk.page.getByRole('radio', { name: 'Plot' }).click();
  await plot.choose('Kind of plot', 'Scatter');
  await plot.choose('X', 'b');
  await expect(plot.note).toHaveText('50,000 points, as their density');
  await plot.choose('Kind of plot', 'Histogram');
  await plot.ready();
  await plot.hover(0.5 + 0.4 / 60, 0.5);
  await expect(plot.readout).toContainText(
    `${judged(file, 'np.histogram(f["cloud"]["a"], 60)[0][30]').toLocaleString('en')} values`,
  );
});

test("images have NumPy's values and colours", async ({ launch, file }) => {
  const desk = await launch({ files: [`${file}::/photo`] });
  const plot = plotOf(desk);
  const expectColour = (across, down, colour) =>
    expect.poll(() => plot.colour(across, down)).toEqual(colour);

  await plot.ready();
  await expectColour(0.5, 0.15, judged(file, 'f["photo"][0, 1]'));
  await plot.hover(0.5, 0.85);
  await expect(plot.readout).toContainText(judged(file, 'f["photo"][2, 1]').join(', '));

  await desk.goToPath('/indexed');
  await plot.ready();
  await expectColour(0.5, 0.5, judged(file, 'f["palette"][1]'));
  await expectColour(0.5, 0.15, judged(file, 'f["palette"][0]'));

  await desk.goToPath('/heat');
  await desk.page.getByRole('radio', { name: 'Plot' }).click();
  await desk.button('Square cells').click();
  await expectColour(0.1, 0.1, VIRIDIS.least);
  await expectColour(0.9, 0.9, VIRIDIS.most);
  await expectColour(0.4, 0.5, [255, 255, 255]);
  await plot.choose('Colour scale', 'log');
  await expectColour(0.6, 0.9, VIRIDIS.middle);
  await expectColour(0.05, 0.05, [255, 255, 255]);

  await desk.button('Range of the colours').click();
  await desk.page.getByLabel('Highest').fill('10');
  await expectColour(0.6, 0.9, VIRIDIS.most);
  await plot.choose('Dragging', 'region');
  await plot.drag([0.4, 0.5], [0.6, 0.9]);
  await expect(desk.page.getByRole('status', { name: 'Region' })).toContainText(
    `count 3 sum ${judged(file, 'np.nansum(f["heat"][1:3, 1:3])')}`,
  );
  await desk.button('Range of the colours').click();
  await plot.choose('Dragging', 'profile');
  await plot.drag([0.1, 0.9], [0.9, 0.9]);
  await expect(desk.page.getByRole('application', { name: 'Profile' })).toContainText(
    'from row 2, column 0 to row 2, column 3',
  );
});

test('without WebGL the window says so, and the grid works', async ({ launch, file }) => {
  const desk = await launch({
    files: [`${file}::/photo`],
    flags: ['--disable-gpu', '--disable-software-rasterizer'],
  });
  await expect(desk.page.getByText('Plots need WebGL')).toBeVisible();
  await desk.page.getByRole('radio', { name: 'Table' }).click();
  await expect(desk.cell(0, 0)).toBeVisible();
});
