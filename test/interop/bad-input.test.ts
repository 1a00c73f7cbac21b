import { chmodSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { h5desk, scratchFolder, startEngine } from '../engine';
import { python, withH5py } from '../python';

const scratch = scratchFolder();
const good = join(scratch, 'good.h5');

const writeNetcdf3 = (file) =>
  python(
    'import sys, netCDF4\nnetCDF4.Dataset(sys.argv[1], "w", format="NETCDF3_CLASSIC").close()',
    [file],
  );

beforeAll(() => {
  withH5py(
    good,
    'w',
    'f["x"] = [1, 2]\nf.create_dataset("packed", data=np.arange(9000), chunks=(9000,), compression="gzip")',
  );
});

it.each([
  ['missing', () => undefined, 'there is no such file or folder'],
  ['empty', (file) => writeFileSync(file, ''), 'the file is empty'],
  [
    'cut off',
    (file) => writeFileSync(file, readFileSync(good).subarray(0, 3000)),
    'cut off (truncated): it has only 3,000 of its',
  ],
  [
    'cut off in its signature',
    (file) => writeFileSync(file, readFileSync(good).subarray(0, 5)),
    'cut off',
  ],
  ['a folder', (file) => mkdirSync(file), 'it is a folder'],
  [
    'HDF4',
    (file) => writeFileSync(file, Buffer.from('0e03130100100000', 'hex')),
    'it is an HDF4 file',
  ],
  ['netCDF-3', writeNetcdf3, 'it is a netCDF-3 file'],
  ['text', (file) => writeFileSync(file, 'a,b\n1,2\n'), 'it is not an HDF5 file'],
])(
  'a file that is %s gets a message with the cause, and spoils no other',
  async (name, make, cause) => {
    const file = join(scratch, name);
    make(file);
    const engine = startEngine();
    const open = await engine.open(good);

    await expect(engine.open(file)).rejects.toThrow(cause);
    await expect(engine.open(file, { safeMode: true })).rejects.toThrow(cause);
    expect(await h5desk(['ls', file])).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining(cause),
    });

    expect(await open.rows('/x')).toEqual([[1n], [2n]]);
  },
);

it('a file that may not be read says so', async () => {
  const file = join(scratch, 'secret.h5');
  writeFileSync(file, readFileSync(good), { mode: 0 });
  chmodSync(scratch, 0o755);

  // Root may read anything, so it acts as nobody for this one command.
  const isRoot = process.geteuid() === 0;
  if (isRoot) process.seteuid(65_534);
  const { stderr } = await h5desk(['ls', file]).finally(() => isRoot && process.seteuid(0));

  expect(stderr).toBe(`h5desk: Cannot open ${file}: permission denied\n`);
});

it('a damaged chunk is an error in its own place', async () => {
  const file = join(scratch, 'damaged.h5');
  const bytes = readFileSync(good);
  const start = Number(withH5py(good, 'r', 'print(f["packed"].id.get_chunk_info(0).byte_offset)'));
  writeFileSync(file, bytes.fill(0xff, start + 50, start + 90));

  const { status, stdout } = await h5desk(['dump', file]);

  const [, packed, x] = stdout
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect([status, packed.value, x.value]).toEqual([0, undefined, [1, 2]]);
  expect(packed.error).toContain('/packed: the values cannot be read');
});

it('a request that does not fit its schema is refused', async () => {
  const document = await startEngine().open(good);
  const asking = document.request('listGroup', {
    path: '/',
    order: 'natural',
    storage: false,
    start: -1,
    count: 1,
  });
  await expect(asking).rejects.toThrow('Bad request listGroup');
});
