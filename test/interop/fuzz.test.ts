/**
 * Damages good input at random. A parser must read it, or refuse it in words of its own.
 * H5DESK_FUZZ gives each that many seconds, with a new seed. An input that fails is kept in test/fixtures/fuzz.
 */
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { crc32, gunzipSync, gzipSync } from 'node:zlib';
import { beforeAll, expect, test } from 'vitest';
import { frame } from '../../main/engine/document/record-file';
import { parseScript } from '../../main/engine/edits/script';
import { Job } from '../../main/engine/jobs/job';
import { Presenter } from '../../main/engine/tables/pickle/presenter';
import { unpickle } from '../../main/engine/tables/pickle/unpickle';
import { previewImport } from '../../main/engine/transfer/preview';
import { Fault } from '../../protocol/fault';
import { hashOf, startEngine } from '../engine';
import { workshop } from './workshop';

const { py, at } = workshop('import pickle, scipy.io; from astropy.io import fits');
const FIXTURES = join(import.meta.dirname, '../fixtures');
const SECONDS = Number(process.env.H5DESK_FUZZ ?? 0);
const WORDS = [
  '0',
  '-1',
  '4294967296',
  '1e999',
  '9'.repeat(30),
  '""',
  '()',
  '[',
  'null',
  '\0',
  '\xff\xff\xff\x7f',
  '.5',
];

let state = SECONDS ? Date.now() % 2147483647 : 10;
const below = (most) => (state = (state * 48271) % 2147483647) % Math.max(1, most);

function damaged(good: Buffer): Buffer {
  let text = good.toString('latin1');
  for (let left = 1 + below(3); left > 0; left--) {
    // Most formats have their structure at the start, and pad it with blanks.
    const marks = [...text.slice(0, 6000).matchAll(/\d+|[^ \0]/g)];
    const { index: place = 0, 0: old = '' } = marks[below(marks.length)] ?? {};
    const [word, from] = [WORDS[below(WORDS.length)], below(text.length)];
    const [length, fresh] = [
      [1, String.fromCharCode(below(256))],
      [word.length, word],
      [old.length, word],
      [below(8), ''],
      [0, text.slice(from, from + below(16))],
      [below(20) ? 0 : Infinity, ''],
    ][below(6)];
    text = text.slice(0, place) + fresh + text.slice(place + length);
  }
  return Buffer.from(text, 'latin1');
}

