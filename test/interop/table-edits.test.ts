/** Edits of rows and columns, judged by PyTables and vaex. frame-edits has those of pandas. */
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { applyAll, expectRefused, scratchFolder } from '../engine';
import { python, pythonModule, withH5py } from '../python';

const scratch = scratchFolder();
const at = (path, ...commands) => commands.map((command) => ({ path, ...command }));
const lines = (code, args, environment = 'main') =>
  python(code, args, { environment }).trimEnd().split('\n');

function copyOf(name, suffix) {
  copyFileSync(join(scratch, name), join(scratch, `${suffix}-${name}`));
  return join(scratch, `${suffix}-${name}`);
}

describe('PyTables', () => {
  const OPEN = 'import sys, tables, numpy as np\nf = tables.open_file(sys.argv[1], "a")\n';
  beforeAll(() => void pythonModule('makers.pytables', [join(scratch, 'pytables.h5')]));

  it.each(['little', 'big'])('reads, queries and appends to a %s-endian table', async (name) => {
    const file = copyOf('pytables.h5', name);
    await applyAll(
      file,
      ...at(
        name,
        { op: 'deleteRows', where: 'name == "fu"' },
        {
          op: 'insertRows',
          row: 1,
          rows: [{ name: 'four', flag: true, second: '1970-01-01T00:01:00', 'place.x': 9 }],
        },
        { op: 'addColumn', name: 'twice', expression: '`place.x` * 2' },
        { op: 'addColumn', name: 'loud', expression: 'upper(name)' },
        { op: 'addColumn', name: 'yes', value: true },
        { op: 'renameColumn', column: 'second', to: 'when' },
        { op: 'retypeColumn', column: 'flag', type: 'int16' },
        { op: 'widenColumn', column: 'name', width: 6 },
        { op: 'set', row: 0, column: 'name', value: 'sixsix' },
        { op: 'dropColumn', column: 'wave' },
        { op: 'reorderColumns', columns: ['place', 'yes'] },
      ),
    );

    const code = `${OPEN}t = f.root.${name}
print(t.colnames, t.nrows, t.attrs.NROWS, t.coldflts["colour"] == t.get_enum("colour")["red"])
print(*(t.col(name).tolist() for name in ("name", "loud", "flag", "yes")))
print(t.col("twice") == t.col("place/x") * 2, t.col("instant")[2], t.col("grid")[3].tolist())
print(bool(t.cols.when.index.dirty), t.get_where_list("when == 60"))
t.append(t[1:2]); t.flush()
print(bool(t.cols.when.index.dirty), t.get_where_list("when == 60"))
f.close()`;
    expect(lines(code, [file])).toEqual([
      "['place', 'yes', 'name', 'flag', 'when', 'instant', 'colour', 'grid', 'twice', 'loud'] 4 4 True",
      "[b'sixsix', b'four', b'ful', b'full'] [b'F', b'FOUR', b'FUL', b'FULL'] [0, 1, 0, 1] [True, True, True, True]",
      '[ True  True  True  True] -1.25 [[3, 0], [0, 3]]',
      'True [1]',
      'False [1 4]',
    ]);
  });

  it.each(['zlib', 'blosc:lz4', 'blosc2:zstd', 'bzip2'])(
    'reads many rows that were moved under %s',
    async (library) => {
      const file = join(scratch, `${library.replace(':', '-')}.h5`);
      const rows = `rows = np.rec.fromarrays([np.arange(400_000), np.arange(400_000) % 7 / 2], names="n,x")\n`;
      lines(
        `${OPEN}${rows}f.create_table("/", "t", rows, filters=tables.Filters(1, "${library}")).cols.n.create_index(); f.close()`,
        [file],
      );

      await applyAll(
        file,
        ...at(
          't',
          { op: 'deleteRows', where: 'x > 2' },
          { op: 'insertRows', row: 3, rows: [{ n: -1, x: 0 }] },
          { op: 'addColumn', name: 'y', expression: 'n + x' },
          { op: 'retypeColumn', column: 'n', type: 'int32' },
          { op: 'move', to: 'g/u' },
        ),
      );

      const code = `${OPEN}${rows}rows = np.insert(rows[rows.x <= 2], 3, (-1, 0)); t = f.root.g.u
print(t.filters.complib, (t.col("n") == rows.n).all(), (t.col("y") == rows.n + rows.x).all())
t.reindex_dirty()
print(t.will_query_use_indexing("n < 0") == {"n"}, t.get_where_list("n < 0")); f.close()`;
      expect(lines(code, [file])).toEqual([`${library} True True`, 'True [3]']);
    },
  );

  it('reads arrays whose rows or storage changed', async () => {
    const file = copyOf('pytables.h5', 'arrays');
    await applyAll(
      file,
      { op: 'appendRows', path: 'texts', rows: [{ value: 'new' }] },
      { op: 'deleteRows', path: 'numbers', stop: 1 },
      { op: 'deleteRows', path: 'flags', stop: 1 },
      { op: 'convert', path: 'flags', compression: 'gzip' },
      { op: 'resize', path: 'cube', shape: [1, 1, 5] },
      { op: 'delete', path: 'little' },
    );

    const code = `${OPEN}r = f.root
print(r.texts[3], [row.tolist() for row in r.numbers], type(r.flags).__name__, r.flags[0], r.cube[:], list(r._v_hidden)); f.close()`;
    expect(lines(code, [file])).toEqual([
      "new [[], [3]] CArray [False  True False] [[[0 1 2 3 0]]] ['_i_big']",
    ]);
  });

  it('is spared what it could not read', () =>
    expectRefused(copyOf('pytables.h5', 'refused'), [
      [{ op: 'addColumn', path: 'big', name: 'a/b' }, 'PyTables allows no column named "a/b"'],
      [{ op: 'dropColumn', path: 'big', column: 'place.x' }, 'a part of the field "place"'],
      [
        { op: 'retypeColumn', path: 'big', column: 'name', type: 'S2' },
        '/big row 2: "ful" takes 3 bytes',
      ],
      [{ op: 'convert', path: 'big', chunks: null }, 'a PyTables Table must have chunks'],
      [{ op: 'delete', path: '_i_big/second/sorted' }, 'part of the PyTables index'],
    ]));
});

