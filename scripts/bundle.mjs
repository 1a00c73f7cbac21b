// Builds the named bundles, or all of the app's, and nothing else.

import { ensureBundles } from './setup/bundles.mjs';
import { ensureNpmPackages } from './setup/npm-packages.mjs';
import { runScript } from './setup/report.mjs';

await runScript(async () => {
  const names = process.argv.slice(2);

  await ensureNpmPackages();
  await ensureBundles(names.length > 0 ? names : undefined);

  return 0;
});
