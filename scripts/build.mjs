import { buildApp } from './setup/app.mjs';
import { electronLaunch } from './setup/electron.mjs';
import { reasonOf, runScript, say } from './setup/report.mjs';
import { ensureSqlite } from './setup/sqlite.mjs';

/** The command line works without Electron, so a server that cannot have it still gets a build. */
async function fetchElectronIfPossible() {
  try {
    await electronLaunch();
  } catch (error) {
    say(`The window will not open yet. ${reasonOf(error)}`);
  }
}

await runScript(async () => {
  await buildApp({ retry: true, meanwhile: () => fetchElectronIfPossible().then(ensureSqlite) });
  say('Built. Run `npm start` for the window, or `npx h5desk --help` for the command line');

  return 0;
});