describe('vaex', () => {
  const OPEN = `import sys, vaex, numpy as np
def columns(path, **options):
    frame = vaex.open(path, **options)
    return {name: frame[name].tolist() for name in frame.get_column_names()}
new = columns(sys.argv[1])
`;
  beforeAll(() => void pythonModule('makers.vaex_frames', [scratch], { environment: 'vaex' }));

  it.each(['little.hdf5', 'big.hdf5'])('reads the rows of %s, with their gaps', async (name) => {
    const file = copyOf(name, 'rows');
    const given = {
      words: 'né',
      bitmap: 7.5,
      masked: 8,
      n_i2: null,
      dictionary: 'x',
      time_s: '2020-01-02T00:00:00',
    };
    await applyAll(
      file,
      ...at(
        'table',
        { op: 'deleteRows', where: 'words == "fan" | n_i2 > 1400' },
        { op: 'deleteRows', start: 2, stop: 3 },
        { op: 'insertRows', row: 1, rows: [given, { dictionary: 'y' }] },
      ),
    );

    const code = `${OPEN}old = columns(sys.argv[2])
print([name for name in old if new[name][:1] + new[name][3:] != [old[name][row] for row in (1, 2, 4, 5, 7, 8, 9)]])
for row in (1, 2): print(*(new[name][row] for name in ${JSON.stringify(Object.keys(given))}))`;
    expect(lines(code, [file, join(scratch, name)], 'vaex')).toEqual([
      '[]',
      'né 7.5 8 None x 2020-01-02 00:00:00',
      'None None None 0 y None',
    ]);
  });

  it('reads new, renamed, retyped and reordered columns, and text of another length', async () => {
    const file = copyOf('little.hdf5', 'columns');
    await applyAll(
      file,
      ...at(
        'table',
        { op: 'addColumn', name: 'half/masked', expression: 'masked // 2' },
        { op: 'addColumn', name: 'loud', expression: 'upper(words)' },
        { op: 'addColumn', name: 'later', expression: 'time_ms + span' },
        { op: 'renameColumn', column: 'not a name!', to: 'count' },
        { op: 'retypeColumn', column: 'n_f8', type: 'int32' },
        { op: 'retypeColumn', column: 'dictionary', type: 'text' },
        { op: 'replace', column: 'words', find: 'fan', with: 'a longer one' },
        { op: 'dropColumn', column: 'n_u8' },
        { op: 'reorderColumns', columns: ['loud', 'count'] },
      ),
    );

    const code = `${OPEN}print(list(new)[:3], list(new)[-2:], "n_u8" in new, vaex.open(sys.argv[1]).dataset.units["n_f8"])
print(*(new[name][:3] for name in ("half/masked", "loud", "n_f8", "dictionary", "words")), new["later"][1], new["later"][2])`;
    expect(lines(code, [file], 'vaex')).toEqual([
      "['loud', 'count', 'words'] ['half/masked', 'later'] False km / s",
      "[0, None, 1001] ['FAN', None, 'É日本'] [0, 143, 286] ['fan', 'none', 'é日本'] ['a longer one', None, 'é日本'] None 1970-01-01 00:00:04.004000",
    ]);
  });

  it('gets a new column without a change to any other', async () => {
    const file = copyOf('little.hdf5', 'untouched');
    const places = `places = {}
f.visititems(lambda name, d: places.update({name: (d.id.get_offset(), d[()].tobytes())}) if isinstance(d, h5py.Dataset) and "/r/" not in name else None)
print(places)`;
    const before = withH5py(file, 'r', places);

    await applyAll(file, { op: 'addColumn', path: 'table', name: 'r', expression: 'n_f8 * 2' });

    expect(withH5py(file, 'r', places)).toBe(before);
  });

  it('reads its first format after the same edits', async () => {
    const file = copyOf('version-1.hdf5', 'old');
    await applyAll(
      file,
      ...at(
        'data',
        { op: 'deleteRows', start: 2 },
        { op: 'addColumn', name: 'b', expression: 'a + 0.5' },
        { op: 'renameColumn', column: 'z', to: 'y' },
        { op: 'dropColumn', column: 'm' },
      ),
    );
    expect(lines(`${OPEN}print(new)`, [file], 'vaex')).toEqual([
      "{'y': [0, 122], 'a': [0, 97], 'b': [0.5, 97.5]}",
    ]);
  });

  it('is spared what it could not read', () =>
    expectRefused(copyOf('little.hdf5', 'refused'), [
      [
        { op: 'convert', path: 'table/columns/masked/data', compression: 'gzip' },
        'can have no chunks',
      ],
      [
        { op: 'resize', path: 'table/columns/n_f8/data', shape: [3] },
        'its rows are part of the vaex table',
      ],
      [
        { op: 'appendRows', path: 'table/columns/n_f8/data', rows: [{}] },
        'this would break the vaex table',
      ],
      [{ op: 'addColumn', path: 'table', name: 'a,b' }, 'a name cannot hold one'],
    ]));
});

