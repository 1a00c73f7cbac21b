import { spawnSync } from 'node:child_process';
import { electronLaunch } from '../../scripts/setup/electron.mjs';
import { H5DESK } from './race';
import { python } from '../python';

const said = (program: string, args: string[], env = process.env) =>
  spawnSync(program, args, { env, encoding: 'utf8' }).stdout?.trim();
const ofPython = (environment, ...names) =>
  python(
    'import sys, importlib.metadata as m\nprint(", ".join(f"{name} {m.version(name)}" for name in sys.argv[1:]))',
    names,
    { environment },
  ).trim();

export async function versions(): Promise<string> {
  const { executable, env } = await electronLaunch();
  const debian = said('dpkg-query', [
    '-W',
    '-f',
    '${Package} ${Version}\n',
    'hdf5-tools',
    'vitables',
    'silx',
  ]);
  return [
    `H5Desk ${said(H5DESK[0], [H5DESK[1], '--version'])}`,
    `Node ${process.versions.node}`,
    `Electron ${said(executable, ['-p', 'process.versions.electron'], { ...env, ELECTRON_RUN_AS_NODE: '1' })}`,
    ofPython('main', 'pandas', 'tables', 'h5py', 'pyarrow'),
    ofPython('servers', 'fsspec'),
    ...(debian?.split('\n') ?? []),
  ].join(', ');
}
