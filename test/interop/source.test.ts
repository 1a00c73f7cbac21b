/** One suite for every implementation of Source. */
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { openSource } from '../../main/engine/hdf5/open-source';
import { typeCode } from '../../main/engine/hdf5/type-name';
import { decodeAll } from '../../main/engine/hdf5/values/decode';
import { printJson } from '../../protocol/json';
import { h5desk, scratchFolder } from '../engine';
import { python, pythonModule } from '../python';

const scratch = scratchFolder();
const [matrix, small] = ['matrix.h5', 'small.h5'].map((name) => join(scratch, name));

beforeAll(() => {
  pythonModule('makers.types', [matrix, 'earliest']);
  python(
    `
import sys, h5py, hdf5plugin, numpy as np
with h5py.File(sys.argv[1], "w") as f:
    runs = f.create_group("runs", track_order=True)
    for name in ("run_10", "run_2", "Run_3"): runs.create_group(name)
    cube = np.arange(120, dtype=">i2").reshape(4, 5, 6)
    f.create_dataset("cube", data=cube, chunks=(2, 2, 3), maxshape=(None, 5, 6), compression=4).attrs["units"] = "m"
    f.create_dataset("plugin", data=np.arange(500, dtype="u2"), **hdf5plugin.Zstd())
    f["again"] = f["cube"]
    f["soft"] = h5py.SoftLink("/nowhere")
    f["far"] = h5py.ExternalLink("other.h5", "/y")`,
    [small],
  );
});

describe.each(['native', 'wasm'])('the %s source', (reader) => {
  let source;
  beforeAll(async () => void (source = await openSource(small, reader)));
  afterAll(() => source.close());

  it('lists a group in natural or creation order', async () => {
    expect(await source.memberNames('/runs', 'natural')).toEqual(['run_2', 'Run_3', 'run_10']);
    expect(await source.memberNames('/runs', 'creation')).toEqual(['run_10', 'run_2', 'Run_3']);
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

  it('reads every type as dump does, which h5py judges', async () => {
    const types = await openSource(matrix, reader);
    const lines = (await h5desk(['dump', matrix])).stdout.trimEnd().split('\n');
    const differing = [];

    for (const line of lines) {
      const { path, kind, shape, attributes = {} } = JSON.parse(line);
      const printed = [];
      if (reader === 'wasm' && path.startsWith('/big/enum')) continue;

      for (const name of Object.keys(attributes)) {
        const stored = await types.readAttribute(path, name);
        printed.push(`"${name}":${printJson(decodeAll(stored.elements, stored.shape))}`);
      }
      if (kind === 'dataset' && shape && !shape.includes(0)) {
        const elements = await types.read(path, { start: shape.map(() => 0), count: shape });
        printed.push(`"value":${printJson(decodeAll(elements, shape))}}`);
      }
      differing.push(
        ...printed
          .filter((part) => !line.includes(part))
          .map((part) => `${path} ${part.slice(0, 80)}`),
      );
    }
    const bigEnum = await types.readAttribute('/big/enum', 'list').then(
      () => 'read',
      ({ message }) => message,
    );
    types.close();

    expect(differing).toEqual([]);
    expect(bigEnum).toBe(
      reader === 'wasm' ? 'a big-endian enum cannot be read in safe mode' : 'read',
    );
    expect(lines.length).toBeGreaterThan(300);
  });
});