describe('a new table', () => {
  const columns = Object.entries({
    x: 'float32',
    n: 'uint64',
    word: 'text',
    flag: 'bool',
    when: 'datetime64[ns]',
  }).map(([name, type]) => ({ name, type }));
  const rows = [{ x: 1.5, n: 2, word: 'né', flag: true, when: '2020-01-02T00:00:00' }, {}];
  const made = async (layout, path, name) => {
    const file = join(scratch, `new-${name}.h5`);
    withH5py(file, 'w', '');
    await applyAll(
      file,
      ...at(path, { op: 'createTable', layout, columns }, { op: 'appendRows', rows }),
    );
    return file;
  };

  it.each(
    ['pandas', 'pandas-fixed'].flatMap((layout) => [
      [layout, 'main'],
      [layout, 'vaex'],
    ]),
  )('is a %s frame for the pandas of the %s environment', async (layout, environment) => {
    const code = `import sys, pandas as pd
store = pd.HDFStore(sys.argv[1]); frame = store["a/b"]
print(frame.to_csv(lineterminator=" "), *frame.dtypes.drop("word"))
if store.get_storer("a/b").is_table:
    store.append("a/b", frame)
    assert len(store.select("a/b", "word == 'né' & x > 1")) == 2
store.close()`;
    expect(lines(code, [await made(layout, 'a/b', layout + environment)], environment)).toEqual([
      ',x,n,word,flag,when 0,1.5,2,né,True,2020-01-02 1,,0,,False,  float32 uint64 bool datetime64[ns]',
    ]);
  });

  it('is a table for vaex', async () => {
    const code =
      'import sys, vaex\nframe = vaex.open(sys.argv[1])\nprint(*(frame[name].tolist() for name in ("x", "n", "word", "flag")), frame.when.to_numpy())';
    expect(lines(code, [await made('vaex', 'table', 'vaex')], 'vaex')).toEqual([
      "[1.5, nan] [2, 0] ['né', None] [True, False] ['2020-01-02T00:00:00.000000000'                           'NaT']",
    ]);
  });
});

