import { spawn } from 'node:child_process';
import { ensureHeadlessDesktop } from './system-packages.mjs';

/**
 * Electron without a display dies with a crash report that does not name the cause.
 *
 * @returns {void}
 */
export function requireDisplay() {
  if (process.platform !== 'linux' || process.env.DISPLAY || process.env.WAYLAND_DISPLAY) return;

  throw new Error(
    'There is no display to open a window on: DISPLAY and WAYLAND_DISPLAY are not set.\n' +
      'Run this on a desktop, or through `ssh -X`. The command line needs no display:\n' +
      '  npm run build && npx h5desk --help',
  );
}

/**
 * Runs `work` with an environment whose windows open on an Xvfb of its own. On macOS and Windows
 * they open on the desktop.
 *
 * @template T
 * @param {(env: NodeJS.ProcessEnv) => Promise<T>} work
 * @returns {Promise<T>}
 */
export async function withVirtualDisplay(work) {
  if (process.platform !== 'linux') return work(process.env);

  await ensureHeadlessDesktop();

  // With -displayfd the server picks a free display, and prints its number once it is ready.
  const args = ['-displayfd', '1', '-screen', '0', '1920x1200x24', '-nolisten', 'tcp', '-noreset'];
  const server = spawn('Xvfb', args, { stdio: ['ignore', 'pipe', 'pipe'] });

  try {
    /** @type {string} */
    const number = await new Promise((resolve, reject) => {
      let complaints = '';
      server.stderr.on('data', (text) => (complaints += String(text)));
      server.stdout.once('data', (text) => resolve(String(text).trim()));
      server.on('error', reject);
      server.on('close', () => reject(new Error(`Xvfb did not start:\n${complaints}`)));
    });

    /** @type {NodeJS.ProcessEnv} */
    const env = { ...process.env, DISPLAY: `:${number}`, XDG_SESSION_TYPE: 'x11' };
    delete env.WAYLAND_DISPLAY;

    return await work(env);
  } finally {
    server.kill();
  }
}
