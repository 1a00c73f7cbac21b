import { join, resolve } from 'node:path';

import { app, nativeTheme } from 'electron';
import { z } from 'zod';

import { Desktop } from './desktop';
import { openGateway } from './gateway';
import { registerPageScheme, servePage } from './page';
import { lockDown } from './security';
import { AppState } from './state/app-state';
import { openStateDatabase } from './state/database';
import { operands, parseTarget, targetSchema, type Target } from './targets';

function launchTargets(): Target[] {
  // Electron's default app takes the folder of the app to run as its first operand.
  const given = operands(process.argv.slice(1)).slice(process.defaultApp ? 1 : 0);
  return given.map((argument) => parseTarget(argument, process.cwd()));
}

async function createDesktop(): Promise<Desktop> {
  await app.whenReady();
  lockDown();
  servePage();

  const { database, warning } = openStateDatabase(join(app.getPath('userData'), 'state.sqlite'));
  if (warning) console.warn(warning);

  const state = new AppState(database);
  nativeTheme.themeSource = state.settings().theme;

  const desktop = new Desktop(state);
  openGateway(desktop);
  return desktop;
}

function run(targets: Target[]): void {
  registerPageScheme();

  const ready = createDesktop();
  const open = (files: Target[]): void => void ready.then((desktop) => desktop.open(files));

  app.on('second-instance', (_event, _argv, _folder, handed) => {
    open(z.array(targetSchema).catch([]).parse(handed));
  });
  app.on('open-file', (event, file) => {
    event.preventDefault();
    open([{ file }]);
  });
  app.on('activate', () => open([]));

  if (targets.length > 0) open(targets);
  else void ready.then((desktop) => desktop.reopenLast());
}

if (process.env.H5DESK_USER_DATA) app.setPath('userData', resolve(process.env.H5DESK_USER_DATA));

const targets = launchTargets();
if (app.requestSingleInstanceLock(targets)) run(targets);
else app.quit();
