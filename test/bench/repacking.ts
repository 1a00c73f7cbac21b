import { dirname, join } from 'node:path';
import { pythonExecutable } from '../python';
import { withDocument } from './document';
import { against, memory, withFolder, type Result } from './measure';
import { H5DESK, race, run } from './race';
import { cached, workload } from './workloads';

const AS_IT_IS = { storage: {}, exceptions: [], keepsIndexes: true, verifies: false };

export async function repacking(): Promise<Result[]> {
  const file = await cached(workload('table', 10_000_000));
  const ptrepack = join(dirname(pythonExecutable()), 'ptrepack');

  return withFolder(async (folder) => {
    const out = join(folder, 'out.h5');
    const command =
      (...flags: string[]) =>
      () =>
        run(...H5DESK, 'repack', file, out, ...flags);
    const [ours, checked, ...peers] = await race(
      out,
      {
        ours: command('--complevel=5'),
        checked: command('--complevel=5', '--verify'),
        ptrepack: () => run(ptrepack, '--complevel=5', file, out),
        h5repack: () => run('h5repack', '-f', 'SHUF', '-f', 'GZIP=5', file, out),
      },
      3,
    );
    const [fastest, slower] = peers.toSorted((a, b) => a.time - b.time);
    const [smallest] = peers.toSorted((a, b) => a.size - b.size);

    const [plain, inEngine, copy] = await withDocument(file, ({ ask }) =>
      race(
        out,
        {
          command: command(),
          engine: () => ask('repackTo', { file: out, options: AS_IT_IS }),
          cp: () => run('cp', '--reflink=never', file, out),
        },
        7,
      ),
    );

    const megabytes = ({ size }) => `${(size / 1e6).toFixed(1)} MB`;
    return [
      against('Recompress 690 MB to zlib 5', ours.time, [fastest.name, fastest.time], 1 / 2.5),
      against('The same, against the other peer', ours.time, [slower.name, slower.time]),
      against('The same, checked against the source', checked.time, [fastest.name, fastest.time]),
      {
        what: 'Its size',
        ours: megabytes(ours),
        peer: `${smallest.name}: ${megabytes(smallest)}`,
        ratio: `${(ours.size / smallest.size).toFixed(3)}×`,
        target: { text: '1.00×', met: ours.size <= smallest.size },
      },
      against('Compact 690 MB, as a command', plain.time, ['cp and sync', copy.time], 2),
      against('The same, in a running engine', inEngine.time, ['cp and sync', copy.time], 2),
    ];
  });
}

export async function largeRepacks(): Promise<Result[]> {
  const file = workload('table', 100_000_000);
  const peak = (what: string, options: object) =>
    withFolder((folder) =>
      withDocument(file, async ({ ask, peakBytes }) => {
        await ask('repackTo', {
          file: join(folder, 'out.h5'),
          options: { ...AS_IT_IS, ...options },
        });
        return memory(`Engine, ${what} 6.9 GB`, peakBytes(), 500);
      }),
    );

  return [
    await peak('compacting', {}),
    await peak('recompressing and checking', {
      storage: { compression: 'gzip 5' },
      verifies: true,
    }),
  ];
}
