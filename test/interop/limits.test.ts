/** Just past each limit of docs/limits.md that a command can reach, under a cap on memory and time. */
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { dist } from '../../scripts/setup/locations.mjs';
import { workshop } from './workshop';

const { py, at, write, done } = workshop('import pickle; from astropy.io import fits');
const CAP = process.platform === 'linux' ? ['prlimit', '--data=1500000000'] : [];

beforeAll(
  () => py`
    with h5py.File("large.h5", "w") as f:
        f.create_dataset("cell", (1,), f"S{2**30 + 1}")
        nested = h5py.h5t.STD_I8LE
        for _ in range(33): nested = h5py.h5t.array_create(nested, (1,))
        h5py.h5d.create(f.id, b"nested", nested, h5py.h5s.create_simple((1,)))
        f["link_0"] = [1]
        for at in range(17): f[f"link_{at + 1}"] = h5py.SoftLink(f"/link_{at}")
        f["virtual_0"] = [1]
        for at in range(17):
            layout = h5py.VirtualLayout((1,), "i8")
            layout[:] = h5py.VirtualSource(".", f"virtual_{at}", (1,))
            f.create_virtual_dataset(f"virtual_{at + 1}", layout)
        for name, shape in {"million": (1, 1_000_001), "sql": (1, 20_001), "export": (1, 100_001), "sqlite": (1, 2001), "fits": (1, 1000),
                            "rows": (1_048_576,), "sheet": (1, 16_385)}.items():
            f.create_dataset(name, shape, "u1")
        f["text"] = ["x" * 32_768]
        f["plain"] = [1]
        for at in range(2001): f[f"group/{at}"] = [1]
    open("line.csv", "w").write("a\n" + "x" * (2**26 + 1) + "\n")
    open("record.jsonl", "w").write('{"a":"' + "x" * 2**27 + '"}\n')
    open("keys.jsonl", "w").write(json.dumps({str(at): 1 for at in range(10_001)}) + "\n")
    np.save("wide.npy", np.zeros((1, 20_001), "u1"))
    np.lib.format.open_memmap("turned.npy", "w+", "u1", (2**28 + 1, 2), fortran_order=True).flush()
    fits.BinTableHDU.from_columns([fits.Column("a", "4097B", array=np.zeros((1, 4097)))]).writeto("field.fits")`,
);

const script = (command) => () => (
  write('script', command),
  ['edit', 'large.h5', 'script', '--dry-run']
);
const set = (value) => script(`{"op":"set","path":"/plain","index":[0],"value":${value}}`);
const deleting = (where) => script(JSON.stringify({ op: 'deleteRows', path: '/plain', where }));

test.each([
  ['cat large.h5 /cell', '1 GiB'],
  ['cat large.h5 /nested', '32'],
  ['cat large.h5 /link_17', '16'],
  ['cat large.h5 /virtual_17', '16'],
  ['cat large.h5 /million', '1000000'],
  ['cat large.h5 /group', '2000'],
  ['sql large.h5 FROM"/sql"', '20000'],
  ['export large.h5 /export out.csv', '100000'],
  ['export large.h5 /sqlite out.sqlite', '2000'],
  ['export large.h5 /fits out.fits', '999'],
  ['export large.h5 /rows out.xlsx', '1048575'],
  ['export large.h5 /sheet out.xlsx', '16384'],
  ['export large.h5 /text out.xlsx', '32767'],
  ['import line.csv out.h5 /df', '64 MiB'],
  ['import record.jsonl out.h5 /df', '128 MiB'],
  ['import keys.jsonl out.h5 /df', '10000'],
  ['import wide.npy out.h5 /df --layout pandas', '20000'],
  ['import turned.npy out.h5 /df --layout pandas', '512 MiB'],
  ['import field.fits out.h5 /df', '4096'],
  ['cat {1..100001}.h5 /df', '100000'],
  [
    script(
      '{"op":"createDataset","path":"/x","type":"uint8","shape":[1073741825],"chunks":[1073741825]}',
    ),
    '1 GiB',
  ],
  [set('['.repeat(66) + ']'.repeat(66)), '64 levels'],
  [set('1'.repeat(12_001)), '12000'],
  [deleting('('.repeat(201) + 'value > 0' + ')'.repeat(201)), '200'],
  [deleting('value > 0'.padEnd(10_000_001)), '10000000'],
])('case %# is refused, naming $1', (words, limit) => {
  const [program, ...args] = [
    ...CAP,
    process.execPath,
    join(dist, 'cli.cjs'),
    ...(typeof words === 'string' ? words.split(' ') : words()),
  ];
  const { status, stderr } = spawnSync(program, args, {
    cwd: at('.'),
    encoding: 'utf8',
    timeout: 60_000,
    maxBuffer: 2 ** 26,
  });
  expect([status, stderr.replace(/(\d),(?=\d{3})/g, '$1').slice(0, 2000)]).toEqual([
    2,
    expect.stringContaining(limit),
  ]);
});

test('a text longer than any attribute is no limit', async () => {
  write('long.csv', `a\n${'x'.repeat(70_000)}\n`);
  await done('import', './long.csv', './long.h5', '/df');
  await py`equal(pd.read_hdf("long.h5").a[0], "x" * 70_000)`;
});
