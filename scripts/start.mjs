import { buildApp, openApp } from './setup/app.mjs';
import { requireDisplay } from './setup/display.mjs';
import { electronLaunch } from './setup/electron.mjs';
import { runScript } from './setup/report.mjs';

await runScript(async () => {
  await buildApp({ retry: false, meanwhile: electronLaunch });
  requireDisplay();

  return openApp(process.argv.slice(2));
});