describe('tables that share their rows', () => {
  const OPEN = 'import sys, pandas as pd\nstore = pd.HDFStore(sys.argv[1])\n';
  const SELECT = `${OPEN}print(store.select_as_multiple(["one", "two"], "a > 0", "one").to_csv(lineterminator=" ")); store.close()`;

  it('lose and gain rows together, in one step, until they are parted', async () => {
    const file = join(scratch, 'multiple.h5');
    lines(
      `${OPEN}store.append_to_multiple({"one": ["a"], "two": None}, pd.DataFrame({"a": [1, 2, 3], "b": [.1, .2, .3]}), "one"); store.close()`,
      [file],
    );
    await applyAll(
      file,
      { op: 'markSet', path: 'one', with: ['two'] },
      { op: 'copy', path: 'two', to: 'spare' },
    );

    await applyAll(
      file,
      { op: 'deleteRows', path: 'one', start: 0 },
      { op: 'undo' },
      { op: 'deleteRows', path: 'two', where: 'b == 0.2' },
      { op: 'appendRows', path: 'one', rows: [{ a: 4, b: 0.4 }] },
    );
    expect(lines(SELECT, [file])).toEqual([',a,b 0,1,0.1 2,3,0.3 3,4,0.4']);

    await applyAll(
      file,
      { op: 'unmarkSet', path: 'two' },
      { op: 'deleteRows', path: 'one', stop: 1 },
    );
    expect(
      lines(
        `${OPEN}print(*(store[key].index.tolist() for key in ("one", "two", "spare"))); store.close()`,
        [file],
      ),
    ).toEqual(['[2, 3] [0, 2, 3] [0, 1, 2]']);
    await expectRefused(file, [
      [{ op: 'markSet', path: 'one', with: ['two'] }, '/one has 2 rows and /two has 3'],
    ]);
  });
});

describe('a pandas table', () => {
  const file = join(scratch, 'levels.h5');
  const withPandas = (code) =>
    python(`import sys, pandas as pd\npath = sys.argv[1]\n${code}`, [file]).trim();

  beforeAll(
    () =>
      void withPandas(`
pd.DataFrame({("power", "active"): [1.0], ("power", "reactive"): [2.0]}).to_hdf(path, key="meter", format="table")
pd.DataFrame({"kind": pd.Categorical(["a", "b"])}).to_hdf(path, key="kinds", format="table")`),
  );

  it('with labels of several levels takes new names level by level', async () => {
    await applyAll(
      file,
      { op: 'addColumn', path: '/meter', name: 'power.v1.5', expression: 'power.active + 2' },
      { op: 'addColumn', path: '/meter', name: 'note', value: 'ok' },
      { op: 'renameColumn', path: '/meter', column: 'power.reactive', to: 'other.q' },
    );

    expect(
      withPandas(
        'df = pd.read_hdf(path, "meter")\ndf.to_hdf(path, key="meter", append=True)\nprint(pd.read_hdf(path, "meter").to_dict("list"))',
      ),
    ).toBe(
      "{('power', 'active'): [1.0, 1.0], ('other', 'q'): [2.0, 2.0], ('power', 'v1.5'): [3.0, 3.0], ('note', ''): ['ok', 'ok']}",
    );
  });

  it('keeps its categories in their places', () =>
    expectRefused(file, [
      [
        { op: 'deleteRows', path: '/kinds/meta/values_block_0/meta', start: 0, stop: 1 },
        'part of the pandas table /kinds',
      ],
    ]));
});
