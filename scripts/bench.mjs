import { join } from 'node:path';
import { APP_BUNDLES, ensureBundles } from './setup/bundles.mjs';
import { withVirtualDisplay } from './setup/display.mjs';
import { electronLaunch } from './setup/electron.mjs';
import { dist } from './setup/locations.mjs';
import { requireNative } from './setup/native.mjs';
import { ensureNpmPackages } from './setup/npm-packages.mjs';
import { runInForeground } from './setup/programs.mjs';
import { ensurePython } from './setup/python.mjs';
import { runScript } from './setup/report.mjs';
import { ensureHeadlessDesktop, ensureProgram } from './setup/system-packages.mjs';

await runScript(async () => {
  await ensureNpmPackages();
  await Promise.all([
    requireNative(),
    ensureBundles([...APP_BUNDLES, 'bench']),
    ensureHeadlessDesktop(),
    electronLaunch(),
    ensurePython(),
  ]);

  await ensureProgram('h5repack', 'hdf5-tools');
  for (const name of ['vitables', 'silx', 'xdotool']) await ensureProgram(name, name);

  const args = [join(dist, 'bench.mjs'), ...process.argv.slice(2)];
  return withVirtualDisplay((env) => runInForeground(process.execPath, args, { env }));
});
