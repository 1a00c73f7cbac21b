/** GNOME's key store, unlocked, on a bus of its own in `folder`. */
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { ensureProgram } from '../../scripts/setup/system-packages.mjs';

export async function startKeyStore(folder: string) {
  await ensureProgram('dbus-daemon', 'dbus');
  await ensureProgram('gnome-keyring-daemon', 'gnome-keyring');
  await ensureProgram('secret-tool', 'libsecret-tools');

  const address = `unix:path=${folder}/bus`;
  const own = { DBUS_SESSION_BUS_ADDRESS: address, XDG_DATA_HOME: folder, XDG_RUNTIME_DIR: folder };
  const env = { ...process.env, ...own };
  const bus = spawn('dbus-daemon', ['--session', '--print-address', `--address=${address}`], {
    env,
  });
  await once(bus.stdout, 'data');

  const store = spawn(
    'gnome-keyring-daemon',
    ['--foreground', '--unlock', '--components=secrets'],
    { env },
  );
  store.stdin.end('not-a-real-password');
  const question = [
    '--session',
    '--print-reply',
    '--dest=org.freedesktop.DBus',
    '/',
    'org.freedesktop.DBus.ListNames',
  ];
  const stop = () => Promise.all([store, bus].map((child) => (child.kill(), once(child, 'exit'))));
  for (
    let left = 100;
    !execFileSync('dbus-send', question, { env }).includes('.secrets"');
    left--
  ) {
    if (left === 0) throw (await stop(), new Error('The key store did not start'));
    await sleep(100);
  }

  return { env: own, stop };
}
