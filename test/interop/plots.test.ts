import { join } from 'node:path';
import { beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { addon } from '../../main/engine/hdf5/native/addon';
import { corpus } from '../corpus';
import { startEngine } from '../engine';
import { workshop } from './workshop';

const { py, at } = workshop();
const judged = async (expression) =>
  JSON.parse(
    await py`print(json.dumps(np.asarray(${expression}, float).tolist()).replace("NaN", '"NaN"'))`,
    (_, value) => (value === 'NaN' ? NaN : value),
  );
const near = (values) => values.map((value) => (value ? expect.closeTo(value, 8) : value));

const source = (path, column = 0, more = {}) => ({ view: { path, mode: 'auto', ...more }, column });
const linear = { xScale: 'linear', yScale: 'linear' };
const span = (start, count) => ({ start, count });

let file;
const ask = (method, params) => file.request(method, params);
beforeAll(async () => {
  await py`
    r = np.random.default_rng(8)
    line = r.normal(size=1_000_001)
    line[777_777], line[5], line[6], line[400_000:402_500] = 50, np.inf, -np.inf, np.nan
    stack = r.integers(0, 4000, (3, 301, 203)).astype(">u2")
    wave = r.normal(size=(20, 30)) + 1j * r.normal(size=(20, 30))
    df = pd.DataFrame(
        {"x": r.normal(size=30_000), "y": r.normal(size=30_000), "votes": r.poisson(9, 30_000)},
        index=pd.date_range("2021-01-01", periods=30_000, freq="37min", tz="Europe/Berlin"))
    df.iloc[::50, 1] = np.nan
    df.to_hdf("plots.h5", key="df", format="table")
    with h5py.File("plots.h5", "a") as f:
        f.create_dataset("line", data=line, chunks=(70_000,), compression="lzf")
        f.create_dataset("stack", data=stack, chunks=(1, 64, 64), compression="gzip")
        f["wave"], f["flat"], f["big"] = wave, np.full(20_000, -3.0), np.array([2**63 + 1], "u8")
        f["signs"] = [-1.0, 0, 10, 100]
        f["time"] = [0.5, 1.5, 2.5]
        f["time"].attrs["units"] = "s"
        f["time"].make_scale()
        f["stack"].dims[0].attach_scale(f["time"])
        f["stack"].attrs.update(long_name="Intensity", units="counts")

        f.attrs["default"] = "second"
        for entry in ["first", "second"]:
            f.create_group(entry).attrs["NX_class"] = "NXentry"
            data = f[entry].create_group("data")
            data.attrs["NX_class"] = "NXdata"
            for name in ["I", "I_errors", "monitor", "q"]: data[name] = np.arange(5.0)
        f["second/data"].attrs.update(signal="I", axes="q", auxiliary_signals=["monitor"])
        f["first/data/monitor"].attrs.update(signal=1, axes="I")`;
  file = await startEngine().open(at('plots.h5'));
});

describe('a line', () => {
  const line = (more) => ask('plotLine', { y: source('/line'), ...linear, pixels: 500, ...more });

  test('keeps the least and the most of every pixel, and breaks at a gap', async () => {
    const { y, rows, ...rest } = await line();
    await py`
      finite = np.where(np.isfinite(line), line, np.nan)
      pixels = pd.Series(finite).groupby(np.minimum(np.arange(line.size) // 2000, 499))
      kept = sorted({p for _, own in pixels if own.count() for p in (own.idxmin(), own.idxmax())})`;
    expect([...rows].filter((_, at) => !Number.isNaN(y[at]))).toEqual(await judged('kept'));
    expect([...y.filter(Number.isFinite)]).toEqual(await judged('line[kept]'));
    expect(rows).toContain(777_777);
    expect(y.filter(Number.isNaN)).toHaveLength(1);
    expect(rest).toMatchObject({ count: 1_000_001, skipped: 2502, xExtent: [0, 1_000_000] });
  });

  test('thinned out by the kernel is the line of a plain read', async () => {
    await py`
      n = 300_000
      times = pd.Series(pd.date_range("2020", periods=n, freq="7s")).mask(r.random(n) < 0.01)
      pd.DataFrame({"t": times, "wild": r.normal(size=n).astype("f4"), "steps": r.integers(0, 9, n).astype("u1"),
                    "y": np.where(r.random(n) < 0.3, np.nan, r.normal(size=n)), "n": r.integers(-99, 99, n)}
        ).to_hdf("mixed.h5", key="df", format="table", data_columns=True, index=False)`;
    const mixed = await startEngine().open(at('mixed.h5'));
    const { view } = source('/df');
    await mixed.request('select', { view, id: 's', where: 'n > 0', sort: [] });

    const outline = vi.spyOn(addon().Scan.prototype, 'outline');
    onTestFinished(() => outline.mockRestore());
    const [start, minute] = [Date.UTC(2020, 0, 2), 60_000];
    for (const [y, x, more] of [
      [4, 1, { errors: source('/df', 3) }],
      [4, 1, { window: [start, start + 5000 * minute], yScale: 'log' }],
      [5, 1, { window: [start, start + 60 * minute] }],
      [1, 2, { window: [-1, 2] }],
      [2, 5, {}],
      [3, undefined, { window: [1000.5, 250_000] }],
    ]) {
      for (const selection of [undefined, 's']) {
        const wishes = { ...linear, pixels: 300, ...more, x: x && source('/df', x) };
        const plot = () =>
          mixed.request('plotLine', { ...wishes, y: source('/df', y, { selection }) });
        const thinned = await plot();
        expect(outline).toHaveResolved();
        outline.mockRejectedValue(new Error('the kernel gives up'));
        expect(thinned).toEqual(await plot());
        outline.mockReset();
      }
    }
  });

  test('has every point of a narrow window, and one beyond each edge', async () => {
    const { y, isReduced } = await line({ window: [777_770.5, 777_780.5] });
    expect([...y]).toEqual(await judged('line[777_770:777_782]'));
    expect(isReduced).toBe(false);
  });

  test('leaves out what a log scale cannot show, and draws constant data', async () => {
    const signs = await line({ y: source('/signs'), yScale: 'log' });
    expect([[...signs.y], signs.skipped]).toEqual([[NaN, NaN, 10, 100], 2]);
    expect(new Set((await line({ y: source('/flat') })).y)).toEqual(new Set([-3]));
  });

  test('against a column in no order spans all of it', async () => {
    const { xExtent, count } = await line({ x: source('/df', 1), y: source('/df', 3) });
    expect([...xExtent, count]).toEqual(await judged('[df.x.min(), df.x.max(), len(df)]'));
  });

  test.each([
    ['day', 'mean', 'D'],
    ['month', 'sum', 'MS'],
    ['year', 'count', 'YS'],
  ])('is resampled by %s in its own time zone, as pandas does', async (period, aggregate, rule) => {
    const resample = { period, aggregate };
    const { x, y } = await line({ x: source('/df'), y: source('/df', 2), resample });
    await py`by = df.y.resample("${rule}").${aggregate}()`;
    expect([...y]).toEqual(near(await judged('by')));
    expect([...x]).toEqual(await judged('by.index.tz_localize(None).as_unit("ms").asi8'));
  });

  test('follows a filter and an unsaved edit', async () => {
    await file.edit({ op: 'set', path: '/df', row: 7, column: 'votes', value: 1000 });
    const { view } = source('/df');
    await ask('select', { view, id: 's', where: 'votes > 18', sort: [] });
    const { rows, y } = await line({ y: source('/df', 3, { selection: 's' }) });
    await file.request('undo');

    await py`votes = df.votes.to_numpy().copy(); votes[7] = 1000`;
    expect([[...rows], [...y]]).toEqual(
      await judged('[np.flatnonzero(votes > 18), votes[votes > 18]]'),
    );
  });

  test('has a readout with every digit', async () => {
    const texts = await ask('plotTexts', { sources: [source('/big')], rows: [0] });
    expect(texts).toEqual([['9223372036854775809']]);
  });
});

test('a histogram and a density map count as NumPy does', async () => {
  const histogram = (y, bins) => ask('plotHistogram', { y, xScale: 'linear', bins });
  const { counts, edges } = await histogram(source('/line'), 60);
  await py`counts, edges = np.histogram(line[np.isfinite(line)], 60)`;
  expect([[...counts], [...edges]]).toEqual([await judged('counts'), near(await judged('edges'))]);
  expect([...(await histogram(source('/df', 3), 60)).counts]).toEqual(
    await judged('np.bincount(df.votes - df.votes.min())'),
  );

  const sources = { x: source('/df', 1), y: source('/df', 2) };
  const window = { x: [-2, 2], y: [-1, 3] };
  const { density } = await ask('plotScatter', {
    ...{ ...sources, ...linear, window, width: 16, height: 8 },
  });
  expect([...density]).toEqual(
    await judged('np.histogram2d(df.y, df.x, (8, 16), [(-1, 3), (-2, 2)])[0].ravel()'),
  );
});

describe('an image', () => {
  const plane = { rowAxis: 1, columnAxis: 2, at: [2, 0, 0] };
  const { view } = source('/stack', 0, { plane });
  const whole = { view, rows: span(0, 301), columns: span(0, 203), width: 500, height: 500 };
  const tile = async (more) => [
    ...(await ask('plotTile', { ...whole, pooling: 'mean', ...more })).values,
  ];

  test('comes whole, turned, or in part', async () => {
    expect(await tile()).toEqual(await judged('stack[2].ravel()'));
    const turned = { ...view, plane: { rowAxis: 2, columnAxis: 0, at: [0, 7, 0] } };
    expect(await tile({ view: turned, rows: span(60, 10), columns: span(1, 9) })).toEqual(
      await judged('stack[1:, 7, 60:70].T.ravel()'),
    );
  });

  test('is reduced to the screen', async () => {
    await py`
      blocks = np.pad(stack[2] * 1.0, [(0, 3), (0, 1)], constant_values=np.nan).reshape(76, 4, 68, 3)`;
    const small = { width: 100, height: 100 };
    expect(await tile(small)).toEqual(near(await judged('np.nanmean(blocks, (1, 3)).ravel()')));
    expect(await tile({ ...small, pooling: 'max' })).toEqual(
      await judged('np.nanmax(blocks, (1, 3)).ravel()'),
    );
    expect(await tile({ ...small, pooling: 'first' })).toEqual(
      await judged('stack[2, ::4, ::3].ravel()'),
    );
  });

  test('of complex values shows amplitude or phase', async () => {
    const { view } = source('/wave');
    expect(await tile({ view })).toEqual(near(await judged('abs(wave).ravel()')));
    expect(await tile({ view, part: 'phase' })).toEqual(
      near(await judged('np.angle(wave).ravel()')),
    );
  });

  test('gives a profile, and the figures of a region', async () => {
    const ends = { from: { row: 290, column: 3 }, to: { row: 90, column: 200 } };
    const { values } = await ask('plotProfile', { view, ...ends });
    expect([...values]).toEqual(
      await judged(
        'stack[2, np.arange(290, 89, -1), np.floor(3.5 + np.arange(201) / 200 * 197).astype(int)]',
      ),
    );

    const region = await ask('plotRegion', { view, rows: span(10, 100), columns: span(60, 7) });
    await py`part = stack[2, 10:110, 60:67]`;
    expect(Object.values(region)).toEqual(
      near(
        await judged('[part.size, part.sum(), part.mean(), part.std(), part.min(), part.max()]'),
      ),
    );
  });
});

describe('axes', () => {
  const hints = (path, of = file) => of.request('plotHints', { path, mode: 'auto' });

  test('come from dimension scales, names and units', async () => {
    expect(await hints('/stack')).toMatchObject({
      label: 'Intensity (counts)',
      axes: [{ label: 'time (s)', values: Float64Array.of(0.5, 1.5, 2.5) }, {}, {}],
    });
  });

  test("come from NeXus' default plot, in the new style and the old", async () => {
    expect(await hints('/')).toMatchObject({
      path: '/second/data/I',
      errors: '/second/data/I_errors',
      axes: [{ label: 'q' }],
      auxiliary: [{ path: '/second/data/monitor' }],
    });
    expect(await hints('/first')).toMatchObject({
      path: '/first/data/monitor',
      axes: [{ label: 'I' }],
    });
  });

  test.skipIf(!corpus).each([
    ['nexpy+nexpy/writer_1_3.hdf5', '/Scan/data/counts', ['two_theta (degrees)']],
    ['nexpy+nexpy/example.nxs', '/entry/data/signal', ['y', 'x']],
    [
      'nexpy+nexpy/chopper.nxs',
      '/entry/data/data',
      ['Polar Angle [degrees]', 'Time-of-Flight [microseconds]'],
    ],
    [
      'HDFGroup+hdfview/bug0524_trics2003n006480.hdf',
      '/frame0000/detector1/counts',
      ['x (mm)', 'y (mm)'],
    ],
    ['NCAS-CMS+pyfive/issue23_A.nc', '/q', ['lat (degrees_north)', 'lon (degrees_east)']],
    ['Unidata+netcdf4-python/issue671.nc', '/soil_moisture', ['numRows', 'numCells']],
  ])('of %s are labelled', async (name, path, labels) => {
    const found = await hints('/', await startEngine().open(join(corpus, name)));
    expect([found.path, ...found.axes.map(({ label }) => label)]).toEqual([path, ...labels]);
  });
});
