/** Servers on loopback, each in a process of its own, since a read of HDF5 holds this one's thread. */
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../../scripts/setup/locations.mjs';
import { startPython } from '../python';

const here = join(root, 'test/servers');

/** Made-up credentials, and none of the user's own. */
export function environmentIn(folder: string) {
  return {
    AWS_ACCESS_KEY_ID: 'made-up-key',
    AWS_SECRET_ACCESS_KEY: 'made-up-secret',
    AWS_SHARED_CREDENTIALS_FILE: join(folder, 'credentials'),
    AWS_CONFIG_FILE: join(folder, 'config'),
    AWS_EC2_METADATA_DISABLED: 'true',
    METADATA_SERVER_DETECTION: 'none',
    HS_ENDPOINT: undefined,
    HS_USERNAME: 'reader',
    HS_PASSWORD: 'not-a-real-password',
    H5DESK_REMOTE_CACHE: join(folder, 'cache'),
  };
}

export async function startRelay(folder: string) {
  const child = fork(join(here, 'relay.mjs'), [folder], { execArgv: [] });
  const [url] = await once(child, 'message');
  return {
    url,
    /** Sets the rules from now on, and gives the counts since the last call. */
    async rule(rules = {}) {
      child.send(rules);
      return (await once(child, 'message'))[0];
    },
    stop: () => (child.kill(), once(child, 'exit')),
  };
}

/** S3, GCS and HSDS. */
export async function startStores(folder: string) {
  const python = startPython(readFileSync(join(here, 'stores.py'), 'utf8'), [folder], 'servers');
  return {
    endpoints: JSON.parse(await python.ask()),
    async run(code: string) {
      const { printed, failure } = JSON.parse(await python.ask(JSON.stringify(code)));
      if (failure) throw new Error(failure);
      return printed;
    },
    stop: () => python.stop(),
  };
}
