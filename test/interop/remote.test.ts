import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, describe, expect, test, vi } from 'vitest';
import { openAny } from '../../main/engine/document/open-any';
import { editFile, hashOf, startEngine } from '../engine';
import { environmentIn, startRelay, startStores } from '../servers/start';
import { sourceSuite, writeSuiteFile } from './source-suite';
import { workshop } from './workshop';

const { py, at, run, done, refused, write } = workshop();
const WHERE = 'angle > 170 & marking == "fan"';
const SCHEMES = ['http', 's3', 'gs', 'hdf5'];

let relay, stores, matching;
const put = (store, name, file = name) => stores.run(`put("${store}", "${name}", "${file}")`);
const printed = async (...words) => {
  const { stdout, stderr, status } = await run(...words);
  expect([status, stderr]).toEqual([0, '']);
  return stdout.trim();
};
const indexes = (file, where = WHERE, path = '/df', column = 'index') =>
  run('cat', file, path, '--where', where, '--columns', column, '--format', 'csv');

function urlOf(scheme, name, endpoint = stores.endpoints[scheme]) {
  return scheme === 'http'
    ? `${relay.url}/files/${name}`
    : `${scheme}://data/${name}?endpoint=${endpoint}`;
}

/** The address of a file through the relay, which from now on has these rules. Nothing is cached. */
async function relayed(scheme, name, rules = {}) {
  await done('cache', '--clear');
  await relay.rule({ store: stores.endpoints[scheme], ...rules });
  return urlOf(scheme, name, relay.url);
}

beforeAll(async () => {
  for (const [name, value] of Object.entries({ ...environmentIn(at('.')), H5DESK_TIMEOUT: '3' }))
    vi.stubEnv(name, value);
  write('credentials', '[lab]\naws_access_key_id = lab-key\naws_secret_access_key = lab-secret\n');
  const starting = Promise.all([startRelay(at('.')), startStores(at('.'))]);

  writeSuiteFile(at('suite.h5'));
  // hsload takes no filter that is a plugin.
  writeSuiteFile(at('plain.h5'), '{}');
  matching = await py`
    import os
    r = np.random.default_rng(9)
    df = pd.DataFrame({"angle": r.uniform(0, 180, 300_000), "marking": r.choice(["fan", "blotch"], 300_000),
                       "x": r.normal(size=300_000).astype("f4").round(1), "n": r.integers(-3, 3, 300_000)})
    df.iloc[::7, 2], df.iloc[5, 2], df.iloc[6, 2] = np.nan, np.inf, -np.inf
    df.to_hdf("df.h5", key="df", format="table", data_columns=True, index=False)
    frame_end = os.path.getsize("df.h5")
    with h5py.File("df.h5", "a") as f:
        f["words"] = ["a", "é", ""]
        f.create_dataset("sparse", (3_000_000,), "i8", chunks=(200_000,))[5] = 9
    def indexes(mask): print("\n".join(["index", *map(str, df.index[mask])]))
    indexes((df.angle > 170) & (df.marking == "fan"))`;

  [relay, stores] = await starting;
  await put('hdf5', 'data/');
  await put('hdf5', 'data/suite.h5', 'plain.h5');
  await put('hdf5', 'data/df.h5', 'df.h5');
  for (const store of ['s3', 'gs'])
    for (const name of ['suite.h5', 'df.h5']) await put(store, name);
});
afterEach(() => relay.rule());
afterAll(async () => {
  await Promise.all([relay.stop(), stores.stop()]);
  vi.unstubAllEnvs();
});

