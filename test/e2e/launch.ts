/** Starts the built app. Like ./desk.ts, it works without the test runner, for the benchmark. */

import { _electron } from '@playwright/test';

import { electronLaunch } from '../../scripts/setup/electron.mjs';
import { Desk } from './desk';

const PATIENCE_MS = 60_000;

export interface LaunchOptions {
  /** Holds the settings and the recovery logs. Two apps at once need two folders. */
  userData: string;
  files?: string[];
  /** Chromium's. */
  flags?: string[];
  env?: Record<string, string>;
}

export async function launchDesk({ userData, files = [], flags = [], env }: LaunchOptions) {
  const electron = await electronLaunch();
  const app = await _electron.launch({
    executablePath: electron.executable,
    args: [...flags, ...electron.args, ...files],
    env: { ...electron.env, H5DESK_USER_DATA: userData, ...env },
    // Playwright would otherwise force the light theme.
    colorScheme: null,
    timeout: PATIENCE_MS,
  });
  app.context().setDefaultTimeout(PATIENCE_MS);

  const desk = new Desk(app, await app.firstWindow());
  await desk.page.getByRole('main').waitFor();
  return desk;
}