/** With fresh checksums, or the damage would only end the file. */
function withDamagedRecord(file: Buffer): Buffer {
  const records = [];
  for (let start = 12; start < file.length; start += 9 + records.at(-1).body.length)
    records.push({
      kind: file[start + 8],
      body: file.subarray(start + 9, start + 9 + file.readUInt32LE(start + 4)),
    });
  // A kept input is to name no folder of the machine that found it.
  for (const record of records.filter(({ kind }) => kind === 1))
    record.body = Buffer.from(String(record.body).replace(/"file":"[^"]*"/, '"file":""'));
  const chosen = records[below(records.length)];
  const isSealed = below(4) > 0;
  if (isSealed) chosen.body = damaged(chosen.body);
  const whole = Buffer.concat([file.subarray(0, 12), ...records.map(frame)]);
  return isSealed ? whole : damaged(whole);
}

let frames, log;
beforeAll(async () => {
  await py`
    pd.DataFrame({"x": [1.5, np.nan], "kind": ["fan", "b"], "t": pd.to_datetime(["2020-01-01", None]), "n": [1, 2]}).to_hdf("df.h5", key="df", format="table")
    things = [{"a": [1, 2.5, None, b"x", "é", (2**70,), {1}]}, np.arange(6).reshape(2, 3), np.array([1, "a"], object), np.float32(2),
              pd.Timestamp("2020-01-01", tz="Europe/Berlin"), pd.Period("2020-01"), datetime.timedelta(1), decimal.Decimal("1.5"), datetime.date.min]
    for number, thing in enumerate(things):
        for protocol in 0, 2, 5: open(f"{number}-{protocol}.pickle", "wb").write(pickle.dumps(thing, protocol))
    np.save("a.npy", np.zeros(3, [("a", ">i2", (2,)), ("t", "M8[ms]"), ("s", "U2")])); np.save("b.npy", np.asfortranarray(np.eye(3)))
    columns = [fits.Column("a", "2J", array=[[1, 2]], null=2), fits.Column("s", "4A", array=["ab"]), fits.Column("v", "PE()", array=[[1.0, 2.0]]),
               fits.Column("b", "9X", array=[[1] * 9]), fits.Column("u", "I", bzero=32768, array=np.array([5], "u2"))]
    fits.BinTableHDU.from_columns(columns).writeto("a.fits")
    with scipy.io.FortranFile("a.dat", "w") as file:
        for row in np.eye(3, dtype="f4"): file.write_record(row)`;
  frames = await startEngine().open(at('df.h5'));

  mkdirSync(at('logs'));
  copyFileSync(join(FIXTURES, 'recovery-v1/survey.h5'), at('logged.h5'));
  const document = await startEngine({ recoveryFolder: at('logs') }).open(at('logged.h5'));
  for (const value of [7, 8]) await document.edit({ op: 'set', path: '/x', index: [0], value });
  await document.request('undo');
  await document.abandon();
  log = at(`logs/${readdirSync(at('logs'))[0]}`);
  copyFileSync(log, at('good.log'));
});

const files = (end) => () =>
  readdirSync(at('.'))
    .filter((name) => name.endsWith(end))
    .map((name) => readFileSync(at(name)));
const texts =
  (...lines) =>
  () =>
    lines.map((line) => Buffer.from(line));
const JOURNAL = '.h5desk-a0e5fb1edc23.journal';

const imported = (options) => async (bytes) => {
  writeFileSync(at('input'), bytes);
  await previewImport([at('input')], '/df', options, new Job());
};

async function openAndRead(file, engine) {
  const document = await startEngine(engine).open(file);
  await document.rows('/x').finally(() => document.request('close'));
}

const PARSERS = {
  pickle: {
    good: files('.pickle'),
    rounds: 3000,
    async read(bytes) {
      const { root, size } = await unpickle(bytes);
      new Presenter(size).value(root);
    },
  },
  filter: {
    good: texts(
      'x > 1 & kind in ["fan", b] | ~(t >= "2020-01-01")',
      'sqrt(x ** 2) // n % 3 == 0 and `kind`.str.contains("a.")',
      't - Timedelta("1 day") < Timestamp(20200101) & columns=[x]',
    ),
    read: (bytes) =>
      frames.request('select', {
        view: { path: '/df', mode: 'auto' },
        id: 's',
        where: String(bytes),
        sort: [],
      }),
  },
  script: {
    good: texts(
      '{"op":"set","path":"/df","row":1,"column":"x","value":2}',
      '{"op":"createDataset","path":"/a/b","type":"int16","shape":[2,3],"chunks":[1,3],"compression":"gzip 4"}',
      '{"op":"setAttribute","path":"/","name":"n","value":[[1,2],[3,4]],"type":"float32"}',
      '{"op":"addColumn","path":"/df","name":"c","expression":"x * 2"}',
    ),
    async read(bytes) {
      for (const { command } of parseScript(bytes))
        await frames.request('edit', { edit: command }).then(() => frames.request('undo'));
    },
  },
  log: {
    good: files('good.log'),
    damage: withDamagedRecord,
    async read(bytes) {
      writeFileSync(log, bytes);
      await openAndRead(at('logged.h5'), { recoveryFolder: at('logs') }).finally(() =>
        expect(hashOf(at('logged.h5'))).toBe(hashOf(join(FIXTURES, 'recovery-v1/survey.h5'))),
      );
    },
  },
  journal: {
    good: () => [readFileSync(join(FIXTURES, 'journal-v1', JOURNAL))],
    damage: withDamagedRecord,
    async read(bytes) {
      rmSync(at('survey.h5'), { force: true });
      copyFileSync(join(FIXTURES, 'journal-v1/survey.h5'), at('survey.h5'));
      writeFileSync(at(JOURNAL), bytes);
      await openAndRead(at('survey.h5')).finally(() =>
        expect(statSync(at('survey.h5')).size).toBeLessThan(1e6),
      );
    },
  },
  npy: { good: files('.npy'), read: imported({ format: 'npy' }) },
  fits: { good: files('.fits'), read: imported({ format: 'fits' }) },
  fortran: {
    good: files('.dat'),
    read: imported({ format: 'binary', elementType: 'float32', shape: [-1, 3], recordMarker: 4 }),
  },
};

/** A fault that wraps an error of JavaScript has its stack for details. */
async function surpriseOf(work) {
  const error = await work().then(
    () => undefined,
    (failure) => failure,
  );
  const isOwn =
    !error || (error instanceof Fault && !/^\w*Error\b[^]*\n {4}at /.test(error.details ?? ''));
  return isOwn ? undefined : String(error.details ?? error.stack).slice(0, 600);
}

test.each(Object.keys(PARSERS))('%s', { timeout: 120_000 + 1000 * SECONDS }, async (name) => {
  const { good, read, damage = damaged, rounds = 150 } = PARSERS[name];
  const [seeds, folder] = [good(), join(FIXTURES, 'fuzz', name)];
  for (const seed of seeds) await read(seed);

  const surprises = new Map();
  async function attempt(input) {
    const surprise = await surpriseOf(() => read(input));
    const kind = surprise?.match(/\n {4}at .*/)?.[0] ?? surprise;
    if (surprise && !surprises.has(kind)) surprises.set(kind, { surprise, input });
  }
  for (const kept of existsSync(folder) ? readdirSync(folder) : [])
    await attempt(gunzipSync(readFileSync(join(folder, kept))));
  for (
    let [round, end] = [0, Date.now() + 1000 * SECONDS];
    round < rounds || Date.now() < end;
    round++
  )
    await attempt(damage(seeds[below(seeds.length)]));

  if (surprises.size > 0) mkdirSync(folder, { recursive: true });
  for (const { input } of surprises.values())
    writeFileSync(join(folder, `${crc32(input)}.gz`), gzipSync(input));
  expect([...surprises.values()].map(({ surprise }) => surprise)).toEqual([]);
});
