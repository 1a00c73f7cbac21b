import { join } from 'node:path';
import { buildApp, openApp } from './setup/app.mjs';
import { APP_BUNDLES } from './setup/bundles.mjs';
import { requireDisplay } from './setup/display.mjs';
import { electronLaunch } from './setup/electron.mjs';
import { root } from './setup/locations.mjs';
import { runScript, say } from './setup/report.mjs';

await runScript(async () => {
  const bundles = APP_BUNDLES.filter((name) => name !== 'renderer');
  await buildApp({ retry: false, meanwhile: electronLaunch, bundles });
  requireDisplay();

  const { createServer } = await import('vite');
  const server = await createServer({
    configFile: join(root, 'vite.config.mjs'),
    server: { host: '127.0.0.1' },
    clearScreen: false,
  });

  try {
    await server.listen();
    const url = server.resolvedUrls?.local[0];
    if (!url) throw new Error('The Vite server has no address');

    say(`Serving the renderer at ${url}; it reloads on change`);
    return await openApp(process.argv.slice(2), { H5DESK_DEV_URL: url });
  } finally {
    await server.close();
  }
});