describe.each(SCHEMES)('at %s', (scheme) => {
  sourceSuite(
    async () => (await openAny(urlOf(scheme, 'suite.h5'), false)).source(undefined),
    // hsload creates the members in the order of their names.
    scheme === 'hdf5' ? ['Run_3', 'run_10', 'run_2'] : undefined,
  );

  test('a filter and a query give what pandas gives', async () => {
    const url = urlOf(scheme, 'df.h5');
    expect((await indexes(url)).stdout.trim()).toBe(matching);
    expect(
      await printed('sql', url, 'SELECT sum(n) AS n FROM "df.h5:/df"', '--format', 'csv'),
    ).toBe(await py`print(f"n\n{df.n.sum()}")`);
    expect(await printed('cat', url, '/words', '--format', 'csv')).toBe(
      await printed('cat', './df.h5', '/words', '--format', 'csv'),
    );
  });

  test('a faulty connection gives the right rows or a clear error', async () => {
    const faults = ['drop', 503, 'short'];
    const mild = await indexes(await relayed(scheme, 'df.h5', { faults, rate: 0.2, upTo: 24 }));
    expect([mild.stderr, mild.stdout.trim()]).toEqual(['', matching]);
    expect((await relay.rule()).faults).toBeGreaterThan(0);

    const { status, stdout, stderr } = await indexes(
      await relayed(scheme, 'df.h5', { faults, after: 4 }),
    );
    expect([status, matching.startsWith(stdout)]).toEqual([2, true]);
    expect(stderr).toMatch(/^h5desk: .*(broke|503|wrong length).*5 attempts\n$/);
  });

  test('403 and 404 are told apart', async () => {
    expect(await refused('ls', urlOf(scheme, 'absent.h5'))).toMatch(
      /nothing at this address \(404\)/,
    );
    expect(await refused('ls', await relayed(scheme, 'df.h5', { faults: [403] }))).toMatch(
      /access is denied \(403\)/,
    );
  });
});

describe.each(['http', 's3', 'gs'])('an object at %s', (scheme) => {
  test('that changes while it is open gives no new bytes, until Reload', async () => {
    const place = async (value) => {
      await py`with h5py.File("changing.h5", "w") as f: f["x"] = np.full(500_000, ${value})`;
      if (scheme !== 'http') await put(scheme, 'changing.h5');
    };
    await place(1);
    const file = await startEngine().open(urlOf(scheme, 'changing.h5'));
    expect(await file.rows('/x', { count: 1 })).toEqual([[1n]]);

    await place(2);
    await expect(file.rows('/x', { start: 400_000 })).rejects.toThrow('has changed on the server');
    expect((await file.polled()).notices).toMatchObject([{ kind: 'changedOnDisk' }]);
    await file.request('reload', { replay: false });
    expect(await file.rows('/x', { count: 1 })).toEqual([[2n]]);
    await file.request('close');
  });
});

