import { join } from 'node:path';
import { APP_BUNDLES, ensureBundles } from './setup/bundles.mjs';
import { withVirtualDisplay } from './setup/display.mjs';
import { dist } from './setup/locations.mjs';
import { requireNative } from './setup/native.mjs';
import { ensureNpmPackages } from './setup/npm-packages.mjs';
import { runInForeground } from './setup/programs.mjs';
import { runScript } from './setup/report.mjs';

await runScript(async () => {
  await ensureNpmPackages();
  await Promise.all([requireNative(), ensureBundles([...APP_BUNDLES, 'screenshots'])]);

  const args = [join(dist, 'screenshots.mjs')];
  return withVirtualDisplay((env) => runInForeground(process.execPath, args, { env }));
});
