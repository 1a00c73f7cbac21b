// npm runs this for a tarball and for an install from git. Electron is fetched when the window first opens.

import { writeNotices } from './package/notices.mjs';
import { buildApp } from './setup/app.mjs';
import { reasonOf, runScript, say } from './setup/report.mjs';
import { ensureSqlite } from './setup/sqlite.mjs';

await runScript(async () => {
  await buildApp({ retry: false, meanwhile: ensureSqlite });
  await writeNotices().catch((/** @type {unknown} */ error) =>
    say(`The notices of third parties are missing. ${reasonOf(error)}`),
  );
  return 0;
});
