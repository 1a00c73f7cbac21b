import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { openSource } from '../../main/engine/hdf5/open-source';
import { decodeAll } from '../../main/engine/hdf5/values/decode';
import { printJson } from '../../protocol/json';
import { h5desk, scratchFolder } from '../engine';
import { pythonModule } from '../python';
import { sourceSuite, writeSuiteFile } from './source-suite';

const scratch = scratchFolder();
const [matrix, small] = ['matrix.h5', 'small.h5'].map((name) => join(scratch, name));

beforeAll(() => {
  pythonModule('makers.types', [matrix, 'earliest']);
  writeSuiteFile(small);
});

describe.each(['native', 'wasm'])('the %s source', (reader) => {
  sourceSuite(() => openSource(small, reader));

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