describe('over HTTP', () => {
  test('the first rows cost little, chunks come side by side, and a second open asks for no data', async () => {
    const url = await relayed('http', 'df.h5', { delay: 20 });
    await printed('cat', url, '/df', '--stop', '50');
    // What is read ahead past the frame never comes, so the cache lacks it.
    const hangsFrom = Number(await py`print(frame_end)`);
    expect((await relay.rule({ delay: 20, hangsFrom })).bytes).toBeLessThan(1.5e6);
    await indexes(url);
    expect((await relay.rule()).mostAtOnce).toBeGreaterThan(1);

    expect((await indexes(url)).stdout.trim()).toBe(matching);
    expect(await relay.rule()).toMatchObject({ requests: 1, bytes: 0, methods: { HEAD: 1 } });
    expect(JSON.parse(await printed('cache', '--json')).objects).toMatchObject([{ url }]);
  });

  test('the cache keeps to its limit, and a damaged piece is fetched again', async () => {
    const url = await relayed('http', 'df.h5');
    await done('cache', '--limit', '6MB');
    await indexes(url);
    const { size } = JSON.parse(await printed('cache', '--json'));
    expect([size > 0, size <= 6e6]).toEqual([true, true]);

    const pieces = readdirSync(at('cache'), { recursive: true }).filter((name) =>
      /\d-\d+-\d+$/.test(name),
    );
    for (const name of pieces)
      writeFileSync(join(at('cache'), name), readFileSync(join(at('cache'), name)).fill(0));
    expect((await indexes(url)).stdout.trim()).toBe(matching);
    await done('cache', '--limit', '1GB');
  });

  test('redirects are followed, and a silent server times out', async () => {
    expect(await printed('ls', `${relay.url}/moved/suite.h5`)).toContain('/cube');
    expect(await refused('ls', `${relay.url}/circle`)).toContain('redirects more than 10 times');
    await relay.rule({ faults: ['hang'], upTo: 1 });
    expect(await printed('ls', urlOf('http', 'suite.h5'))).toContain('/cube');
  });

  test.each(['ignoresRanges', 'hasNoVersions'])(
    'a server that %s offers a download',
    async (rule) => {
      const url = await relayed('http', 'df.h5', { [rule]: true });
      expect(await refused('ls', url)).toContain('h5desk download URL FILE');
      await done('download', url, `./${rule}.h5`);
      expect(hashOf(at(`${rule}.h5`))).toBe(hashOf(at('df.h5')));
    },
  );

  test('a password or a signature is sent, and shows nowhere', async () => {
    const url = await relayed('http', 'suite.h5', { login: 'ada:hush' });
    expect(await printed('ls', url.replace('//', '//ada:hush@'))).toContain('/cube');
    const wrong = await refused('ls', url.replace('//', '//ada:hushed@'));
    await relay.rule({ signature: '?X-Amz-Signature=hush' });
    const { opened, request } = await startEngine().open(`${url}?X-Amz-Signature=hush`);
    await request('close');

    expect([wrong, opened.file]).toEqual([expect.stringContaining('(401)'), url]);
    expect(wrong + JSON.stringify(opened) + (await printed('cache'))).not.toContain('hush');
  });

  test('a link leads neither from a remote file nor to one', async () => {
    await py`
      with h5py.File("linking.h5", "w") as f:
          f["local"] = h5py.ExternalLink(${JSON.stringify(at('suite.h5'))}, "/cube")
          f["web"] = h5py.ExternalLink("${urlOf('http', 'suite.h5')}", "/cube")
          f.create_dataset("raw", (4,), "u1", external=[(${JSON.stringify(at('credentials'))}, 0, 4)])
          layout = h5py.VirtualLayout((500,), "u2")
          layout[:] = h5py.VirtualSource(${JSON.stringify(at('suite.h5'))}, "plugin", (500,))
          f.create_virtual_dataset("virtual", layout)`;
    expect(await refused('cat', './linking.h5', '/web')).toContain('are not followed');
    expect((await relay.rule()).requests).toBe(0);
    for (const path of ['/local', '/raw', '/virtual'])
      expect(
        await refused('cat', urlOf('http', 'linking.h5'), path, '--allow-outside-storage'),
      ).toContain('are not followed');
  });

  test('edits are saved under another name, and the other subcommands take the address', async () => {
    const url = urlOf('http', 'df.h5');
    const file = await startEngine().open(url);
    await file.edit({ op: 'set', path: '/df', row: 3, column: 'angle', value: -1 });
    await expect(file.request('save')).rejects.toMatchObject({ code: 'readOnlyFile' });
    await file.request('saveAs', { file: at('edited.h5') });
    await file.request('undo');
    expect((await file.rows('/df', { start: 3, count: 1 }))[0][1]).toBeGreaterThan(0);
    await file.request('close');
    await py`changed = df.copy(); changed.iloc[3, 0] = -1; same(pd.read_hdf("edited.h5", "df"), changed)`;

    await done('repack', url, './repacked.h5', '--complevel=1', '--verify');
    await done('diff', url, './repacked.h5');
    for (const words of [['du'], ['indexes'], ['dump', '/words']])
      expect(await printed(words[0], url, ...words.slice(1))).toBe(
        await printed(words[0], './df.h5', ...words.slice(1)),
      );
  });
});

describe.each(['s3', 'gs'])('a bucket at %s', (scheme) => {
  const fetched = (name) => stores.run(`get("${scheme}", "${name}", "fetched")`);
  const set = (value) => ({ op: 'set', path: '/df', row: 0, column: 'n', value });

  test('takes exports, new files and saves', async () => {
    await done('export', './df.h5', '/df', urlOf(scheme, 'out/a b.parquet'));
    await fetched('out/a b.parquet');
    await py`same(pd.read_parquet("fetched")[list(df)], df, check_dtype=False)`;

    await done('repack', './df.h5', urlOf(scheme, 'out/df.h5'));
    expect((await editFile(urlOf(scheme, 'out/df.h5'), set(77))).stderr).toBe('');
    await done('export', './suite.h5', '/cube', urlOf(scheme, 'out/df.h5'), '--layout', 'array');
    await fetched('out/df.h5');
    await py`equal(pd.read_hdf("fetched", "df").n.tolist(), [77, *df.n[1:]]); equal(h5py.File("fetched")["cube"][3, 4, 5], 119)`;
    expect(await printed('ls', urlOf(scheme, 'out/'))).toMatch(/MB {2}a b.parquet\n.*MB {2}df.h5$/);
    expect(await printed('ls', urlOf(scheme, ''))).toMatch(/^out\/\n/);
  });

  test('keeps an object that changed since it was read', async () => {
    await put(scheme, 'shared.h5', 'df.h5');
    const file = await startEngine().open(await relayed(scheme, 'shared.h5', { delay: 150 }));
    await file.edit(set(1));
    await file.request('save');
    await file.edit(set(2));

    // All is in the cache, and the other writer comes once the upload has begun.
    let other;
    const onProgress = ({ isUpload }) =>
      isUpload && (other ??= put(scheme, 'shared.h5', 'suite.h5'));
    await expect(file.request('save', {}, { onProgress })).rejects.toThrow(
      'has changed on the server',
    );
    await other;
    await file.request('close');
    await fetched('shared.h5');
    expect(hashOf(at('fetched'))).toBe(hashOf(at('suite.h5')));
  });

  test('is left clean by Cancel', async () => {
    const [file, controller] = [await startEngine().open(at('df.h5')), new AbortController()];
    const url = await relayed(scheme, 'cancelled.h5', { delay: 50 });
    const onProgress = ({ isUpload }) => isUpload && controller.abort();
    await expect(
      file.request('saveAs', { file: url }, { signal: controller.signal, onProgress }),
    ).rejects.toMatchObject({ code: 'cancelled' });
    await file.request('close');
    expect(await refused('ls', urlOf(scheme, 'cancelled.h5'))).toContain('404');
    expect(await stores.run('print(s3.list_multipart_uploads(Bucket="data").get("Uploads"))')).toBe(
      'None',
    );
  });

  test('gives the files that match as one table', async () => {
    for (const name of ['runs/2.h5', 'runs/10.h5']) await put(scheme, name, 'df.h5');
    expect(
      await printed(
        'sql',
        urlOf(scheme, 'runs/*.h5'),
        'SELECT file, count(*) AS n FROM "/df" GROUP BY 1 ORDER BY 1',
        '--format',
        'csv',
      ),
    ).toBe('file,n\n10.h5,300000\n2.h5,300000');
  });
});

