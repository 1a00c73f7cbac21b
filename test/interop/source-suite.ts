/** One suite for every implementation of Source. */
import { afterAll, beforeAll, expect, it } from 'vitest';
import { typeCode } from '../../main/engine/hdf5/type-name';
import { decodeAll } from '../../main/engine/hdf5/values/decode';
import { python } from '../python';

export function writeSuiteFile(file, filter = 'hdf5plugin.Zstd()') {
  python(
    `
import sys, h5py, hdf5plugin, numpy as np
with h5py.File(sys.argv[1], "w") as f:
    runs = f.create_group("runs", track_order=True)
    for name in ("run_10", "run_2", "Run_3"): runs.create_group(name)
    cube = np.arange(120, dtype=">i2").reshape(4, 5, 6)
    f.create_dataset("cube", data=cube, chunks=(2, 2, 3), maxshape=(None, 5, 6), compression=4).attrs["units"] = "m"
    f.create_dataset("plugin", data=np.arange(500, dtype="u2"), **${filter})
    f["again"] = f["cube"]
    f["soft"] = h5py.SoftLink("/nowhere")
    f["far"] = h5py.ExternalLink("other.h5", "/y")`,
    [file],
  );
}

/** `open` gives a source over the file above. */
export function sourceSuite(open, created = ['run_10', 'run_2', 'Run_3']) {
  let source;
  beforeAll(async () => void (source = await open()));
  afterAll(() => source.close());

  it('lists a group in natural or creation order', async () => {
    expect(await source.memberNames('/runs', 'natural')).toEqual(['run_2', 'Run_3', 'run_10']);
    expect(await source.memberNames('/runs', 'creation')).toEqual(created);
  });

  it('tells links apart without following them', async () => {
    expect(await source.link('/cube')).toEqual({ kind: 'hard' });
    expect(await source.link('/soft')).toEqual({ kind: 'soft', target: '/nowhere' });
    expect(await source.link('/far')).toEqual({ kind: 'external', file: 'other.h5', target: '/y' });
    expect(await source.link('/absent')).toBeUndefined();
  });

  it('gives one address to all hard links of an object', async () => {
    const [cube, again, runs] = await Promise.all(
      ['/cube', '/again', '/runs'].map((it) => source.header(it)),
    );
    expect(again).toEqual(cube);
    expect(runs.address).not.toBe(cube.address);
  });

  it('describes a dataset', async () => {
    const description = await source.describe('/cube');

    expect(typeCode(description.type)).toBe('>i2');
    expect(description).toMatchObject({
      kind: 'dataset',
      attributeCount: 1,
      shape: [4, 5, 6],
      maxShape: [null, 5, 6],
      storage: { layout: 'chunked', chunks: [2, 2, 3], filters: [{ id: 1, parameters: [4] }] },
    });
  });

  it('reads a selection across chunks', async () => {
    const count = [2, 1, 3];
    const elements = await source.read('/cube', { start: [1, 4, 0], count, step: [2, 1, 2] });
    expect(decodeAll(elements, count)).toEqual([[[54, 56, 58]], [[114, 116, 118]]]);
  });

  it('reads under a filter that HDF5 itself lacks', async () => {
    expect(decodeAll(await source.read('/plugin', { start: [498], count: [2] }), [2])).toEqual([
      498, 499,
    ]);
  });

  it('refuses a selection outside the dataset, and goes on working', async () => {
    await expect(source.read('/cube', { start: [4, 0, 0], count: [1, 1, 1] })).rejects.toThrow();
    expect(await source.readAttribute('/cube', 'absent')).toBeUndefined();
    expect(await source.attributeNames('/cube')).toEqual(['units']);
  });
}
