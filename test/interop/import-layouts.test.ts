import { describe, expect, it } from 'vitest';
import { hashOf, startEngine } from '../engine';
import { workshop } from './workshop';

const { at, py, oldPy, write, done, refused, run } = workshop();

const HEAD = 'id,site,km/h,at,ok,note\n';
write(
  'a.csv',
  `${HEAD}1,north,1.5,2024-01-01,true,nan\n2,south,,2024-01-02,false,\n3,north,3.5,2024-01-03,true,é\n`,
);
write('b.csv', `${HEAD}4,a far longer name,4,2024-01-04,false,007\n5,south,5,2024-01-05,true,\n`);

const FRAME = `frame = pd.DataFrame({"id": [1, 2, 3], "site": ["north", "south", "north"], "km/h": [1.5, np.nan, 3.5], "at": pd.date_range("2024-01-01", periods=3, unit="ns"), "ok": [True, False, True], "note": ["nan", np.nan, "é"]})`;

describe('a pandas table', () => {
  it.each([
    ['', 'frame'],
    ['id', 'frame.set_index("id")'],
    ['site', 'frame.set_index("site")'],
    ['at', 'frame.set_index("at")'],
    ['km/h', 'frame.set_index("km/h")'],
    ['site,at', 'frame.set_index(["site", "at"])'],
  ])(
    'with the index "%s" can be queried and appended to by pandas 2 and 3',
    async (index, expected) => {
      for (const [version, python] of [py, oldPy].entries()) {
        const file = `${index.replace('/', '')}${version}.h5`;
        await done('import', './a.csv', `./${file}`, '/t', '--index', index);
        await done(
          'import',
          './a.csv',
          `./${file}`,
          '/fixed',
          '--index',
          index,
          '--layout',
          'pandas-fixed',
          '--compression',
          'gzip',
        );
        await python`
        ${FRAME}
        expected = ${expected}
        same(pd.read_hdf("${file}", "fixed"), expected)
        same(pd.read_hdf("${file}", "t", where="ok == True"), expected[expected.ok])
        expected.to_hdf("${file}", key="t", append=True)
        same(pd.read_hdf("${file}", "t"), pd.concat([expected, expected]))`;
      }
    },
  );

  it('gets the chosen types, widths, data columns, indexes and compression', async () => {
    const flags = [
      '--type',
      'site=category',
      '--type',
      'id=int16',
      '--type',
      'at=datetime64[ns, Asia/Tokyo]',
      '--width',
      'note=40',
      '--queryable',
      'at',
      '--indexed',
      'id',
      '--compression',
      'blosc:zstd 3',
    ];
    await done('import', './a.csv', './chosen.h5', '/t', ...flags);
    await py`
      ${FRAME}
      frame = frame.astype({"site": "category", "id": "i2"}).assign(at=frame["at"].dt.tz_localize("Asia/Tokyo"))
      with pd.HDFStore("chosen.h5") as store:
          same(store.select("t", "site == 'north' & id > 1"), frame[2:])
          storer = store.get_storer("t")
          equal(sorted(storer.data_columns), ["at", "id", "note", "site"])
          equal((storer.table.filters.complib, storer.table.will_query_use_indexing("id > 1")), ("blosc:zstd", frozenset({"id"})))
          more = frame.assign(note="x" * 40)
          store.append("t", more)
          same(store["t"], pd.concat([frame, more]))`;
  });

  it('can be as wide as a thousand columns', async () => {
    await py`pd.DataFrame(np.arange(2000).reshape(2, -1)).add_prefix("c").to_csv("wide.csv", index=False)`;
    await done('import', './wide.csv', './wide.h5', '/t');
    await py`same(pd.read_hdf("wide.h5"), pd.read_csv("wide.csv"))`;
  });
});

it('writes a vaex table, a compound dataset and an array', async () => {
  await done(
    'import',
    './a.csv',
    './vaex.h5',
    '/table',
    '--layout',
    'vaex',
    '--type',
    'site=category',
  );
  const said = await done(
    'import',
    './a.csv',
    './plain.h5',
    '/rows',
    '--layout',
    'compound',
    '--compression',
    'gzip',
  );
  expect(said).toMatch(
    /"at" has times, .* ISO 8601 text[^]*"note" has gaps, which become empty text/,
  );
  write('numbers.csv', 'a,b\n1,2.5\n3,4\n');
  await done('import', './numbers.csv', './plain.h5', '/array', '--layout', 'array');
  expect(await refused('import', './a.csv', './plain.h5', '/no', '--layout', 'array')).toContain(
    'the column "site" is text',
  );

  await oldPy`
    got = vaex.open("vaex.h5")
    equal((got.site.tolist(), got.note.tolist(), got["km/h"].tolist()), (["north", "south", "north"], ["nan", None, "é"], [1.5, None, 3.5]))
    same_array(got["at"].to_numpy(), np.arange("2024-01-01", "2024-01-04", dtype="M8[D]").astype("M8[ns]"))
    with h5py.File("plain.h5") as file:
        equal(file["rows"][2].tolist(), (3, b"north", 3.5, b"2024-01-03T00:00:00.000000000", True, "é".encode()))
        same_array(file["array"][:], np.array([[1, 2.5], [3, 4]]))`;
});