test('S3 takes a profile, anonymous access and a region, and lists page by page', async () => {
  const loginOf = async (options, ...flags) => {
    await relay.rule({ store: stores.endpoints.s3 });
    await run('ls', `s3://data/suite.h5${options}`, '--endpoint', relay.url, ...flags);
    return (await relay.rule()).logins[0];
  };
  expect(await loginOf('')).toContain('Credential=made-up-key/');
  expect(await loginOf('?profile=lab', '--region', 'eu-west-1')).toMatch(
    /=lab-key\/\d+\/eu-west-1/,
  );
  expect(await loginOf('?access_key=own&secret_key=hush')).toContain('Credential=own/');
  expect([await loginOf('?anon=true'), await loginOf('', '--anonymous')]).toEqual([
    undefined,
    undefined,
  ]);

  await stores.run(
    'from moto.s3.models import s3_backends\nstore = s3_backends["123456789012"]["aws"]\nfor at in range(1005): store.put_object("data", f"many/{at}", b"")',
  );
  expect((await printed('ls', urlOf('s3', 'many/'))).split('\n')).toHaveLength(1005);
});

describe('HSDS', () => {
  test.each([
    ['x > 0', 'df.x > 0'],
    ['x != 0.5 & n == 0', '(df.x != np.float32(0.5)) & (df.n == 0)'],
    ['~(x <= 2.5) | angle < 1e-2', '~(df.x <= 2.5) | (df.angle < 1e-2)'],
    [
      'x.isna() & n in [-3, 2] & marking != blotch',
      'df.x.isna() & df.n.isin([-3, 2]) & (df.marking != "blotch")',
    ],
    ['x > 1e38 | x < -1e38', 'np.isinf(df.x)'],
    ['index >= 299990 & angle * 2 > n', '(df.index >= 299990) & (df.angle * 2 > df.n)'],
  ])('runs %s itself, with the rows of pandas', async (where, mask) => {
    const url = await relayed('hdf5', 'df.h5');
    expect(await printed('cat', url, '/df', '--where', where, '--count')).toBe(
      await py`print((${mask}).sum())`,
    );
    const { queries, bytes } = await relay.rule();
    expect([queries, bytes < 3e6]).toEqual([1, true]);
    expect((await indexes(urlOf('hdf5', 'df.h5'), where)).stdout.trim()).toBe(
      await py`indexes(${mask})`,
    );
  });

  test('counts the rows that were never written, lists domains, and takes no edits', async () => {
    const url = urlOf('hdf5', 'df.h5');
    expect(await printed('cat', url, '/sparse', '--where', 'value < 5', '--count')).toBe('2999999');
    expect((await printed('ls', urlOf('hdf5', ''))).split(/\s+/)).toEqual(['df.h5', 'suite.h5']);
    expect((await editFile(url, { op: 'delete', path: '/df' })).stderr).toContain('read-only');
  });
});