describe('appending', () => {
  it.each(['pandas', 'pandas-fixed', 'vaex', 'compound'])(
    'to %s gives what one import of both files does',
    async (layout) => {
      const file = `./append-${layout}.h5`;
      const flags = ['--layout', layout, '--type', 'at=text'];
      await done('import', './a.csv', './b.csv', file, '/both', ...flags);
      await done('import', './a.csv', file, '/t', ...flags);
      await done('import', './b.csv', file, '/t', '--append');
      const [both, appended] = [
        await run('cat', file, '/both', '--format', 'jsonl'),
        await run('cat', file, '/t', '--format', 'jsonl'),
      ];
      expect(appended.stdout).toBe(both.stdout);
      expect(appended.stdout).toContain('"note":"007"');
    },
  );

  it("to pandas' own table keeps it right, and checks the columns first", async () => {
    await py`
      ${FRAME}
      frame = frame.assign(note=["x", None, "y"]).rename(columns={"km/h": "speed"})
      frame.to_hdf("own.h5", key="t", format="table", data_columns=["id"])
      more = frame.assign(id=[7, 8, 9], site="a longer name")
      more[list(more)[::-1]].to_csv("more.csv", index=False)
      more.drop(columns="ok").to_csv("less.csv", index=False)
      more.assign(other=1).to_csv("extra.csv", index=False)
      more.assign(id=[7, 8.5, 9]).to_csv("float.csv", index=False)`;
    const before = hashOf(at('own.h5'));
    expect(await refused('import', './less.csv', './own.h5', '/t', '--append')).toContain(
      'the source lacks the column "ok"',
    );
    expect(await refused('import', './extra.csv', './own.h5', '/t', '--append')).toContain(
      'the table has no column "other"',
    );
    expect(await refused('import', './float.csv', './own.h5', '/t', '--append')).toContain(
      'line 3, column "id": "8.5" cannot be read as i64',
    );
    expect(await refused('import', './more.csv', './own.h5', '/t')).toContain('already exists');
    expect(hashOf(at('own.h5'))).toBe(before);

    expect(await done('import', './more.csv', './own.h5', '/t', '--append')).toContain(
      '"site" was widened from 5 to 13 bytes',
    );
    await py`
      whole = pd.concat([frame, more], ignore_index=True)
      same(pd.read_hdf("own.h5"), whole)
      same(pd.read_hdf("own.h5", where="id > 7"), whole[4:])`;
  });
});

it('splits a table by columns as append_to_multiple does, and appends to the set', async () => {
  const flags = ['--split', '/speeds=km/h', '--drop-empty-parts'];
  await done('import', './a.csv', './split.h5', '/t', '--index', 'id', ...flags);
  await done('import', './a.csv', './split.h5', '/t', '--append', '--drop-empty-parts');
  await py`
    ${FRAME}
    frame = frame.set_index("id")
    with pd.HDFStore("theirs.h5") as theirs, pd.HDFStore("split.h5") as ours:
        for _ in range(2): theirs.append_to_multiple({"t": None, "speeds": ["km/h"]}, frame, "t", dropna=True, nan_rep="gap")
        same(ours.select_as_multiple(["t", "speeds"], "index > 0", "t"), theirs.select_as_multiple(["t", "speeds"], "index > 0", "t"), check_like=True)`;
});

describe('in the window', () => {
  async function opened(name) {
    await done('new', `./${name}`);
    const engine = startEngine();
    return { engine, document: await engine.open(at(name)) };
  }

  it('is one edit that can be undone, of files that the user picked', async () => {
    const { engine, document } = await opened('window.h5');
    const [before, edit] = [
      hashOf(at('window.h5')),
      { op: 'import', path: '/t', sources: [at('a.csv')] },
    ];
    await expect(document.edit(edit)).rejects.toThrow('was not chosen in this window');
    await expect(
      document.request('previewImport', { path: '/t', sources: edit.sources, options: {} }),
    ).rejects.toThrow('was not chosen');

    await engine.request('offerFiles', { files: edit.sources });
    const { history } = await document.edit(edit);
    expect(history.steps).toMatchObject([{ description: 'Import a.csv: 3 rows' }]);
    expect(await document.rows('/t')).toHaveLength(3);
    await document.request('undo');
    await expect(document.rows('/t')).rejects.toThrow();
    expect(hashOf(at('window.h5'))).toBe(before);
    await document.request('close');
  });

  it('reports progress, and changes nothing when it is cancelled', async () => {
    const { engine, document } = await opened('cancel.h5');
    write('long.csv', `a,b\n${'12345,some text\n'.repeat(3_000_000)}`);
    await engine.request('offerFiles', { files: [at('long.csv')] });

    const controller = new AbortController();
    const edit = { op: 'import', path: '/t', sources: [at('long.csv')] };
    const importing = document.request(
      'edit',
      { edit },
      { signal: controller.signal, onProgress: () => controller.abort() },
    );
    await expect(importing).rejects.toMatchObject({ code: 'cancelled' });
    expect(await document.edit({ op: 'createGroup', path: '/t' })).toMatchObject({ unsaved: 1 });
    await document.request('close');
  });
});
